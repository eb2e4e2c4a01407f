import { addProduct, storeBytes } from '../lanes'

/** Bytes from one frequency of a basis to the next: room for 32 floats. */
const WAVE: usize = 128
/** For each vertical frequency of a block, four columns of its samples. */
const partial = memory.data(8 * 16, 16)

/** The coefficients of the four lowest frequencies on both axes. */
const LOW: u64 = 0x0f0f0f0f

/** A bit for each coefficient that is not zero. */
function presentIn(block: usize): u64 {
  let present: u64 = 0
  for (let row: usize = 0; row < 8; row++)
    present |= u64(i16x8.bitmask(i16x8.ne(v128.load(block + (row << 4)), i16x8.splat(0)))) << u64(row << 3)
  return present
}

/** Sums a block's waves along four columns into `partial`. Gives how many vertical frequencies are in use. */
function sumAcross(block: usize, present: u64, steps: usize, basis: usize): usize {
  for (let row: usize = 0; row < 8; row++) v128.store(partial + (row << 4), f32x4.splat(0))
  let row: usize = 0
  for (let rest = present; rest !== 0; rest &= rest - 1) {
    const at = usize(ctz(rest))
    const amplitude = f32x4.splat(f32(load<i16>(block + (at << 1))) * load<f32>(steps + (at << 2)))
    row = at >> 3
    const sum = partial + (row << 4)
    v128.store(sum, f32x4.add(v128.load(sum), f32x4.mul(amplitude, v128.load(basis + (at & 7) * WAVE))))
  }
  return row + 1
}

/** One row of `sumAcross`, from its first four coefficients. */
function sumLowRow(block: usize, steps: usize, row: usize, basis: usize): v128 {
  const four = f32x4.mul(f32x4.convert_i32x4_s(v128.load16x4_s(block + (row << 4))), v128.load(steps + (row << 5)))
  let sum = f32x4.mul(v128.shuffle<f32>(four, four, 0, 0, 0, 0), v128.load(basis))
  sum = addProduct(sum, v128.shuffle<f32>(four, four, 1, 1, 1, 1), v128.load(basis, WAVE))
  sum = addProduct(sum, v128.shuffle<f32>(four, four, 2, 2, 2, 2), v128.load(basis, 2 * WAVE))
  return addProduct(sum, v128.shuffle<f32>(four, four, 3, 3, 3, 3), v128.load(basis, 3 * WAVE))
}

/** Four columns of a block that has only `LOW`. Summing its zeros too costs less than the branches that skip them. */
function invertLow(
  block: usize,
  steps: usize,
  across: usize,
  down: usize,
  height: usize,
  out: usize,
  stride: usize,
): void {
  const first = inline.always(sumLowRow(block, steps, 0, across))
  const second = inline.always(sumLowRow(block, steps, 1, across))
  const third = inline.always(sumLowRow(block, steps, 2, across))
  const fourth = inline.always(sumLowRow(block, steps, 3, across))
  const middle = f32x4.splat(128)
  for (let y: usize = 0; y < height; y++) {
    const waves = down + (y << 2)
    let sum = addProduct(middle, first, v128.load32_splat(waves))
    sum = addProduct(sum, second, v128.load32_splat(waves, WAVE))
    sum = addProduct(sum, third, v128.load32_splat(waves, 2 * WAVE))
    inline.always(storeBytes(out + y * stride, addProduct(sum, fourth, v128.load32_splat(waves, 3 * WAVE))))
  }
}

/**
 * The inverse transform of a row of blocks, each to `width` by `height` samples. The bases say what each frequency
 * adds to each sample, so the same loop reduces, and enlarges halved colour. Up to 3 bytes past a row are overwritten.
 */
export function invertBlocks(
  blocks: usize,
  count: i32,
  steps: usize,
  across: usize,
  width: usize,
  down: usize,
  height: usize,
  out: usize,
  stride: usize,
): void {
  // Frequencies that the samples are too few for are left out.
  let kept: u64 = 0
  for (let row: u64 = 0; row < min<u64>(8, height); row++) kept |= ((u64(1) << min<u64>(8, width)) - 1) << (row << 3)
  for (let index: usize = 0; index < usize(count); index++) {
    const block = blocks + (index << 7)
    const present = kept === LOW ? LOW : presentIn(block) & kept
    const isLow = (kept & LOW) === LOW && (present & ~LOW) === 0
    for (let x: usize = 0; x < width; x += 4) {
      if (isLow) {
        invertLow(block, steps, across + (x << 2), down, height, out + index * width + x, stride)
        continue
      }
      const rows = sumAcross(block, present, steps, across + (x << 2))
      for (let y: usize = 0; y < height; y++) {
        let sum = f32x4.splat(128)
        for (let row: usize = 0; row < rows; row++)
          sum = addProduct(sum, v128.load(partial + (row << 4)), v128.load32_splat(down + row * WAVE + (y << 2)))
        storeBytes(out + y * stride + index * width + x, sum)
      }
    }
  }
}

/** Eight samples of colour, about zero and times 16. */
function loadChroma(at: usize): v128 {
  return i16x8.shl(i16x8.sub(v128.load8x8_u(at), i16x8.splat(128)), 4)
}

/** `factor` is below 1. */
function times(values: v128, factor: f64): v128 {
  return i16x8.q15mulr_sat_s(values, i16x8.splat(i16(factor * 32768 + 0.5)))
}

function storeSum(at: usize, luma: v128, sixteenths: v128): void {
  const sum = i16x8.add(luma, i16x8.shr_s(i16x8.add(sixteenths, i16x8.splat(8)), 4))
  v128.store64_lane(at, i8x16.narrow_i16x8_u(sum, sum), 0)
}

/** Turns rows of Y, Cb and Cr into rows of red, green and blue, in place. */
export function fromYCbCr(first: usize, second: usize, third: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count); at += 8) {
    const y = v128.load8x8_u(first + at)
    const cb = loadChroma(second + at)
    const cr = loadChroma(third + at)
    storeSum(first + at, y, i16x8.add(cr, times(cr, 0.402)))
    storeSum(second + at, y, i16x8.neg(i16x8.add(times(cb, 0.344136), times(cr, 0.714136))))
    storeSum(third + at, y, i16x8.add(cb, times(cb, 0.772)))
  }
}

function pairsOf(low: usize, high: usize): v128 {
  return v128.or(v128.load8x8_u(low), i16x8.shl(v128.load8x8_u(high), 8))
}

/** Makes pixels of four rows of samples, and flips the bits that are set in `flipped`. */
export function interleave(a: usize, b: usize, c: usize, d: usize, count: i32, flipped: u32, out: usize): void {
  const flips = i32x4.splat(flipped)
  for (let at: usize = 0; at < usize(count); at += 8) {
    const low = pairsOf(a + at, b + at)
    const high = pairsOf(c + at, d + at)
    v128.store(out + (at << 2), v128.xor(v128.shuffle<i16>(low, high, 0, 8, 1, 9, 2, 10, 3, 11), flips))
    v128.store(out + (at << 2), v128.xor(v128.shuffle<i16>(low, high, 4, 12, 5, 13, 6, 14, 7, 15), flips), 16)
  }
}
