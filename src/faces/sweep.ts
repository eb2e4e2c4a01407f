// The search for faces that are to be hidden. It reads a picture a tile at a time, and then again at half the size,
// a quarter and so on.
// A crop has its own search, since it needs only the large faces.
import { areaOf, type Box, type Size, scaledSize, sharedArea } from '../pixels/raster.ts'
import { stretched } from './boxes.ts'
import { factorFor } from './input.ts'
import type { Candidate } from './network.ts'
import { type Look, merged, paddedSide, reconsidered, SURE } from './scan.ts'

/** The network holds 18 MB for a tile of this side. */
const TILE_SIDE = 448
/** The network needs about 24 pixels for a face. One too large to be whole in any tile has that at the next size. */
const OVERLAP = 48
/** A picture smaller than a square of this side is enlarged towards it, by at most so much. */
const [LEAST_SIDE, MOST_ENLARGEMENT] = [512, 2]
/** At the area of this square, even a face that fills the picture is small enough for the network. */
const LAST_SIDE = 104
/** Second looks are rationed, so that a picture's cost is known beforehand. */
const SECOND_LOOKS = { each: 2, more: 16 }
/** From this score on, a candidate is hidden to be safe. */
const POSSIBLE = 0.3

interface Tile {
  /** In the picture's own pixels. */
  region: Box
  factor: number
  /** Those that the network reads. */
  pixels: number
}

/** Equal stretches that cover a length and overlap. */
function spans(length: number): { start: number; length: number }[] {
  if (length <= TILE_SIDE) return [{ start: 0, length }]
  const count = Math.ceil((length - OVERLAP) / (TILE_SIDE - OVERLAP))
  const side = paddedSide((length - OVERLAP) / count + OVERLAP)
  return Array.from({ length: count }, (_, at) => ({
    start: Math.round((at * (length - side)) / (count - 1)),
    length: side,
  }))
}

function factorsFor(size: Size): number[] {
  let factor = Math.max(1, Math.min(MOST_ENLARGEMENT, factorFor(size, LEAST_SIDE)))
  const factors = [factor]
  while (factor > factorFor(size, LAST_SIDE)) {
    factor /= 2
    factors.push(factor)
  }
  return factors
}

function tilesOf(size: Size): Tile[] {
  return factorsFor(size).flatMap((factor) => {
    const { width, height } = scaledSize(size, factor)
    return spans(height).flatMap((row) =>
      spans(width).map((column) => {
        const box = { x: column.start, y: row.start, width: column.length, height: row.length }
        const pixels = paddedSide(box.width) * paddedSide(box.height)
        return { region: stretched(box, size.width / width, size.height / height), factor, pixels }
      }),
    )
  })
}

/** How many pixels the network reads in the tiles of a picture of this size. */
export function sweptPixels(size: Size): number {
  return tilesOf(size).reduce((sum, { pixels }) => sum + pixels, 0)
}

/** Only a face that lies mostly inside another is hidden with it. A small find must not stand in for a large one. */
const isCovered = (face: Box, others: Box[]): boolean =>
  others.some((other) => sharedArea(face, other) > 0.6 * areaOf(face))

const bestFirst = (candidates: Candidate[]): Candidate[] => candidates.toSorted((a, b) => b.score - a.score)

/**
 * The faces and possible faces in a picture, in its pixels.
 *
 * Of 25 heads pasted at 431 random places on mosaics of 2 to 12 MP, it hid 97 of 114 at 24 pixels wide, 101 of 113 at
 * 28 to 32, 95 of 106 at 40 to 50 and 89 of 98 at 70 to 100, and five patches that were no face. Four heads made 41 of
 * the 49 misses: two in profile, one tilted and one at the edge of its photograph.
 */
export async function sweep(size: Size, look: Look): Promise<Candidate[]> {
  const tiles = tilesOf(size)
  const candidates: Candidate[] = []
  for (const { region, factor } of tiles) {
    candidates.push(...merged(look(region, factor), Infinity))
    // A photograph takes seconds, and the thread may be a server's.
    await new Promise((resolve) => setTimeout(resolve))
  }

  const faces: Candidate[] = []
  let looksLeft = SECOND_LOOKS.each * tiles.length + SECOND_LOOKS.more
  for (const candidate of bestFirst(candidates)) {
    if (isCovered(candidate, faces)) continue
    const face = candidate.score < SURE && looksLeft-- > 0 ? reconsidered(candidate, look) : candidate
    if (face.score >= POSSIBLE) faces.push(face)
  }
  return faces
}
