// What is searched for faces and subjects. libvips and the Worker resample differently, which would move a box or lose
// a doubtful face. So any file that the Worker could read is reduced by the same code on both.

import { attempt } from '../../attempt.ts'
import { decodeJpeg } from '../../codecs/decode/jpeg.ts'
import { readJpegHeader } from '../../codecs/decode/jpeg-header.ts'
import { factorFor } from '../../faces/input.ts'
import { LIMIT_TABLE } from '../../limits.ts'
import type { Image } from '../../pixels/image.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import type { View } from '../../pixels/platform.ts'
import { areaOf, clamp, type Raster, type Size, scaledSize } from '../../pixels/raster.ts'
import { resample } from '../../pixels/resampler.ts'
import { wholeView } from '../picture.ts'

/** A 12 MP JPEG gives this at a quarter of its size. */
const SAMPLE_SIDE = 560
/** Above the area of this square, a sweep reduces a picture, by at most this factor. That nearly halves its time. */
const [SWEEP_SIDE, LEAST_SWEEP_FACTOR] = [2500, 0.75]

export function sampleSize(image: Image): Size {
  const factor = factorFor(image, SAMPLE_SIDE)
  return scaledSize(image, image.format === 'svg' ? factor : Math.min(1, factor))
}

/** Large enough for a face of 24 pixels. An SVG has the pixels of the pictures in it, whatever size it states. */
export function sweepSize(image: Image): Size {
  const { vector } = image
  const factor = vector ? factorFor(image, Math.max(SAMPLE_SIDE, Math.sqrt(vector.sourcePixels))) : 1
  const size = scaledSize(image, factor)
  return scaledSize(size, clamp(factorFor(size, SWEEP_SIDE), LEAST_SWEEP_FACTOR, 1))
}

/** A colour profile is left out: it moves no face. Undefined for rare kinds and damage, which are the codec's to judge. */
function plainJpeg(bytes: Uint8Array, upright: boolean, view: View, kernels: Kernels): Raster | undefined {
  const header = attempt(() => readJpegHeader(bytes, upright))
  if (!header || header.components.length === 4) return undefined
  const decoded = attempt(() => decodeJpeg(kernels, header, view))
  return decoded?.isWhole ? decoded.raster : undefined
}

/** With `decodesWhole`, the codec is not asked to resample. */
export async function sampleOf(image: Image, size: Size, kernels: Kernels, decodesWhole: boolean): Promise<Raster> {
  const view = wholeView(size)
  if (image.format === 'svg' || areaOf(image) > LIMIT_TABLE.sourcePixels.worker) return image.decode(view)
  const own = image.format === 'jpeg' && image.read && plainJpeg(await image.read(), image.upright, view, kernels)
  if (own) return own
  if (!decodesWhole || areaOf(size) === areaOf(image)) return image.decode(view)
  return resample(kernels, await image.decode(wholeView(image)), view)
}
