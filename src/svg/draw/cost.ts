import { unsupported } from '../../errors.ts'
import type { Cost, Image } from '../../pixels/image.ts'
import type { SvgRenderer, View } from '../../pixels/platform.ts'
import { type Box, clip, rasterBytes, type Size } from '../../pixels/raster.ts'
import type { Prepared } from '../prepare.ts'
import { morphologyWeight } from './morphology.ts'
import type { Workload } from './workload.ts'

/** A renderer's own memory before it has drawn anything. */
const RENDERER_BYTES = 3 * 2 ** 20
/** An embedded picture as pixels, as a PNG in base64 on both sides of the renderer, and decoded again. */
const EMBEDDED_COPIES = 6
/** An embedded picture gets up to this many times the pixels of the result, for when only a part of it shows. */
const MAX_OVERSIZE = 4
const FILTER_MARGIN = 0.25
const MAX_WINDOW = 4_000_000

interface ShownPicture extends Pick<Image, 'width' | 'height' | 'decodeBytes' | 'vector'> {
  /** The most CSS pixels that one of its own covers. */
  scale: number
  copies: number
}

/** What the cost of drawing an SVG depends on. */
export interface Outline extends Omit<Workload, 'scales'> {
  size: Size
  /** The memory that reading it took. A renderer takes as much again. */
  readBytes: number
  pictures: ShownPicture[]
}

export function outlineOf({ size, workload: { scales, ...workload }, pictures }: Prepared, readBytes: number): Outline {
  const shown = pictures.map(({ image: { width, height, decodeBytes, vector }, definition, holders, isPixelated }) => {
    const isWhole = holders.length > 1 || (isPixelated && !vector)
    return {
      width,
      height,
      decodeBytes,
      vector,
      scale: isWhole ? Infinity : (scales.get(definition) ?? 0),
      copies: holders.length,
    }
  })
  return { ...workload, size, readBytes, pictures: shown }
}

/** A filter may draw on what lies beside the crop, and librsvg sees only its canvas. */
function withMargin({ scaled, crop }: View): Box {
  const margin = Math.ceil(FILTER_MARGIN * Math.max(crop.width, crop.height))
  const [width, height] = [crop.width + 2 * margin, crop.height + 2 * margin]
  return clip({ x: crop.x - margin, y: crop.y - margin, width, height }, scaled)
}

/** The part of the scaled picture that is drawn. It holds the crop, and is larger only to keep layers whole. */
export function windowFor(
  { size, outerLayers, hasLooseLayers, hasFilters }: Outline,
  { scaled, crop }: View,
  renderer: SvgRenderer,
): Box {
  if (!renderer.cutsInnerLayers) return hasFilters ? withMargin({ scaled, crop }) : crop
  const side = (name: keyof Size, start: number, edge: number): number => {
    const overhang = start - (edge * scaled[name]) / size[name]
    // resvg also fails on a layer that lies over two canvases away, and these cannot be left out.
    const toEdges = hasLooseLayers ? Math.max(start, scaled[name] - start) : 0
    return Math.max(crop[name], Math.ceil(Math.max(crop[name] + overhang, toEdges) / 2) + 2)
  }
  const window = {
    ...crop,
    width: side('width', crop.x, outerLayers.left),
    height: side('height', crop.y, outerLayers.top),
  }
  if (window.width * window.height > Math.max(MAX_WINDOW, 4 * crop.width * crop.height))
    throw unsupported('On Cloudflare Workers, an SVG whose nested layers start far outside the part that is drawn')
  return window
}

/** The pixels of the result that a CSS pixel covers. */
export const zoomOf = (size: Size, scaled: Size): number =>
  Math.max(scaled.width / size.width, scaled.height / size.height)

/** Each embedded picture is decoded at the size that it is shown at. */
export function pictureViews({ size, pictures }: Outline, { scaled, crop }: View): View[] {
  const zoom = zoomOf(size, scaled)
  const mostPixels = Math.max(MAX_OVERSIZE * crop.width * crop.height, 2 ** 20)
  return pictures.map(({ width, height, vector, scale }) => {
    const factor = Math.min(scale * zoom, vector ? Infinity : 1, Math.sqrt(mostPixels / (width * height)))
    const side = (length: number): number => Math.max(1, Math.round(length * factor) || 1)
    const own = { width: side(width), height: side(height) }
    return { scaled: own, crop: { x: 0, y: 0, ...own } }
  })
}

export function costOf(outline: Outline, view: View, renderer: SvgRenderer): Cost {
  const window = windowFor(outline, view, renderer)
  const { radius, share } = outline.morphology
  const weight =
    outline.work + share * morphologyWeight(radius * zoomOf(outline.size, view.scaled), renderer.morphology)
  let [embedded, decoding, work] = [0, 0, window.width * window.height * weight + outline.dashes.work]
  for (const [at, own] of pictureViews(outline, view).entries()) {
    const { width, height, decodeBytes, vector, copies } = outline.pictures[at]
    const cost = vector?.cost(own) ?? { bytes: decodeBytes, work: (width * height) / 2 }
    embedded += EMBEDDED_COPIES * copies * rasterBytes(own.scaled)
    decoding = Math.max(decoding, cost.bytes)
    work += cost.work + rasterBytes(own.scaled)
  }
  // The result is copied once, after the layers are done with.
  const canvases = rasterBytes(window) * (1 + Math.max(1, outline.layers))
  const shapes = outline.tile * rasterBytes(view.scaled) + outline.dashes.bytes
  const drawing = RENDERER_BYTES + outline.readBytes + canvases + shapes
  return { bytes: outline.readBytes + embedded + Math.max(decoding, drawing), work }
}
