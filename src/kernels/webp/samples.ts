import { BLUE, blockAt, LUMA, RED, SOURCE } from './blocks'

/** BT.601 in video range, as pairs for red and blue, and for green and alpha. Constants would be built in each turn. */
const FACTORS = memory.data<i16>([8414, 3208, 16519, 0, -4857, 14392, -9535, 0, 14392, -2341, -12051, 0])
const OFFSETS = memory.data<i32>([33 << 14, 257 << 16, 0x00ff00ff])

function weighted(redBlue: v128, green: v128, factors: usize, offset: usize): v128 {
  const ofRedBlue = i32x4.dot_i16x8_s(redBlue, v128.load32_splat(factors))
  const ofGreen = i32x4.dot_i16x8_s(green, v128.load32_splat(factors, 4))
  return i32x4.add(i32x4.add(ofRedBlue, ofGreen), v128.load32_splat(offset))
}

function redBlueAt(pixels: usize): v128 {
  return v128.and(v128.load(pixels), v128.load32_splat(OFFSETS, 8))
}

function greenAt(pixels: usize): v128 {
  return i16x8.shr_u(v128.load(pixels), 8)
}

function lumaAt(at: usize): v128 {
  return inline.always(i32x4.shr_s(weighted(redBlueAt(at), greenAt(at), FACTORS, OFFSETS), 15))
}

function pairSums(left: v128, right: v128): v128 {
  return i16x8.add(v128.shuffle<i32>(left, right, 0, 2, 4, 6), v128.shuffle<i32>(left, right, 1, 3, 5, 7))
}

/** Two rows of eight pixels give a row of a block in each plane of colour. */
function storeChroma(upper: usize, lower: usize, blue: usize): void {
  const redBlue = inline.always(
    pairSums(i16x8.add(redBlueAt(upper), redBlueAt(lower)), i16x8.add(redBlueAt(upper + 16), redBlueAt(lower + 16))),
  )
  const green = inline.always(
    pairSums(i16x8.add(greenAt(upper), greenAt(lower)), i16x8.add(greenAt(upper + 16), greenAt(lower + 16))),
  )
  const both = i16x8.narrow_i32x4_s(
    i32x4.shr_s(inline.always(weighted(redBlue, green, FACTORS + 8, OFFSETS + 4)), 17),
    i32x4.shr_s(inline.always(weighted(redBlue, green, FACTORS + 16, OFFSETS + 4)), 17),
  )
  const bytes = i8x16.narrow_i16x8_u(both, both)
  v128.store32_lane(blue, bytes, 0)
  v128.store32_lane(blue + RED - BLUE, bytes, 1)
}

/** Makes 16×16 pixels the source of the blocks. */
export function convert(pixels: usize, stride: usize): void {
  for (let block = 0; block < 16; block++) {
    const at = pixels + usize(block >> 2) * 4 * stride + usize(block & 3) * 16
    const upper = inline.always(i16x8.narrow_i32x4_s(lumaAt(at), lumaAt(at + stride)))
    const lower = inline.always(i16x8.narrow_i32x4_s(lumaAt(at + 2 * stride), lumaAt(at + 3 * stride)))
    v128.store(blockAt(LUMA, block & 3, block >> 2), i8x16.narrow_i16x8_u(upper, lower), SOURCE)
  }
  for (let row = 0; row < 8; row++)
    for (let x = 0; x < 2; x++) {
      const upper = pixels + usize(row) * 2 * stride + usize(x) * 32
      inline.always(storeChroma(upper, upper + stride, blockAt(BLUE, x, row >> 2) + SOURCE + 4 * (row & 3)))
    }
}
