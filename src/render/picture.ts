import type { Blend, Border, EffectOp, Fill, Settled, ShapeSource } from '../ops/ops.ts'
import type { Image } from '../pixels/image.ts'
import type { View } from '../pixels/platform.ts'
import type { Box, Point, Size } from '../pixels/raster.ts'
import type { TextBlock } from '../text/layout/layout.ts'

/** A 3×3 matrix, row by row. */
export type Homography = number[]

export interface TextOrigin {
  kind: 'text'
  block: TextBlock
  scale: number
  fill: Fill
  stroke?: Settled<Border>
  aliased?: true
}

export interface ShapeOrigin
  extends Pick<Settled<ShapeSource>, 'kind' | 'shape' | 'path' | 'chart' | 'stroke' | 'fill'> {
  /** Pixels to one of the lengths of its stroke or its chart. */
  scale?: number
}

export type Origin = Size &
  (
    | { kind: 'image'; image: Image; view: View }
    | { kind: 'blank' }
    | TextOrigin
    | ShapeOrigin
    | { kind: 'qr'; modules: boolean[][]; fill: Fill }
  )

/** An effect with its offsets in pixels. */
export interface EffectStep extends Omit<Settled<EffectOp>, 'x' | 'y' | 'width' | 'height'> {
  x?: number
  y?: number
  region: Box
  density: number
}

export interface CompositeStep {
  kind: 'composite'
  layer: Picture
  x: number
  y: number
  blend: Blend
  under?: true
  tiled?: true
  /** How far `displace` moves a pixel at most. */
  reach?: Point
  /** It holds no text, but where it lies may depend on some. */
  floats?: true
  /** It may reach beyond its stack, as a shadow does. */
  spills?: true
  /** The layer is only a mask, through which what lies beneath is blurred by this sigma. */
  frost?: number
}

/** These change what is beneath and add nothing to it. */
export const INKLESS: Blend[] = ['mask', 'cutter', 'cut_out', 'displace']

/** The middle row of the picture goes on a circle round `centre`. A negative radius puts it below the centre. */
export interface ArcStep {
  kind: 'arc'
  centre: Point
  radius: number
  size: Size
}

export type Radii = [horizontal: number, vertical: number][]

export interface FrameStep extends Pick<Border, 'color' | 'style' | 'sides'> {
  kind: 'frame'
  /** Those of the picture inside the border. */
  radii: Radii
  border: number
  size: Size
  /** Shows between dashes. */
  fill?: Fill
}

/** Where the picture lies in its frame. */
export function cornerInFrame({ size, sides = [true, true, true, true] }: FrameStep, inner: Size): Point {
  const along = (spare: number, hasNear: boolean, hasFar: boolean): number =>
    hasNear ? (hasFar ? spare >> 1 : spare) : 0
  return {
    x: along(size.width - inner.width, sides[3], sides[1]),
    y: along(size.height - inner.height, sides[0], sides[2]),
  }
}

export type PaintStep =
  | { kind: 'resample'; view: View }
  /** `fill` is for the part of the window that lies beyond the picture. */
  | { kind: 'reframe'; window: Box; fill?: Fill }
  | { kind: 'flip'; axis: 'horizontal' | 'vertical' }
  /** `inverse` maps a point of the result to the source. */
  | { kind: 'warp'; inverse: Homography; size: Size }
  | ArcStep
  | FrameStep
  | { kind: 'blur'; sigma: number }
  | { kind: 'opacity'; percent: number }
  | { kind: 'background'; fill: Fill }
  | EffectStep
  | CompositeStep

/** A planned picture: where it starts and what is done to it, all in pixels and all within the limits. */
export interface Picture extends Size {
  origin: Origin
  steps: PaintStep[]
}

export function sizeAfter(step: PaintStep, before: Size): Size {
  if (step.kind === 'resample') return step.view.crop
  if (step.kind === 'reframe') return step.window
  return 'size' in step ? step.size : before
}

export function withStep(picture: Picture, step: PaintStep): Picture {
  const { width, height } = sizeAfter(step, picture)
  return { origin: picture.origin, steps: [...picture.steps, step], width, height }
}

export function wholeView({ width, height }: Size): View {
  return { scaled: { width, height }, crop: { x: 0, y: 0, width, height } }
}

/** Whether a step changes only its layer's own box, and leaves opaque pixels opaque. */
export function isLocal(step: PaintStep): step is CompositeStep {
  return step.kind === 'composite' && !step.tiled && !INKLESS.includes(step.blend)
}

/** Text and QR codes differ from one card to the next, so what holds them is not worth caching. */
export function varies({ origin, steps }: Picture): boolean {
  return origin.kind === 'text' || origin.kind === 'qr' || steps.some(stepVaries)
}

export function stepVaries(step: PaintStep): boolean {
  return step.kind === 'composite' && (step.floats === true || varies(step.layer))
}

export function holdsImage(step: PaintStep): boolean {
  return step.kind === 'composite' && (step.layer.origin.kind === 'image' || step.layer.steps.some(holdsImage))
}

/** A layer up to this share of the picture costs less to draw and pack on each card than a new backdrop would. */
const SMALL_SHARE = 1 / 3

/**
 * How many steps make the backdrop; undefined for a picture that is no card. The rest begin at the first text, or at
 * an avatar or another small picture before it, which is as likely to change. Many small layers count as a large one.
 */
export function backdropLength({ steps, width, height }: Picture): number | undefined {
  const firstText = steps.findIndex(stepVaries)
  const before = firstText < 0 ? steps : steps.slice(0, firstText)
  const isSmall = (step: PaintStep): boolean =>
    isLocal(step) && step.layer.width * step.layer.height <= SMALL_SHARE * width * height
  const lastLarge = before.findLastIndex((step) => !isSmall(step))
  const firstImage = before.findIndex((step, at) => at > lastLarge && holdsImage(step))
  const fromImage = firstImage < 0 ? [] : before.slice(firstImage).filter(isLocal)
  const area = fromImage.reduce((sum, { layer }) => sum + layer.width * layer.height, 0)
  if (firstText >= 0 && area > SMALL_SHARE * width * height) return firstText
  return [firstImage, firstText].find((at) => at >= 0)
}

/** The identity of a picture that does not vary. */
export function pictureKey({ origin, steps }: Pick<Picture, 'origin' | 'steps'>): string {
  return JSON.stringify([origin, steps])
}
