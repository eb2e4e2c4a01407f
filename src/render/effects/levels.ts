import { clamp, type Raster } from '../../pixels/raster.ts'
import { blurPlane } from './gaussian.ts'
import { applyCurve, type Effect, histogram, lumaAt, lumaPlane, shade } from './tone.ts'

/** The share of pixels at each end that may be clipped, so that a few specks do not set the range. */
const OUTLIERS = 0.005

function stretch(counts: Uint32Array): (value: number) => number {
  const spare = counts.reduce((sum, count) => sum + count, 0) * OUTLIERS
  let [low, high] = [0, 255]
  for (let seen = counts[low]; seen <= spare && low < 255; ) seen += counts[++low]
  for (let seen = counts[high]; seen <= spare && high > 0; ) seen += counts[--high]
  return (value) => (high > low ? clamp(((value - low) * 255) / (high - low), 0, 255) : value)
}

/** The gamma that takes the mean, after `curve`, to mid-gray. */
function gammaToMiddle(counts: Uint32Array, curve: (value: number) => number): number {
  const total = counts.reduce((sum, count) => sum + count, 0) || 1
  const mean = counts.reduce((sum, count, value) => sum + count * curve(value), 0) / total
  return clamp(Math.log(0.5) / Math.log(clamp(mean / 255, 0.01, 0.99)), 0.33, 3)
}

export function autoContrast(raster: Raster, { level: percent, kernels }: Effect): void {
  applyCurve(kernels, raster, stretch(histogram(raster, lumaAt)), percent)
}

export function autoColor(raster: Raster, { level: percent, kernels }: Effect): void {
  const curves = [0, 1, 2].map((channel) => stretch(histogram(raster, (data, at) => data[at + channel])))
  applyCurve(kernels, raster, (value, channel) => curves[channel](value), percent)
}

export function autoBrightness(raster: Raster, { level: percent, kernels }: Effect): void {
  const gamma = gammaToMiddle(histogram(raster, lumaAt), (value) => value)
  applyCurve(kernels, raster, (value) => 255 * (value / 255) ** gamma, percent)
}

/** Indoor pictures tend to be dim, so more of their brightness error is corrected. */
export function improve(raster: Raster, { level: percent, modes, kernels }: Effect): void {
  const counts = histogram(raster, lumaAt)
  const stretched = stretch(counts)
  const gamma = gammaToMiddle(counts, stretched) ** (modes.includes('indoor') ? 0.6 : 0.3)
  applyCurve(kernels, raster, (value) => 255 * (stretched(value) / 255) ** gamma, percent)
}

/** Each pixel is lifted by how dark its surroundings are, so contrast within a shadow is kept. */
export function fillLight(raster: Raster, { levels: [percent, bias], kernels }: Effect): void {
  const surroundings = lumaPlane(raster)
  blurPlane(kernels, surroundings, raster, Math.max(raster.width, raster.height) / 40)
  const strength = 1.8 * (1 + bias / 100) * (percent / 100)
  shade(raster, (data, at) => {
    const darkness = 1 - surroundings[at >> 2] / 255
    const lift = strength * darkness * darkness * darkness
    const gain = (1 + lift) / (1 + (lift * lumaAt(data, at)) / 255)
    for (let channel = at; channel < at + 3; channel++) data[channel] *= gain
  })
}
