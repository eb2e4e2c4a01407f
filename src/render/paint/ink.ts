// Each loop is a small function of its own: a young process spends more on compiling a large one than on running it.

import type { Kernels } from '../../pixels/kernels.ts'
import { type Box, clip, type Raster } from '../../pixels/raster.ts'
import { type Bounds, emptyBounds, include } from '../../text/vector/marks.ts'
import type { Sprite } from './sprites.ts'

/** Coverage in the kernels' memory. */
interface Mask {
  /** The place of the layer's corner. */
  origin: number
  stride: number
}

type Stamp = Box & { sprite: Sprite }

/** Rows pass through the kernels' memory in bands of about this size, with what lies between them. */
const BAND_BYTES = 2 ** 17
/** A layer that is narrower than this share of the picture goes a row at a time instead. */
const NARROW = 1 / 12

/** The layer, and whatever of a sprite lies outside it. */
function extentOf(layer: Box, stamps: Stamp[]): Bounds {
  const extent = emptyBounds()
  include(extent, 0, 0, layer.width, layer.height)
  for (let at = 0; at < stamps.length; at++) {
    const { x, y, width, height } = stamps[at]
    include(extent, x, y, x + width, y + height)
  }
  return extent
}

function gather({ bytes, call }: Kernels, mask: Mask, stamps: Stamp[], glyph: number): void {
  for (let at = 0; at < stamps.length; at++) {
    const { sprite, x, y, width, height } = stamps[at]
    bytes.set(sprite.data, glyph)
    call.addCoverage(glyph, width, height, mask.origin + y * mask.stride + x, mask.stride)
  }
}

function inkBands({ bytes, call }: Kernels, mask: Mask, target: Raster, layer: Box, color: number, band: number): void {
  const { x, y, width, height } = clip(layer, target)
  const stride = 4 * target.width
  const most = width < NARROW * target.width ? 1 : Math.ceil(BAND_BYTES / stride)
  for (let top = y; width > 0 && top < y + height; top += most) {
    const rows = Math.min(most, y + height - top)
    const start = top * stride + 4 * x
    const length = (rows - 1) * stride + 4 * width
    bytes.set(target.data.subarray(start, start + length), band)
    const coverage = mask.origin + (top - layer.y) * mask.stride + x - layer.x
    call.inkRows(coverage, mask.stride, width, rows, color, band, stride)
    target.data.set(bytes.subarray(band, band + length), start)
  }
}

/** Gathers a layer's stamps in a mask, and paints an opaque colour through it onto an opaque target. */
export function inkOnto(kernels: Kernels, target: Raster, layer: Box, stamps: Stamp[], color: number): void {
  const extent = extentOf(layer, stamps)
  let largest = 0
  for (const { sprite } of stamps) largest = Math.max(largest, sprite.data.length)
  const [stride, rows] = [extent.right - extent.left, extent.bottom - extent.top]
  const [place, glyph, band] = kernels.layOut(stride * rows, largest, BAND_BYTES + 4 * target.width)
  kernels.bytes.fill(0, place, place + stride * rows)
  const mask = { origin: place - extent.top * stride - extent.left, stride }
  gather(kernels, mask, stamps, glyph)
  inkBands(kernels, mask, target, layer, color, band)
}
