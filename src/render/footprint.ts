import type { EffectName } from '../ops/effects.ts'
import type { Format } from '../ops/ops.ts'
import { rasterBytes, type Size } from '../pixels/raster.ts'
import type { Face } from '../text/fonts/font.ts'
import type { PlacedGlyph } from '../text/layout/place.ts'
import { reductionFor } from './paint/blur.ts'
import { type Origin, type PaintStep, type Picture, sizeAfter, type TextOrigin } from './picture.ts'

/** What an effect holds beside its picture, in multiples of that. Those not named work in place. */
const SCRATCH: Partial<Record<EffectName, number>> = {
  blur: 2,
  sharpen: 2,
  unsharp_mask: 2,
  shadow: 2,
  outline: 2.25,
  oil_paint: 1.5,
  dropshadow: 2,
  fill_light: 2,
  cartoonify: 4,
  vectorize: 2,
}
/** The same in multiples of the effect's region. */
const REGION_SCRATCH: Partial<Record<EffectName, number>> = { blur_region: 3, pixelate_region: 1 }

/** What libvips's encoders hold for each pixel, as measured on a photograph. */
const ENCODER_BYTES: Record<Format, number> = { jpeg: 6, png: 2, webp: 6, gif: 13, avif: 20 }

export const encodeBytes = (size: Size, format: Format): number =>
  rasterBytes(size) + size.width * size.height * ENCODER_BYTES[format]

/** All of a layer's glyphs are rasterised before any is placed, each by way of RGBA. */
function glyphBytes({ block, scale, stroke }: TextOrigin): number {
  const em = block.em * scale
  const margin = (stroke?.width ?? 0) * scale
  let sum = 0
  let largest = 0
  for (let at = 0; at < block.glyphs.length; at++) {
    const { font, id, bounds } = block.glyphs[at]
    const area = ((bounds.right - bounds.left) * em + margin) * ((bounds.bottom - bounds.top) * em + margin)
    sum += area * (font.isColored(id) ? 4 : stroke ? 2 : 1)
    largest = Math.max(largest, area)
  }
  return sum + 4 * largest
}

const hasOwnGradient = ({ look }: PlacedGlyph): boolean => typeof look?.color === 'object'

/** A span that wraps may have the whole width, and share a line with the spans before and after it. */
const gradientsIn = ({ fill, block }: TextOrigin): number =>
  Number(typeof fill === 'object') + 3 * Number(block.glyphs.some(hasOwnGradient))

/** What is held beside an origin's pixels while they are made. */
function originScratch(origin: Origin): number {
  if (origin.kind === 'image')
    return origin.image.vector?.cost(origin.view).bytes ?? origin.image.fileBytes + origin.image.decodeBytes
  if (origin.kind === 'shape') return origin.shape === 'rect' ? 0 : (origin.stroke ? 2.5 : 1.25) * rasterBytes(origin)
  if (origin.kind === 'text') return glyphBytes(origin) + gradientsIn(origin) * rasterBytes(origin)
  return 0
}

const blurCopies = (sigma: number): number => 1 + 3.5 / reductionFor(sigma) ** 2

/** What a step holds beside the picture that it is given. `canvas` is the bytes of the one that it gives. */
function stepScratch(step: PaintStep, canvas: number): number {
  switch (step.kind) {
    case 'resample':
    case 'reframe':
    case 'warp':
    case 'arc':
      return canvas
    case 'frame':
      return (step.style ? 4 : step.border ? 2.5 : 1.25) * canvas
    case 'blur':
      return blurCopies(step.sigma) * canvas
    case 'effect':
      return (SCRATCH[step.name] ?? 0) * canvas + (REGION_SCRATCH[step.name] ?? 0) * rasterBytes(step.region)
    case 'composite': {
      if (step.frost) return (2 + blurCopies(step.frost)) * rasterBytes(step.layer)
      const copies = Number(Boolean(step.tiled)) + Number(['mask', 'cutter', 'displace'].includes(step.blend))
      return Math.max(paintBytes(step.layer, false), rasterBytes(step.layer) + copies * canvas)
    }
    default:
      return 0
  }
}

/** About the most that painting holds at once. A whole picture keeps its backdrop while layers are drawn on a copy. */
export function paintBytes({ origin, steps }: Picture, keepsBackdrop: boolean): number {
  let size: Size = origin
  let backdrop = 0
  let peak = rasterBytes(origin) + originScratch(origin)
  for (const step of steps) {
    const after = sizeAfter(step, size)
    if (keepsBackdrop && step.kind === 'composite') backdrop = Math.max(backdrop, rasterBytes(size))
    peak = Math.max(peak, backdrop + rasterBytes(size) + stepScratch(step, rasterBytes(after)))
    size = after
  }
  return peak
}

/** The pixel work of the layers, filters and embedded pictures in SVGs, which only the finished plan shows. */
export function svgWork({ origin, steps }: Picture): number {
  const own = origin.kind === 'image' ? (origin.image.vector?.cost(origin.view).work ?? 0) : 0
  return steps.reduce((sum, step) => sum + (step.kind === 'composite' ? svgWork(step.layer) : 0), own)
}

function addFaces({ origin, steps }: Picture, faces: Set<Face>): Set<Face> {
  if (origin.kind === 'text') for (const { font } of origin.block.glyphs) faces.add(font.face)
  for (const step of steps) if (step.kind === 'composite') addFaces(step.layer, faces)
  return faces
}

/** The font files that a planned picture holds open. */
export function fontBytes(picture: Picture): number {
  let sum = 0
  for (const face of addFaces(picture, new Set())) sum += face.byteLength
  return sum
}
