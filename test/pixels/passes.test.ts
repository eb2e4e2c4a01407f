import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { KERNELS } from '../../src/node/paths.ts'
import { Kernels } from '../../src/pixels/kernels.ts'
import { alphasOf, fade, throughMask } from '../../src/pixels/passes.ts'
import { createRaster, pixelsOf } from '../../src/pixels/raster.ts'
import { withAlphaScaled } from '../../src/render/paint/blend.ts'

const kernels = new Kernels(new WebAssembly.Module(readFileSync(KERNELS)))

/** Every alpha, in a count of pixels that is no multiple of a vector or a batch. */
function everyAlpha() {
  const raster = createRaster({ width: 257, height: 257 })
  pixelsOf(raster).set(Int32Array.from({ length: 257 * 257 }, (_, at) => (at << 24) | (at * 251)))
  return raster
}

test('a mask scales each alpha by each coverage as the plain arithmetic does', () => {
  const mask = Uint8Array.from({ length: 257 * 257 }, (_, at) => at >> 8)
  const expected = pixelsOf(everyAlpha()).map((pixel, at) => withAlphaScaled(pixel, mask[at] / 255))
  expect(pixelsOf(throughMask(kernels, everyAlpha(), mask))).toEqual(expected)
})

test.each([0, 9, 50, 33.3, 100])('a fade to %s per cent does too', (percent) => {
  const raster = everyAlpha()
  fade(kernels, raster, percent)
  expect(pixelsOf(raster)).toEqual(pixelsOf(everyAlpha()).map((pixel) => withAlphaScaled(pixel, percent / 100)))
})

test('the alphas of a raster are taken in order', () => {
  expect(alphasOf(kernels, everyAlpha())).toEqual(Uint8Array.from({ length: 257 * 257 }, (_, at) => at))
})
