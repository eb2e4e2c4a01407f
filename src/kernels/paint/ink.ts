import { sixteenAlphas } from './alpha'
import { blend } from './composite'

/** The eye cannot tell 33 shades of an edge from 256, and a PNG of them is smaller. */
export function shade(alphas: v128, aliased: bool): v128 {
  if (aliased) return i8x16.ge_u(alphas, i8x16.splat(i8(128)))
  const nearest = v128.and(i8x16.add_sat_u(alphas, i8x16.splat(4)), i8x16.splat(~7))
  return v128.or(nearest, i8x16.ge_u(alphas, i8x16.splat(i8(252))))
}

/** Writes the coverage of drawn pixels, in rows that are padded with zeros to a multiple of 16. */
export function takeCoverage(pixels: usize, width: i32, rows: i32, aliased: bool, start: usize): void {
  let out = start
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < width; column += 16, out += 16)
      v128.store(out, shade(sixteenAlphas(pixels + usize((row * width + column) << 2)), aliased))
    memory.fill(out - (-width & 15), 0, -width & 15)
  }
}

/** Adds a glyph's coverage, whose rows are padded to a multiple of 16, to a mask. */
export function addCoverage(glyph: usize, glyphStride: i32, rows: i32, mask: usize, maskStride: i32): void {
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < glyphStride; column += 16) {
      const at = mask + usize(row * maskStride + column)
      v128.store(at, i8x16.add_sat_u(v128.load(at), v128.load(glyph + usize(row * glyphStride + column))))
    }
}

/** Four pixels, by the first four bytes of `coverage`. */
function inkFour(coverage: v128, ink: v128, pixels: usize): void {
  const doubled = v128.shuffle<u8>(coverage, coverage, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7)
  const alphas = v128.shuffle<u16>(doubled, doubled, 0, 0, 1, 1, 2, 2, 3, 3)
  const four = v128.load(pixels)
  const low = blend(i16x8.extend_low_i8x16_u(four), ink, i16x8.extend_low_i8x16_u(alphas))
  const high = blend(i16x8.extend_high_i8x16_u(four), ink, i16x8.extend_high_i8x16_u(alphas))
  v128.store(pixels, i8x16.narrow_i16x8_u(low, high))
}

/** It is quicker to blend all than to find those that have ink, since no such branch can be predicted. */
function inkSixteen(coverage: v128, ink: v128, pixels: usize): void {
  inline.always(inkFour(coverage, ink, pixels))
  inline.always(inkFour(v128.shuffle<u32>(coverage, coverage, 1, 1, 1, 1), ink, pixels + 16))
  inline.always(inkFour(v128.shuffle<u32>(coverage, coverage, 2, 2, 2, 2), ink, pixels + 32))
  inline.always(inkFour(v128.shuffle<u32>(coverage, coverage, 3, 3, 3, 3), ink, pixels + 48))
}

function firstLanes(count: i32): v128 {
  return i8x16.lt_s(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(i8(count)))
}

/** Paints an opaque colour through a mask onto opaque pixels. */
export function inkRows(
  mask: usize,
  maskStride: i32,
  width: i32,
  rows: i32,
  color: i32,
  pixels: usize,
  stride: i32,
): void {
  const ink = i16x8.extend_low_i8x16_u(i32x4.splat(color))
  for (let row = 0; row < rows; row++) {
    const from = mask + usize(row * maskStride)
    const to = pixels + usize(row * stride)
    for (let at = 0; at < width; at += 16) {
      let coverage = v128.load(from + at)
      if (at + 16 > width) coverage = v128.and(coverage, firstLanes(width - at))
      if (v128.any_true(coverage)) inline.always(inkSixteen(coverage, ink, to + (at << 2)))
    }
  }
}
