import { readFileSync } from 'node:fs'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { KERNELS } from '../../src/node/paths.ts'
import { Kernels } from '../../src/pixels/kernels.ts'
import { roundedMask } from '../../src/render/paint/masks.ts'
import { cornerRadii } from '../../src/render/plan/frame.ts'

const kernels = new Kernels(new WebAssembly.Module(readFileSync(KERNELS)))
const SAMPLES = 32

function isInside(x, y, { width, height }, radii) {
  if (x < 0 || y < 0 || x > width || y > height) return false
  return radii.every(([across, down], corner) => {
    const [fromSide, fromEnd] = [corner === 0 || corner === 3 ? x : width - x, corner < 2 ? y : height - y]
    return fromSide >= across || fromEnd >= down || Math.hypot(1 - fromSide / across, 1 - fromEnd / down) <= 1
  })
}

function sampled(column, row, box, radii) {
  let inside = 0
  for (let y = 0.5; y < SAMPLES; y++)
    for (let x = 0.5; x < SAMPLES; x++) inside += isInside(column + x / SAMPLES, row + y / SAMPLES, box, radii)
  return (255 * inside) / SAMPLES ** 2
}

test('each pixel is covered as far as the shape covers it', () => {
  const side = fc.integer({ min: 1, max: 14 })
  const margin = fc.integer({ min: 0, max: 2 })
  const length = fc.integer({ min: 0, max: 140 }).map((tenths) => tenths / 10)
  const radius = fc.oneof(fc.constant('max'), fc.array(length, { minLength: 1, maxLength: 4 }))
  fc.assert(
    fc.property(fc.record({ x: margin, y: margin, width: side, height: side }), radius, (box, given) => {
      const size = { width: box.x + box.width + 1, height: box.y + box.height + 1 }
      const radii = cornerRadii(given, box, 1)
      const errors = Array.from(roundedMask(kernels, size, box, radii), (coverage, at) =>
        Math.abs(coverage - sampled((at % size.width) - box.x, Math.floor(at / size.width) - box.y, box, radii)),
      )
      // The samples are themselves off by up to half of one's width.
      expect(Math.max(...errors)).toBeLessThan(5)
    }),
    { numRuns: 60 },
  )
})

test.each([
  [3000, 2000],
  [4000, 3],
  [1, 4000],
])('an ellipse of %i by %i has its area', (width, height) => {
  const box = { x: 0, y: 0, width, height }
  const mask = roundedMask(kernels, box, box, cornerRadii('max', box, 1))
  const area = mask.reduce((sum, coverage) => sum + coverage, 0) / 255
  expect(area).toBeCloseTo((Math.PI / 4) * width * height, -1)
})
