// A card that is resized after its text was placed is planned as if it had been resized first. The template is then
// resampled once, and the text is drawn sharp at its final size.

import { isLayered } from '../../ops/fills.ts'
import type { View } from '../../pixels/platform.ts'
import { type Box, type Size, whole } from '../../pixels/raster.ts'
import {
  backdropLength,
  type CompositeStep,
  isLocal,
  type Origin,
  type PaintStep,
  type Picture,
  varies,
  wholeView,
  withStep,
} from '../picture.ts'

/** Rounding a size to whole pixels stretches a picture by less than this. */
const EVEN = 0.01

/** Each edge is rounded by itself, so that boxes that met still do. */
function scaledBox({ x, y, width, height }: Box, factor: number): Box {
  const [left, top] = [Math.round(x * factor), Math.round(y * factor)]
  return { x: left, y: top, width: whole((x + width) * factor - left), height: whole((y + height) * factor - top) }
}

/** Text or a shape, perhaps padded and on a background, drawn afresh. Undefined for anything else. */
function redrawn({ origin, steps }: Picture, factor: number, size: Size): Picture | undefined {
  const isText = origin.kind === 'text' && !origin.aliased
  if (!isText && origin.kind !== 'shape') return undefined
  if (!steps.every(({ kind }) => kind === 'reframe' || kind === 'background' || kind === 'opacity')) return undefined
  // These have lengths in pixels.
  const hasLengths = (each: Origin | PaintStep): boolean => 'fill' in each && isLayered(each.fill)
  if ([origin, ...steps].some(hasLengths) || (origin.kind === 'shape' && origin.scale)) return undefined
  // Rounded down, a layer would cut its own ink.
  const own = isText ? { width: Math.ceil(origin.width * factor), height: Math.ceil(origin.height * factor) } : size
  const windows = steps.filter((step) => step.kind === 'reframe')
  if (windows.length > Number(isText)) return undefined
  const scaled = steps.map(
    (step): PaintStep =>
      step.kind === 'reframe' ? { ...step, window: { ...scaledBox(step.window, factor), ...size } } : step,
  )
  return {
    origin: isText ? { ...origin, ...own, scale: origin.scale * factor } : { ...origin, ...own },
    steps: scaled,
    ...(windows.length > 0 ? size : own),
  }
}

function scaledLayer(step: CompositeStep, factor: number, crop: Box): CompositeStep {
  const { layer } = step
  const { x, y, ...size } = scaledBox({ x: step.x, y: step.y, width: layer.width, height: layer.height }, factor)
  const moved = { ...step, x: x - crop.x, y: y - crop.y, frost: step.frost && step.frost * factor }
  if (factor === 1) return moved
  const resample: PaintStep = { kind: 'resample', view: wholeView(size) }
  return { ...moved, layer: redrawn(layer, factor, size) ?? withStep(layer, resample) }
}

/** A card's backdrop, and its layers as they lie once that has been given the view. Undefined if it is no card. */
export function splitForView(
  picture: Picture,
  { scaled, crop }: View,
): { backdrop: Picture; layers: CompositeStep[] } | undefined {
  const length = varies(picture) ? backdropLength(picture) : undefined
  const layers = picture.steps.slice(length)
  const [across, down] = [scaled.width / picture.width, scaled.height / picture.height]
  if (length === undefined || !layers.every(isLocal) || Math.abs(across / down - 1) > EVEN) return undefined
  return {
    backdrop: { ...picture, steps: picture.steps.slice(0, length) },
    layers: layers.map((layer) => scaledLayer(layer, across, crop)),
  }
}
