import { type Box, clip, pixelsOf, type Raster, type Size } from '../raster.ts'

/** For each cell of a grid, row by row: 1 if `raster` differs there from `backdrop`. Only `touched` is compared. */
export function changedCells(raster: Raster, backdrop: Raster, touched: Box[], cell: Size): Uint8Array {
  const columns = Math.ceil(raster.width / cell.width)
  const changed = new Uint8Array(columns * Math.ceil(raster.height / cell.height))
  const [now, before] = [pixelsOf(raster), pixelsOf(backdrop)]
  for (const box of touched) {
    const { x, y, width, height } = clip(box, raster)
    for (let row = y; row < y + height; row++) {
      const first = Math.floor(row / cell.height) * columns
      const start = row * raster.width
      for (let column = Math.floor(x / cell.width); column * cell.width < x + width; column++) {
        if (changed[first + column]) continue
        const end = start + Math.min(x + width, (column + 1) * cell.width)
        let at = start + Math.max(x, column * cell.width)
        while (at < end && now[at] === before[at]) at++
        if (at < end) changed[first + column] = 1
      }
    }
  }
  return changed
}
