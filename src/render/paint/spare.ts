import { type CardLayer, merged, type Rows } from '../encode/changes.ts'
import type { CompositeStep, TextOrigin } from '../picture.ts'
import { type Box, clamp, copyOf, type Raster } from '../raster.ts'
import type { Backdrop } from './backdrops.ts'

/** A layer as it lies on a card. */
export interface DrawnLayer extends CardLayer {
  /** They hold all that it changed. */
  boxes: Box[]
  /** For a recurring text that is drawn as it is. */
  text?: TextOrigin & Box
}

/** The latest card, whose memory serves the next. */
export interface Spare {
  raster: Raster
  key: string
  layers: DrawnLayer[]
}

export function rowsOf({ y, layer }: CompositeStep, height: number): Rows {
  return { top: clamp(y, 0, height), bottom: clamp(y + layer.height, 0, height) }
}

/** Undefined unless the step only draws a text, as it is. */
export function plainText({ layer, x, y, blend, under }: CompositeStep): (TextOrigin & Box) | undefined {
  const { origin, steps } = layer
  if (origin.kind !== 'text' || steps.length > 0 || blend !== 'normal' || under) return undefined
  const { kind, block, scale, fill, stroke, aliased, width, height } = origin
  return { kind, block, scale, fill, stroke, aliased, x, y, width, height }
}

/** By identity: a recurring text has the same `block` on every card. One with a stroke or gradient is drawn anew. */
function isSame(a: TextOrigin & Box, b: (TextOrigin & Box) | undefined): boolean {
  return b !== undefined && (Object.keys(a) as (keyof typeof a)[]).every((key) => a[key] === b[key])
}

const overlap = (a: Rows, b: Rows): boolean => a.top < b.bottom && b.top < a.bottom

/** For each step, the spare's layer if that is just what it would draw, on rows that no other layer has or had. */
function standingLayers({ raster, layers }: Spare, steps: CompositeStep[]): (DrawnLayer | undefined)[] {
  return steps.map((step, at) => {
    const layer: DrawnLayer | undefined = layers[at]
    if (!layer?.text || !isSame(layer.text, plainText(step))) return undefined
    const wasAlone = layers.every((other) => other === layer || !overlap(other, layer))
    const isAlone = steps.every((other) => other === step || !overlap(rowsOf(other, raster.height), layer))
    return wasAlone && isAlone ? layer : undefined
  })
}

/**
 * A copy of a backdrop to draw `steps` on. If the spare had the same one, only what that card drew is undone, and the
 * steps that have a layer in `standing` are drawn already.
 */
export function canvasFor(
  backdrop: Backdrop,
  steps: CompositeStep[],
  spare: Spare | undefined,
): { raster: Raster; standing: (DrawnLayer | undefined)[] } {
  const { width, height, data } = backdrop.raster
  if (spare?.raster.width !== width || spare.raster.height !== height)
    return { raster: copyOf(backdrop.raster), standing: [] }
  const { raster } = spare
  if (spare.key !== backdrop.key) {
    raster.data.set(data)
    return { raster, standing: [] }
  }
  const standing = standingLayers(spare, steps)
  for (const { top, bottom } of merged(spare.layers.filter((layer) => !standing.includes(layer))))
    raster.data.set(data.subarray(4 * width * top, 4 * width * bottom), 4 * width * top)
  return { raster, standing }
}
