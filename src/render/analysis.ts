import { channels, isVivid, toColor, WHITE } from '../ops/color.ts'
import type { AutoBackground, Color } from '../ops/ops.ts'
import { type Box, luma, type Raster } from '../pixels/raster.ts'

/** From 0 for the same colour to 100 for black against white. */
export function colorDistance(data: ArrayLike<number>, at: number, color: ArrayLike<number>): number {
  const red = data[at] - color[0]
  const green = data[at + 1] - color[1]
  const blue = data[at + 2] - color[2]
  return Math.sqrt((red * red + green * green + blue * blue) / 3) / 2.55
}

type Counts = (x: number, y: number, at: number) => boolean

/**
 * The mean of the fullest of 512 colour cells, among opaque pixels that `counts`. Cells that hold over `rivalry`
 * times as many share in it, so that a near tie does not turn on one pixel.
 */
export function commonestColor({ width, height, data }: Raster, counts?: Counts, rivalry = 0.999): Color {
  const cells = Array.from({ length: 512 }, () => new Float64Array(4))
  for (let y = 0, at = 0; y < height; y++)
    for (let x = 0; x < width; x++, at += 4) {
      if (data[at + 3] < 128 || (counts && !counts(x, y, at))) continue
      const cell = cells[((data[at] >> 5) << 6) | ((data[at + 1] >> 5) << 3) | (data[at + 2] >> 5)]
      for (let channel = 0; channel < 3; channel++) cell[channel] += data[at + channel]
      cell[3]++
    }
  const least = rivalry * Math.max(...cells.map((cell) => cell[3]))
  const rivals = cells.filter((cell) => cell[3] > least)
  const weighted = (channel: number): number =>
    rivals.reduce((sum, cell) => sum + (cell[channel] / cell[3]) * (cell[3] - least), 0)
  return rivals.length > 0
    ? toColor(weighted(0) / weighted(3), weighted(1) / weighted(3), weighted(2) / weighted(3))
    : WHITE
}

/** White if it has none. */
export function vividColor(raster: Raster): Color {
  const { data } = raster
  return commonestColor(raster, (_x, _y, at) => isVivid(data[at], data[at + 1], data[at + 2]))
}

export function edgeColor(raster: Raster, rivalry?: number): Color {
  const isEdge: Counts = (x, y) => x === 0 || y === 0 || x === raster.width - 1 || y === raster.height - 1
  return commonestColor(raster, isEdge, rivalry)
}

export function autoBackground(thumbnail: Raster, { auto, contrast, palette = [] }: AutoBackground): Color {
  const color = auto === 'border' ? edgeColor(thumbnail, 0.6) : commonestColor(thumbnail, undefined, 0.6)
  const [red, green, blue] = channels(color)
  const distance = (other: Color): number => colorDistance([red, green, blue], 0, channels(other))
  const nearestFirst = palette.toSorted((a, b) => distance(a) - distance(b))
  if (!contrast) return nearestFirst.at(0) ?? color
  return nearestFirst.at(-1) ?? (luma(red, green, blue) > 127 ? toColor(0, 0, 0) : WHITE)
}

/**
 * The box round what is neither transparent nor like `color` (by default the top-left pixel), in any of the frames that
 * lie one below the other in the raster.
 */
export function findContent({ width, data }: Raster, height: number, tolerance: number, color?: Color): Box {
  const reference = color ? channels(color) : data.slice(0, 4)
  let [left, top, right, bottom] = [width, height, -1, -1]
  for (let y = 0, at = 0; at < data.length; y = (y + 1) % height)
    for (let x = 0; x < width; x++, at += 4) {
      if (data[at + 3] === 0 || (reference[3] > 0 && colorDistance(data, at, reference) <= tolerance)) continue
      left = Math.min(left, x)
      right = Math.max(right, x)
      top = Math.min(top, y)
      bottom = Math.max(bottom, y)
    }
  return right < 0
    ? { x: 0, y: 0, width, height }
    : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 }
}
