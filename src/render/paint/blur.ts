// CSS's blurs. A wide one leaves no detail, so it is made of a smaller copy, as browsers do.
import type { Kernels } from '../../pixels/kernels.ts'
import { alphasOf, throughMask } from '../../pixels/passes.ts'
import { clip, continued, type Raster, reframe, type Size } from '../../pixels/raster.ts'
import { resample } from '../../pixels/resampler.ts'
import { blurRaster, reachOf } from '../effects/gaussian.ts'
import { wholeView } from '../picture.ts'
import { drawOver } from './composite.ts'

/** A copy is as small as leaves a sigma of this many pixels, if that is at most half the size. */
const SMALL_SIGMA = 5

export const reductionFor = (sigma: number): number => (sigma >= 2 * SMALL_SIGMA ? sigma / SMALL_SIGMA : 1)

function reflected(at: number, length: number): number {
  const place = ((at % (2 * length)) + 2 * length) % (2 * length)
  return place < length ? place : 2 * length - 1 - place
}

/** Beyond its edges the picture goes on as its mirror image. */
export function blurred(kernels: Kernels, raster: Raster, sigma: number): Raster {
  const reduction = reductionFor(sigma)
  const resized = (source: Raster, size: Size): Raster =>
    reduction > 1 ? resample(kernels, source, wholeView(size)) : source
  const size = { width: Math.ceil(raster.width / reduction), height: Math.ceil(raster.height / reduction) }
  const margin = reachOf(sigma / reduction)
  const outer = { width: size.width + 2 * margin, height: size.height + 2 * margin }
  const padded = continued(resized(raster, size), outer, (at, length) => reflected(at - margin, length))
  blurRaster(kernels, padded, sigma / reduction)
  return resized(reframe(padded, { x: margin, y: margin, ...size }), raster)
}

/** Blurs the target where the mask, with its corner there, is not clear. Nothing from outside its box bleeds in. */
export function frost(kernels: Kernels, target: Raster, mask: Raster, left: number, top: number, sigma: number): void {
  const region = clip({ x: left, y: top, width: mask.width, height: mask.height }, target)
  if (region.width === 0 || region.height === 0) return
  const glass = blurred(kernels, reframe(target, region), sigma)
  const coverage = alphasOf(kernels, reframe(mask, { ...region, x: region.x - left, y: region.y - top }))
  drawOver(kernels, target, throughMask(kernels, glass, coverage), region.x, region.y)
}
