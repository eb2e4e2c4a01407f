import { average } from './lanes'
import { NONE, paeth, SUB } from './png-filter'

const UP = 2
const AVERAGE = 3

/** Undoes a row's filter. A pixel has `step` bytes; what is written beyond one is put right by the next. */
export function unfilterRow(filter: i32, row: usize, above: usize, length: i32, step: i32, out: usize): void {
  if (filter === NONE) memory.copy(out, row, length)
  else if (filter === UP)
    for (let at = 0; at < length; at += 16) v128.store(out + at, i8x16.add(v128.load(row + at), v128.load(above + at)))
  else {
    let left = i32x4.splat(0)
    let corner = left
    for (let at = 0; at < length; at += step) {
      const upper = v128.load64_zero(above + at)
      if (filter === AVERAGE) left = inline.always(average(left, upper))
      else if (filter !== SUB) left = inline.always(paeth(left, upper, corner))
      left = i8x16.add(left, v128.load64_zero(row + at))
      v128.store64_lane(out + at, left, 0)
      corner = upper
    }
  }
}

/** Makes opaque pixels of red, green and blue. */
export function addAlpha(samples: usize, count: i32, out: usize): void {
  const order = i8x16(0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11, -1)
  const opaque = i32x4.splat(0xff << 24)
  for (let at = 0; at < count; at += 4)
    v128.store(out + 4 * at, v128.or(i8x16.swizzle(v128.load(samples + 3 * at), order), opaque))
}
