// Effects that leave areas of flat colour.

import type { Kernels } from '../../pixels/kernels.ts'
import { clamp, type Raster } from '../../pixels/raster.ts'
import { colorDistance } from '../analysis.ts'
import { blurPlane, blurRaster } from './gaussian.ts'
import { type Effect, lumaAt, lumaPlane, saturate, shade } from './tone.ts'

const [SAMPLES, ROUNDS] = [2000, 8]

function nearestIn(palette: number[][], data: ArrayLike<number>, at: number): number {
  let [nearest, least] = [0, Infinity]
  for (let index = 0; index < palette.length; index++) {
    const distance = colorDistance(data, at, palette[index])
    if (distance >= least) continue
    nearest = index
    least = distance
  }
  return nearest
}

/** By k-means, from colours that are evenly spread in order of brightness. */
function paletteOf({ data }: Raster, count: number): number[][] {
  const pixels = data.length / 4
  // Steps of the golden ratio fall into no pattern of rows or columns.
  const samples = Array.from({ length: SAMPLES }, (_, index) => 4 * Math.floor(((index * 0.618034) % 1) * pixels))
    .filter((at) => data[at + 3] >= 128)
    .sort((a, b) => lumaAt(data, a) - lumaAt(data, b))
  const mean = (places: number[]): number[] =>
    [0, 1, 2].map((channel) => places.reduce((sum, at) => sum + data[at + channel], 0) / places.length)
  let palette = Array.from({ length: Math.min(count, samples.length) }, (_, index) =>
    mean([samples[Math.floor(((index + 0.5) * samples.length) / Math.max(count, index + 1))]]),
  )
  for (let round = 0; round < ROUNDS; round++) {
    const clusters = palette.map((): number[] => [])
    for (const at of samples) clusters[nearestIn(palette, data, at)].push(at)
    // A colour that nothing chose moves to the sample that is served worst.
    const error = (at: number): number => colorDistance(data, at, palette[nearestIn(palette, data, at)])
    const worst = clusters.some(({ length }) => length === 0) ? samples.map(error) : []
    const spare = samples[worst.indexOf(Math.max(...worst))]
    palette = clusters.map((cluster) => mean(cluster.length > 0 ? cluster : [spare]))
  }
  return palette
}

export function vectorize(raster: Raster, { levels: [count, detail], density, kernels }: Effect): void {
  const longer = Math.max(raster.width, raster.height)
  const resolved = Math.max(4, detail <= 1 ? (detail * longer) / density : detail)
  blurRaster(kernels, raster, Math.max(0.5, (0.7 * longer) / resolved))
  const palette = paletteOf(raster, Math.round(count))
  if (palette.length === 0) return
  // The choice for each colour of 6 bits a channel, plus one.
  const choices = new Uint8Array(1 << 18)
  shade(raster, (data, at) => {
    const key = ((data[at] >> 2) << 12) | ((data[at + 1] >> 2) << 6) | (data[at + 2] >> 2)
    choices[key] ||= 1 + nearestIn(palette, data, at)
    const color = palette[choices[key] - 1]
    for (let channel = 0; channel < 3; channel++) data[at + channel] = color[channel]
    data[at + 3] = data[at + 3] >= 128 ? 255 : 0
  })
}

/** How much darker each pixel is than its surroundings, which is most on the dark side of an edge. */
function edgesOf(kernels: Kernels, raster: Raster, sigma: number): Float32Array {
  const near = lumaPlane(raster)
  const far = near.slice()
  blurPlane(kernels, near, raster, sigma)
  blurPlane(kernels, far, raster, 1.8 * sigma)
  for (let at = 0; at < far.length; at++) far[at] -= near[at]
  return far
}

export function cartoonify(raster: Raster, { level: strength, levels, modes, density, kernels }: Effect): void {
  const reduction = levels[1] / 100
  const edges = edgesOf(kernels, raster, (0.5 + strength / 125) * density)
  const isInkOnly = modes.includes('bw')
  const band = isInkOnly ? 255 : 16 + 56 * reduction
  blurRaster(kernels, raster, 1.5 * density)
  saturate(kernels, raster, isInkOnly ? 0 : 1 + 0.6 * reduction)
  shade(raster, (data, at) => {
    const value = lumaAt(data, at)
    // In black and white only the deepest shadows are filled in.
    const flat = isInkOnly ? 255 * Number(value > 50) : band * Math.round(value / band)
    const paper = 1 - clamp(((edges[at >> 2] - 3) * strength) / 200, 0, 1)
    for (let channel = at; channel < at + 3; channel++) data[channel] = (data[channel] + flat - value) * paper
  })
}
