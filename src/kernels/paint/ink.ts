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

/** Four pixels, by four bytes of coverage. */
function inkFour(coverage: u32, ink: v128, pixels: usize): void {
  const alphas = i8x16.swizzle(i32x4.splat(coverage), i8x16(0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3))
  const four = v128.load(pixels)
  const low = blend(i16x8.extend_low_i8x16_u(four), ink, i16x8.extend_low_i8x16_u(alphas))
  const high = blend(i16x8.extend_high_i8x16_u(four), ink, i16x8.extend_high_i8x16_u(alphas))
  v128.store(pixels, i8x16.narrow_i16x8_u(low, high))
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
      // A bit for each of 16 pixels that has ink and lies in the row.
      const covered = i8x16.bitmask(i8x16.ne(v128.load(from + at), i8x16.splat(0)))
      for (let left = covered & ((1 << min(16, width - at)) - 1); left !== 0; left &= ~15 << (ctz(left) & 12)) {
        const x = at + (ctz(left) & 12)
        const inside = u32.MAX_VALUE >> u32(8 * max(0, x + 4 - width))
        inline.always(inkFour(load<u32>(from + x) & inside, ink, to + (x << 2)))
      }
    }
  }
}
