import { channels } from '../../ops/color.ts'
import { clamp, type Raster } from '../../pixels/raster.ts'
import { colorDistance, commonestColor, edgeColor } from '../analysis.ts'
import { chromaAt, type Effect, shade } from './tone.ts'

/** 1 well within the tolerance, falling to 0 at it, so that edges stay smooth. */
function likeness(distance: number, tolerance: number): number {
  return distance === 0 ? 1 : clamp((4 * (tolerance - distance)) / Math.max(tolerance, 1e-6), 0, 1)
}

export function makeTransparent(raster: Raster, { level: tolerance, color }: Effect): void {
  const key = channels(color ?? edgeColor(raster))
  shade(raster, (data, at) => {
    data[at + 3] *= 1 - likeness(colorDistance(data, at, key), tolerance)
  })
}

/** Shifts colours near the old one by the difference to the new one, which keeps their shading. */
export function replaceColor(raster: Raster, { level: tolerance, colors: [to, from] }: Effect): void {
  const { data } = raster
  const hasStrongColor = data.some((_, at) => at % 4 === 0 && data[at + 3] >= 128 && chromaAt(data, at) > 60)
  const old = channels(from ?? commonestColor(raster, (_x, _y, at) => !hasStrongColor || chromaAt(data, at) > 60))
  const target = channels(to)
  shade(raster, (pixels, at) => {
    const share = likeness(colorDistance(pixels, at, old), tolerance / 2)
    for (let channel = 0; channel < 3; channel++) pixels[at + channel] += (target[channel] - old[channel]) * share
  })
}
