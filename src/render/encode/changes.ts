import { type Box, clip, type Size } from '../raster.ts'

/** For each cell of a grid over the picture, row by row: 1 if any of the boxes reaches into it. */
export function touchedCells(picture: Size, boxes: Box[], cell: Size): Uint8Array {
  const columns = Math.ceil(picture.width / cell.width)
  const touched = new Uint8Array(columns * Math.ceil(picture.height / cell.height))
  for (const box of boxes) {
    const { x, y, width, height } = clip(box, picture)
    for (let row = Math.floor(y / cell.height); width * height > 0 && row * cell.height < y + height; row++)
      for (let column = Math.floor(x / cell.width); column * cell.width < x + width; column++)
        touched[row * columns + column] = 1
  }
  return touched
}
