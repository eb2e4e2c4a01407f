import type { Kernels } from '../../pixels/kernels.ts'
import { clip, continued, isOpaque, luma, pixelsOf, type Raster, reframe } from '../../pixels/raster.ts'
import type { CompositeStep } from '../picture.ts'
import { blender, over, withAlphaScaled } from './blend.ts'
import { displace } from './transform.ts'

type Combine = (source: number, target: number) => number

export function drawOver(kernels: Kernels, target: Raster, source: Raster, left: number, top: number): void {
  const { x, y, width, height } = clip({ x: left, y: top, width: source.width, height: source.height }, target)
  const length = 4 * width
  const [above, beneath] = kernels.layOut(length, length)
  const { bytes, call } = kernels
  const result = bytes.subarray(beneath, beneath + length)
  for (let row = y; width > 0 && row < y + height; row++) {
    const read = 4 * ((row - top) * source.width + x - left)
    const write = 4 * (row * target.width + x)
    bytes.set(source.data.subarray(read, read + length), above)
    result.set(target.data.subarray(write, write + length))
    call.overRow(above, width, beneath)
    target.data.set(result, write)
  }
}

function combine(target: Raster, source: Raster, left: number, top: number, rule: Combine): void {
  const { x, y, width, height } = clip({ x: left, y: top, width: source.width, height: source.height }, target)
  const [from, to] = [pixelsOf(source), pixelsOf(target)]
  for (let row = y; row < y + height; row++)
    for (let column = x; column < x + width; column++) {
      const at = row * target.width + column
      to[at] = rule(from[(row - top) * source.width + column - left], to[at])
    }
}

export function composite(kernels: Kernels, target: Raster, layer: Raster, step: CompositeStep): void {
  const { x, y, blend, under, tiled } = step
  const source = tiled ? continued(layer, target, (at, length) => at % length) : layer
  if (blend === 'mask' || blend === 'cutter') {
    const byBrightness = blend === 'mask' && isOpaque(layer)
    const keep = (pixel: number): number =>
      byBrightness ? luma(pixel & 255, (pixel >> 8) & 255, (pixel >> 16) & 255) : pixel >>> 24
    const whole = reframe(source, { x: -x, y: -y, width: target.width, height: target.height })
    combine(target, whole, 0, 0, (mask, pixel) => withAlphaScaled(pixel, keep(mask) / 255))
  } else if (blend === 'displace') displace(target, source, step)
  else if (blend === 'cut_out')
    combine(target, source, x, y, (mask, pixel) => withAlphaScaled(pixel, 1 - (mask >>> 24) / 255))
  else if (blend === 'normal' && !under) drawOver(kernels, target, source, x, y)
  else {
    const rule = blend === 'normal' ? over : blender(blend)
    combine(target, source, x, y, under ? (pixel, above) => rule(above, pixel) : rule)
  }
}
