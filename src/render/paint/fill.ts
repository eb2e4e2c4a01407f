import { channels } from '../../url/color.ts'
import type { Fill, Gradient } from '../../url/ops.ts'
import { createRaster, packColor, pixelsOf, type Raster, type Size } from '../raster.ts'
import { over, withAlphaScaled } from './blend.ts'

const RAMP_STEPS = 1024

/** Colours are mixed premultiplied, as in CSS, so a fade to transparent does not turn gray. */
function ramp({ colors }: Gradient): Int32Array {
  const stops = colors.map(channels)
  return Int32Array.from({ length: RAMP_STEPS + 1 }, (_, step) => {
    const position = (step / RAMP_STEPS) * (stops.length - 1)
    const index = Math.min(stops.length - 2, Math.floor(position))
    const [from, to] = [stops[index], stops[index + 1]]
    const [near, far] = [from[3] * (index + 1 - position), to[3] * (position - index)]
    const channel = (at: number): number => Math.round((from[at] * near + to[at] * far) / (near + far))
    return channel(0) | (channel(1) << 8) | (channel(2) << 16) | (Math.round(near + far) << 24)
  })
}

export function paintFill(size: Size, fill: Fill): Raster {
  const raster = createRaster(size)
  const pixels = pixelsOf(raster)
  if (typeof fill === 'string') {
    pixels.fill(packColor(fill))
    return raster
  }
  // As in CSS: 0 degrees points up, and the line is just long enough to reach the corners.
  const { width, height } = size
  const [across, down] = [Math.sin((fill.angle * Math.PI) / 180), -Math.cos((fill.angle * Math.PI) / 180)]
  const scale = RAMP_STEPS / (Math.abs(width * across) + Math.abs(height * down))
  const colors = ramp(fill)
  for (let y = 0, at = 0; y < height; y++) {
    const start = ((0.5 - width / 2) * across + (y + 0.5 - height / 2) * down) * scale + RAMP_STEPS / 2 + 0.5
    for (let x = 0; x < width; x++) pixels[at++] = colors[(start + x * across * scale) | 0]
  }
  return raster
}

export function fillBeneath(raster: Raster, fill: Fill): void {
  const pixels = pixelsOf(raster)
  const beneath = typeof fill === 'string' ? undefined : pixelsOf(paintFill(raster, fill))
  const solid = typeof fill === 'string' ? packColor(fill) : 0
  for (let at = 0; at < pixels.length; at++) pixels[at] = over(pixels[at], beneath ? beneath[at] : solid)
}

export function fade(raster: Raster, percent: number): void {
  const pixels = pixelsOf(raster)
  for (let at = 0; at < pixels.length; at++) pixels[at] = withAlphaScaled(pixels[at], percent / 100)
}
