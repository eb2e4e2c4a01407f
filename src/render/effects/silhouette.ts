import { BLACK, channels } from '../../ops/color.ts'
import type { Color } from '../../ops/ops.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import { clamp, packColor, pixelsOf, type Raster, reframe } from '../../pixels/raster.ts'
import { over } from '../paint/blend.ts'
import { distanceTo, fillHoles } from './distance.ts'
import { alphaPlane, blurPlane } from './gaussian.ts'
import type { Effect } from './tone.ts'

const SHADOW_GRAY = '#808080ff'

/**
 * A shadow's blur, and how far it reaches. The default adds 8 px, as on Cloudinary. Cards want softer ones, and presets
 * copied from the gallery are laid out round them, so a translucent colour gives those.
 */
export function shadowBlur(level: number, color: Color = SHADOW_GRAY): { sigma: number; reach: number } {
  const isSoft = channels(color)[3] < 255
  const sigma = level / (isSoft ? 5 : 20)
  return { sigma, reach: Math.ceil((isSoft ? 3 : 2) * sigma) }
}

export const outlineSigma = (level: number): number => level / 20

function paintBeneath(raster: Raster, coverage: Float32Array | Uint8Array, color: Color): void {
  const pixels = pixelsOf(raster)
  const packed = packColor(color)
  for (let at = 0; at < pixels.length; at++)
    pixels[at] = over(pixels[at], (packed & 0xffffff) | (Math.round((coverage[at] * (packed >>> 24)) / 255) << 24))
}

function cast(kernels: Kernels, raster: Raster, x: number, y: number, sigma: number, color: Color): void {
  const coverage = alphaPlane(reframe(raster, { x: -x, y: -y, width: raster.width, height: raster.height }))
  blurPlane(kernels, coverage, raster, sigma)
  paintBeneath(raster, coverage, color)
}

export function shadow(raster: Raster, { level, color = SHADOW_GRAY, x = 0, y = 0, density, kernels }: Effect): void {
  cast(kernels, raster, x, y, shadowBlur(level, color).sigma * density, color)
}

/** Its length and softness go with the picture's size. */
export function dropShadow(raster: Raster, { levels, kernels }: Effect): void {
  const [azimuth, elevation] = levels.map((degrees) => (degrees * Math.PI) / 180)
  const side = Math.min(raster.width, raster.height)
  const length = 0.06 * side * Math.cos(elevation)
  const [x, y] = [Math.round(-length * Math.sin(azimuth)), Math.round(length * Math.cos(azimuth))]
  cast(kernels, raster, x, y, side * (0.002 + 0.0004 * levels[2]), '#00000080')
}

export function opacityThreshold({ data }: Raster, { level: percent }: Effect): void {
  for (let at = 3; at < data.length; at += 4) data[at] = 100 * data[at] >= 255 * percent ? 255 : 0
}

export function outline(raster: Raster, { levels, modes: [mode], color = BLACK, density, kernels }: Effect): void {
  const { width, height, data } = raster
  const [reach, sigma] = [levels[0] * density, outlineSigma(levels[1]) * density]
  const shape = new Uint8Array(width * height).map((_, at) => Number(data[at * 4 + 3] >= 128))
  const fills = mode === 'fill' || mode === 'inner_fill'
  if (fills) fillHoles(shape, raster)
  const band = (distances: Float32Array): Float32Array => {
    for (let at = 0; at < distances.length; at++) distances[at] = 255 * clamp(reach + 1 - distances[at], 0, 1)
    blurPlane(kernels, distances, raster, sigma)
    return distances
  }

  if (mode !== 'outer' && mode !== 'fill') {
    // Beyond the canvas counts as clear.
    const toEdge = (at: number, x = at % width, y = (at - x) / width): number =>
      Math.min(x + 1, y + 1, width - x, height - y)
    const distances = distanceTo(shape, 0, raster)
    for (let at = 0; at < distances.length; at++) distances[at] = Math.min(distances[at], toEdge(at))
    const coverage = band(distances)
    const pixels = pixelsOf(raster)
    const packed = packColor(color)
    for (let at = 0; at < pixels.length; at++) {
      const ink = (packed & 0xffffff) | (Math.round((coverage[at] * (packed >>> 24)) / 255) << 24)
      pixels[at] = (over(ink, pixels[at] | 0xff000000) & 0xffffff) | (pixels[at] & 0xff000000)
    }
  }
  if (mode === 'inner') return
  const beneath = mode === 'inner_fill' ? shape.map((inside) => 255 * inside) : band(distanceTo(shape, 1, raster))
  paintBeneath(raster, beneath, color)
}
