import type { Kernels } from '../../pixels/kernels.ts'
import { pixelsOf, type Raster } from '../../pixels/raster.ts'

/** Puts the pixels of one row of squares in the kernels' memory. Squares that overhang the picture repeat its edge. */
export function loadBand({ words }: Kernels, raster: Raster, side: number, row: number, place: number): void {
  const { width, height } = raster
  const padded = Math.ceil(width / side) * side
  const source = pixelsOf(raster)
  if (padded === width && (row + 1) * side <= height) {
    words.set(source.subarray(row * side * width, (row + 1) * side * width), place >> 2)
    return
  }
  for (let y = 0; y < side; y++) {
    const start = Math.min(row * side + y, height - 1) * width
    const target = (place >> 2) + y * padded
    words.set(source.subarray(start, start + width), target)
    words.fill(source[start + width - 1], target + width, target + padded)
  }
}
