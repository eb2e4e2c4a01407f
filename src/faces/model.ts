// The face model's file, which scripts/face-model writes: the length of a JSON header, the header, and the weights.
import { joinBytes, viewOf } from '../bytes.ts'

/** The first layer reads the colours of 3×3 pixels. */
export const PATCH_CHANNELS = 27

/** `filter` and `mix` are where the weights of a depthwise and a pointwise convolution start. */
type Work =
  { kind: 'stem'; mix: number } | { kind: 'convolution'; filter?: number; mix: number } | { kind: 'pool' | 'enlarge' }

export type Layer = Work & {
  /** The layer that it reads. */
  from: number
  channels: number
  /** How many pixels of the picture lie along one of its own. */
  step: number
  /** A layer that is added to it. */
  shortcut?: number
  /** Negative values become 0, after the shortcut. */
  relu?: true
}

export interface Model {
  layers: Layer[]
  /** The layer whose first channel is the logit of a face there. */
  scores: number
  /** The layer whose first channels are the way to that face's centre, and its width and height. */
  boxes: number
  /** Half-precision floats. */
  weights: Uint8Array
}

export function packModel({ weights, ...graph }: Model): Uint8Array {
  const header = new TextEncoder().encode(JSON.stringify(graph))
  return joinBytes([new Uint8Array(Uint32Array.of(header.length).buffer), header, weights])
}

export function unpackModel(file: Uint8Array): Model {
  const end = 4 + viewOf(file).getUint32(0, true)
  return { ...JSON.parse(new TextDecoder().decode(file.subarray(4, end))), weights: file.subarray(end) }
}
