// An animated base keeps its frames: the picture is planned once, on the first, and its steps are applied to each.

import { discard } from '../bytes.ts'
import type { Warn } from '../errors.ts'
import type { Limits } from '../limits.ts'
import type { Format, Output } from '../ops/ops.ts'
import type { Image } from '../pixels/image.ts'
import type { Codec, Frames } from '../pixels/platform.ts'
import { createRaster, rasterBytes, type Size } from '../pixels/raster.ts'
import type { Checkpoint, Painter } from './paint/painter.ts'
import type { Picture } from './picture.ts'
import type { Budget, PlanContext } from './plan/context.ts'

export interface Animation {
  format: 'gif' | 'webp'
  count: number
  /** The frames of the picture's origin. */
  decode(): Promise<Frames>
}

/** What a frame costs beyond a still, as such and for each pixel. With these, the most allowed takes a few seconds. */
const [FRAME_WORK, FRAME_WEIGHT] = [400_000, 15]

const moves = (image: Image | undefined): image is Image => image?.isAnimated === true && image.page === undefined

function hasMovingLayer({ steps }: Picture): boolean {
  return steps.some(
    (step) =>
      step.kind === 'composite' &&
      ((step.layer.origin.kind === 'image' && moves(step.layer.origin.image)) || hasMovingLayer(step.layer)),
  )
}

/** The format in which the base would stay animated. Undefined if it is still, or a still is asked for. */
export function animatedFormat(
  base: Image | undefined,
  { format }: Output,
  acceptsWebp: boolean,
): Animation['format'] | undefined {
  if (!moves(base)) return undefined
  const chosen = format === 'auto' ? (acceptsWebp ? 'webp' : 'gif') : (format ?? base.format)
  return chosen === 'gif' || chosen === 'webp' ? chosen : undefined
}

/** A runtime that writes no GIF serves one as a PNG, since its URL most often ends in .gif only because the file does. */
export function writableOutput(output: Output, base: Image | undefined, codec: Codec, warn: Warn): Output {
  if (codec.isFullFeatured || base?.format !== 'gif' || (output.format ?? 'gif') !== 'gif') return output
  warn('This runtime writes no GIF; this is a PNG')
  return { ...output, format: 'png' }
}

export function warnOfMovingLayers(picture: Picture, format: Format, warn: Warn): void {
  if ((format === 'gif' || format === 'webp') && hasMovingLayer(picture))
    warn('An animated layer is drawn as its first frame; pg_ picks another')
}

function limitPassed(
  picture: Picture,
  source: Size,
  count: number,
  budget: Budget,
  limits: Limits,
): keyof Limits | undefined {
  const pixelsIn = ({ width, height }: Size): number => width * height * count
  if (pixelsIn(source) > limits.sourcePixels) return 'sourcePixels'
  if (Math.max(pixelsIn(picture.origin), pixelsIn(picture)) > limits.canvasPixels) return 'canvasPixels'
  return budget.affords(count, FRAME_WORK + FRAME_WEIGHT * picture.width * picture.height) ? undefined : 'workPixels'
}

/** `budget` has been spent on one frame. Undefined, with a warning, if only the first can be served. */
export function planAnimation(
  picture: Picture,
  format: Animation['format'],
  { budget, warn, survey }: PlanContext,
  limits: Limits,
): Animation | undefined {
  const { origin } = picture
  if (origin.kind !== 'image' || !moves(origin.image)) return undefined
  const { pages: count = 1, decodeFrames, isTurned } = origin.image
  const limit = limitPassed(picture, origin.image, count, budget, limits)
  // Faces move and come into view, and were sought only in the first frame.
  const hidesFaces = survey.hidesFacesIn(origin.image)
  if (decodeFrames && !limit && !isTurned && !hidesFaces)
    return { count, format, decode: () => decodeFrames(origin.view) }
  let reason = `together they are over the limit ${limit}`
  if (isTurned) reason = 'the file has an EXIF orientation, which a_ignore sets aside'
  if (hidesFaces) reason = 'faces would show in the others'
  if (!decodeFrames) reason = 'this runtime writes no animations'
  warn(`Only the first of ${count} frames is served: ${reason}`)
  return undefined
}

/** What the frames hold before and after their steps. */
export function animationBytes(picture: Picture, { count }: Animation): number {
  return count * (rasterBytes(picture.origin) + rasterBytes(picture))
}

export async function paintAnimation(
  picture: Picture,
  animation: Animation,
  painter: Painter,
  checkpoint: Checkpoint,
): Promise<Frames> {
  const decoded = await animation.decode()
  if (picture.steps.length === 0) return decoded
  const source = decoded.raster
  const { width, height } = picture.origin
  const length = rasterBytes(picture.origin)
  const frames = createRaster({ width: picture.width, height: picture.height * animation.count })
  for (let index = 0; index < animation.count; index++) {
    const frame = { width, height, data: source.data.subarray(index * length, (index + 1) * length) }
    const { data } = await painter.onFrame(frame, picture, checkpoint)
    frames.data.set(data, index * data.length)
  }
  discard(source.data)
  return { ...decoded, raster: frames }
}
