import type { Kernels } from '../../pixels/kernels.ts'
import { applyTable } from '../../pixels/passes.ts'
import { clamp, clampedOf, luma, type Raster } from '../../pixels/raster.ts'
import type { EffectStep } from '../picture.ts'

/** What an effect's function is told. `level` is the first of its numbers. */
export type Effect = EffectStep & { level: number; kernels: Kernels }

type Curve = (value: number, channel: number) => number
/** Changes the colour at `at` in place. */
type Shader = (data: Uint8ClampedArray, at: number) => void

/** Maps each channel through a curve from 0..255 to 0..255, `percent` of the way. */
export function applyCurve(kernels: Kernels, raster: Raster, curve: Curve, percent = 100): void {
  const curves = new Uint8ClampedArray(3 * 256).map((_, at) => {
    const value = at & 255
    return value + ((clamp(curve(value, at >> 8), 0, 255) - value) * percent) / 100
  })
  applyTable(kernels, raster, curves.buffer, kernels.call.applyCurves)
}

/** Moves each colour `share` of the way to its product with a 3×3 matrix, given row by row. */
function applyMatrix(kernels: Kernels, raster: Raster, matrix: number[], share: number): void {
  const columns = new Float32Array(12)
  for (let row = 0; row < 3; row++)
    for (let column = 0; column < 3; column++)
      columns[4 * column + row] = share * matrix[3 * row + column] + (row === column ? 1 - share : 0)
  applyTable(kernels, raster, columns.buffer, kernels.call.applyMatrix)
}

export function shade(raster: Raster, shader: Shader): void {
  const data = clampedOf(raster)
  for (let at = 0; at < data.length; at += 4) shader(data, at)
}

export function lumaAt(data: ArrayLike<number>, at: number): number {
  return luma(data[at], data[at + 1], data[at + 2])
}

function highest(data: Uint8ClampedArray, at: number): number {
  return Math.max(data[at], data[at + 1], data[at + 2])
}

export function lumaPlane({ data }: Raster): Float32Array {
  const plane = new Float32Array(data.length / 4)
  for (let at = 0; at < plane.length; at++) plane[at] = lumaAt(data, 4 * at)
  return plane
}

export function chromaAt(data: ArrayLike<number>, at: number): number {
  return Math.max(data[at], data[at + 1], data[at + 2]) - Math.min(data[at], data[at + 1], data[at + 2])
}

const GRAY = [luma(1, 0, 0), luma(0, 1, 0), luma(0, 0, 1)]

export function saturate(kernels: Kernels, raster: Raster, gain: number): void {
  applyMatrix(kernels, raster, [...GRAY, ...GRAY, ...GRAY], 1 - gain)
}

/** Saturates dull colours more than strong ones. */
export function vibrance(raster: Raster, { level: percent }: Effect): void {
  shade(raster, (data, at) => {
    const gray = lumaAt(data, at)
    const factor = 1 + (percent / 100) * (1 - chromaAt(data, at) / 255)
    for (let channel = at; channel < at + 3; channel++) data[channel] = gray + (data[channel] - gray) * factor
  })
}

export function threshold(raster: Raster, { level: percent }: Effect): void {
  shade(raster, (data, at) => data.fill(lumaAt(data, at) > percent * 2.55 + 1e-6 ? 255 : 0, at, at + 3))
}

export function brightenKeepingHue(raster: Raster, { level: percent }: Effect): void {
  shade(raster, (data, at) => {
    const factor = Math.min(1 + percent / 100, 255 / Math.max(1, highest(data, at)))
    for (let channel = at; channel < at + 3; channel++) data[channel] *= factor
  })
}

export function turnHue(raster: Raster, degrees: number): void {
  shade(raster, (data, at) => {
    const [max, chroma] = [highest(data, at), chromaAt(data, at)]
    if (chroma === 0) return
    const top = data[at] === max ? 0 : data[at + 1] === max ? 1 : 2
    const hue = 2 * top + (data[at + ((top + 1) % 3)] - data[at + ((top + 2) % 3)]) / chroma + degrees / 60 + 12
    for (let channel = 0; channel < 3; channel++) {
      const sector = (5 - 2 * channel + hue) % 6
      data[at + channel] = max - chroma * clamp(Math.min(sector, 4 - sector), 0, 1)
    }
  })
}

export function contrastCurve({ levels: [level], modes }: Pick<EffectStep, 'levels' | 'modes'>): Curve {
  if (modes.includes('linear')) return (value) => (value - 127.5) * (level / 100) + 127.5
  if (level === 0) return (value) => value
  const steepness = Math.abs(level) / 10
  const limit = Math.tanh(steepness / 4)
  // Less contrast is the inverse of the curve that gives more.
  return level > 0
    ? (value) => 127.5 + (127.5 * Math.tanh((steepness * (value / 255 - 0.5)) / 2)) / limit
    : (value) => 127.5 + (510 * Math.atanh((value / 127.5 - 1) * limit)) / steepness
}

/** How many visible pixels have each value of `measure`. */
export function histogram({ data }: Raster, measure: (data: Uint8Array, at: number) => number): Uint32Array {
  const counts = new Uint32Array(256)
  for (let at = 0; at < data.length; at += 4) if (data[at + 3] > 0) counts[Math.round(measure(data, at))]++
  return counts
}
