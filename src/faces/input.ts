import { areaOf, type Raster, type Size } from '../pixels/raster.ts'

const MOST_STRETCH = 8

/** Scales a picture to the area of a square of this side, so that a panorama keeps as much detail as any other. */
export function factorFor(size: Size, side: number): number {
  return Math.min(side / Math.sqrt(areaOf(size)), (MOST_STRETCH * side) / Math.max(size.width, size.height))
}

/** What is transparent is gray to the network, whatever colour it hides. Changes the raster in place. */
export function flatten(raster: Raster): Raster {
  const { data } = raster
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3]
    if (alpha === 255) continue
    for (let channel = at; channel < at + 3; channel++) data[channel] = 128 + ((data[channel] - 128) * alpha) / 255
    data[at + 3] = 255
  }
  return raster
}
