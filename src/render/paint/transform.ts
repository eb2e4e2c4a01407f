import type { Homography } from '../picture.ts'
import { createRaster, pixelsOf, type Raster, type Size } from '../raster.ts'

export function flip(raster: Raster, axis: 'horizontal' | 'vertical'): void {
  const pixels = pixelsOf(raster)
  // Reversing everything mirrors both ways; reversing each row then undoes the horizontal half.
  if (axis === 'vertical') pixels.reverse()
  for (let start = 0; start < pixels.length; start += raster.width)
    pixels.subarray(start, start + raster.width).reverse()
}

/** Bilinear sampling, weighted by alpha. A quarter turn lands on whole pixels and so copies them exactly. */
export function warp(source: Raster, [a, b, c, d, e, f, g, h, i]: Homography, size: Size): Raster {
  const { width, height } = source
  const target = createRaster(size)
  const [from, to] = [pixelsOf(source), pixelsOf(target)]
  for (let y = 0.5, at = 0; y < size.height; y++)
    for (let x = 0.5; x < size.width; x++, at++) {
      const depth = g * x + h * y + i
      const u = (a * x + b * y + c) / depth - 0.5
      const v = (d * x + e * y + f) / depth - 0.5
      if (!(u > -1 && v > -1 && u < width && v < height)) continue
      const left = Math.floor(u)
      const top = Math.floor(v)
      let red = 0
      let green = 0
      let blue = 0
      let alpha = 0
      for (let row = Math.max(0, top); row <= top + 1 && row < height; row++)
        for (let column = Math.max(0, left); column <= left + 1 && column < width; column++) {
          const pixel = from[row * width + column]
          const weight = (1 - Math.abs(u - column)) * (1 - Math.abs(v - row)) * (pixel >>> 24)
          red += (pixel & 255) * weight
          green += ((pixel >> 8) & 255) * weight
          blue += ((pixel >> 16) & 255) * weight
          alpha += weight
        }
      if (alpha >= 0.5)
        to[at] =
          (red / alpha + 0.5) | ((green / alpha + 0.5) << 8) | ((blue / alpha + 0.5) << 16) | ((alpha + 0.5) << 24)
    }
  return target
}
