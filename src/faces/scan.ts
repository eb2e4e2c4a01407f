import type { Kernels } from '../pixels/kernels.ts'
import { areaOf, type Box, clip, type Raster, reframe, scaledSize, sharedArea } from '../pixels/raster.ts'
import { resample } from '../pixels/resampler.ts'
import { likeness, rounded, stretched, withMargins } from './boxes.ts'
import { type Candidate, GRAIN, type Network } from './network.ts'

/** Below this, the network's guesses are not worth a second look. */
const LEAST_SCORE = 0.12

/** From this score on, a candidate needs no second look. */
export const SURE = 0.7
/** A candidate is scaled to this width for its second look. */
const BEST_WIDTH = 32

/** `scan` of one picture. */
export type Look = (region: Box, factor: number) => Candidate[]

export const paddedSide = (length: number): number => Math.ceil(length / GRAIN) * GRAIN

/** The candidates in a region of a picture, when that is scaled by `factor`. They are in the picture's own pixels. */
export function scan(network: Network, kernels: Kernels, picture: Raster, region: Box, factor: number): Candidate[] {
  const scaled = scaledSize(picture, factor)
  const [across, down] = [scaled.width / picture.width, scaled.height / picture.height]
  const crop = clip(rounded(stretched(region, across, down)), scaled)
  if (areaOf(crop) === 0) return []
  // The network learnt from pictures between black bars.
  const [width, height] = [paddedSide(crop.width), paddedSide(crop.height)]
  const window = { x: (crop.width - width) >> 1, y: (crop.height - height) >> 1, width, height }
  const input = reframe(resample(kernels, picture, { scaled, crop }), window)
  return network.candidates(input, LEAST_SCORE).map(({ score, ...box }) => {
    const moved = { ...box, x: box.x + window.x + crop.x, y: box.y + window.y + crop.y }
    return { ...stretched(moved, 1 / across, 1 / down), score }
  })
}

/** A pattern that passes for a face at one scale seldom does at another, while a small face gets clearer. */
export function reconsidered(face: Candidate, look: Look): Candidate {
  const again = look(withMargins(face, 0.98), BEST_WIDTH / Math.max(face.width, face.height))
  const second = Math.max(0, ...again.filter((other) => likeness(face, other) > 0.3).map(({ score }) => score))
  return { ...face, score: Math.max((face.score + second) / 2, second - 0.2) }
}

/** One candidate for each face, best first: the weighted mean of those that lie on it, with the best of their scores. */
export function merged(candidates: Candidate[], most: number): Candidate[] {
  const faces: Candidate[] = []
  let rest = candidates.toSorted((a, b) => b.score - a.score)
  while (rest.length > 0 && faces.length < most) {
    const [best] = rest
    const alike = rest.filter((other) => likeness(best, other) > 0.3)
    const weight = alike.reduce((sum, { score }) => sum + score ** 2, 0)
    const mean = (key: keyof Box): number => alike.reduce((sum, box) => sum + box[key] * box.score ** 2, 0) / weight
    faces.push({ x: mean('x'), y: mean('y'), width: mean('width'), height: mean('height'), score: best.score })
    const isApart = (other: Box): boolean => sharedArea(best, other) < 0.3 * Math.min(areaOf(best), areaOf(other))
    rest = rest.filter((other) => !alike.includes(other) && isApart(other))
  }
  return faces
}
