import { average } from '../lanes'
import { DECODED, DOWN, RIGHT } from './blocks'

/** The modes that a block and a whole plane share. A block has six more, of slanting edges. */
export const DC = 0
export const TRUE_MOTION = 1
export const VERTICAL = 2
export const HORIZONTAL = 3
export const BLOCK_MODES = 10

/**
 * For each of a block's modes from VERTICAL on, the place on its edge from which each pixel is taken. Below 16 it is
 * the weighted mean of three there, and from 16 on the mean of two.
 */
// biome-ignore format: a mode a row
const DIRECTIONS = memory.data<u8>([
  6, 7, 8, 9, 6, 7, 8, 9, 6, 7, 8, 9, 6, 7, 8, 9,
  4, 4, 4, 4, 3, 3, 3, 3, 2, 2, 2, 2, 1, 1, 1, 1,
  7, 8, 9, 10, 8, 9, 10, 11, 9, 10, 11, 12, 10, 11, 12, 13,
  5, 6, 7, 8, 4, 5, 6, 7, 3, 4, 5, 6, 2, 3, 4, 5,
  21, 22, 23, 24, 5, 6, 7, 8, 4, 21, 22, 23, 3, 5, 6, 7,
  22, 23, 24, 25, 7, 8, 9, 10, 23, 24, 25, 11, 8, 9, 10, 12,
  20, 5, 6, 7, 19, 4, 20, 5, 18, 3, 19, 4, 17, 2, 18, 3,
  19, 3, 18, 2, 18, 2, 17, 1, 17, 1, 16, 16, 16, 16, 16, 16,
], 16)

/** The last row of a block, four times. */
export function fromAbove(above: usize): v128 {
  return v128.load32_splat(above, DECODED + 12)
}

/** The last column of a block, four times. */
export function fromLeft(left: usize): v128 {
  const pixels = v128.load(left, DECODED)
  return v128.shuffle<u8>(pixels, pixels, 3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15)
}

/** The row above, moved by as much as the left column differs from the last pixel of the block `corner`. */
export function trueMotion(above: v128, left: v128, corner: usize): v128 {
  const start = v128.load8_splat(corner, DECODED + 15)
  return i8x16.sub_sat_u(i8x16.add_sat_u(above, i8x16.sub_sat_u(left, start)), i8x16.sub_sat_u(start, left))
}

/** In four parts. */
export function sumOf(pixels: v128): v128 {
  return i32x4.extadd_pairwise_i16x8_s(i16x8.extadd_pairwise_i8x16_u(pixels))
}

/** The pixels up a block's left side, round its corner and along the two blocks above. The ends are doubled. */
function edgeOf(block: usize): v128 {
  const corner = block - DOWN - RIGHT
  // biome-ignore format: the places of one shuffle
  const side = v128.shuffle<u8>(
    v128.load(block - RIGHT, DECODED),
    v128.load(corner, DECODED),
    15, 15, 11, 7, 3, 31, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
  )
  const top = v128.shuffle<i32>(v128.load(block - DOWN, DECODED), v128.load(block - DOWN + RIGHT, DECODED), 3, 7, 3, 7)
  return v128.shuffle<u8>(side, top, 0, 1, 2, 3, 4, 5, 16, 17, 18, 19, 20, 21, 22, 23, 23, 23)
}

/** Writes a block's prediction by each of its modes. */
export function predictBlock(block: usize, out: usize): void {
  const above = inline.always(fromAbove(block - DOWN))
  const left = inline.always(fromLeft(block - RIGHT))
  const sums = inline.always(sumOf(v128.shuffle<u8>(above, left, 0, 1, 2, 3, 16, 20, 24, 28, 0, 0, 0, 0, 0, 0, 0, 0)))
  v128.store(out, i8x16.splat(i8((i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1) + 4) >> 3)), 16 * DC)
  v128.store(out, inline.always(trueMotion(above, left, block - DOWN - RIGHT)), 16 * TRUE_MOTION)

  const edge = inline.always(edgeOf(block))
  const before = v128.shuffle<u8>(edge, edge, 15, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14)
  const after = v128.shuffle<u8>(edge, edge, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 0)
  const ofThree = i8x16.avgr_u(edge, inline.always(average(before, after)))
  const ofTwo = i8x16.avgr_u(edge, after)
  for (let mode = VERTICAL; mode < BLOCK_MODES; mode++) {
    const places = v128.load(DIRECTIONS + 16 * (mode - VERTICAL))
    const others = i8x16.swizzle(ofTwo, i8x16.sub(places, i8x16.splat(16)))
    v128.store(out + 16 * mode, v128.or(i8x16.swizzle(ofThree, places), others))
  }
}
