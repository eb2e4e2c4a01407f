import { distance, rounded, sumOfLanes, transpose } from '../lanes'
import { COUNT, DECODED, LEVELS, MEANS, SOURCE } from './blocks'

/** A level is rounded up only from this far beyond half way, which saves more in bits than it costs in error. */
const DEAD_ZONE: f32 = 0.08

/** A quantiser has the steps of a block's first row, of which the first is the mean's, and their inverses. */
const STEPS = 0
const INVERSES = 16
/** The squared error below which every level of a block is 0. */
const NEGLIGIBLE = 32
export const QUANTISER_BYTES = 48

/** Four rows of four numbers, between the passes of a transform. */
const rows = memory.data(64, 16)

/** With a `dc` of 0 the mean is left out. */
export function setQuantiser(quantiser: usize, dc: i32, ac: i32): void {
  v128.store(quantiser, i32x4.replace_lane(i32x4.splat(ac), 0, dc), STEPS)
  // The forward transforms leave their results doubled.
  v128.store(quantiser, f32x4.replace_lane(f32x4.splat(0.5 / f32(ac)), 0, dc ? 0.5 / f32(dc) : 0), INVERSES)
  const least = f32(dc ? min(dc, ac) : ac) * (0.5 + DEAD_ZONE)
  store<i32>(quantiser, i32((least * least) / 4), NEGLIGIBLE)
}

/** In four parts. */
export function squaredError(a: v128, b: v128): v128 {
  const errors = inline.always(distance(a, b))
  const low = i16x8.extend_low_i8x16_u(errors)
  const high = i16x8.extend_high_i8x16_u(errors)
  return i32x4.add(i32x4.dot_i16x8_s(low, low), i32x4.dot_i16x8_s(high, high))
}

function storeRows(a: v128, b: v128, c: v128, d: v128): void {
  v128.store(rows, a)
  v128.store(rows, b, 16)
  v128.store(rows, c, 32)
  v128.store(rows, d, 48)
}

function transposed(pixels: v128): v128 {
  return v128.shuffle<u8>(pixels, pixels, 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15)
}

/** Down the columns, in floats: the cosine transform, or with factors of 1 that of Walsh and Hadamard. */
function forward(large: f32, small: f32): void {
  const outerSum = f32x4.add(v128.load(rows), v128.load(rows, 48))
  const outerGap = f32x4.sub(v128.load(rows), v128.load(rows, 48))
  const innerSum = f32x4.add(v128.load(rows, 16), v128.load(rows, 32))
  const innerGap = f32x4.sub(v128.load(rows, 16), v128.load(rows, 32))
  inline.always(
    storeRows(
      f32x4.add(outerSum, innerSum),
      f32x4.add(f32x4.mul(outerGap, f32x4.splat(large)), f32x4.mul(innerGap, f32x4.splat(small))),
      f32x4.sub(outerSum, innerSum),
      f32x4.sub(f32x4.mul(outerGap, f32x4.splat(small)), f32x4.mul(innerGap, f32x4.splat(large))),
    ),
  )
}

function scaled(row: v128, factor: i32): v128 {
  return i32x4.shr_s(i32x4.mul(row, i32x4.splat(factor)), 16)
}

/** Down the columns, in the very integers of a decoder. The factors are those of `forward`, times 65536. */
function inverse(large: i32, small: i32): void {
  const second = v128.load(rows, 16)
  const fourth = v128.load(rows, 48)
  const sum = i32x4.add(v128.load(rows), v128.load(rows, 32))
  const gap = i32x4.sub(v128.load(rows), v128.load(rows, 32))
  const outer = i32x4.add(i32x4.add(second, scaled(second, large - 65536)), scaled(fourth, small))
  const inner = i32x4.sub(scaled(second, small), i32x4.add(fourth, scaled(fourth, large - 65536)))
  inline.always(storeRows(i32x4.add(sum, outer), i32x4.add(gap, inner), i32x4.sub(gap, inner), i32x4.sub(sum, outer)))
}

/** Gives a row's levels, and leaves in its place what a decoder makes of them. */
function quantiseRow(row: usize, steps: v128, inverses: v128): v128 {
  const exact = f32x4.mul(v128.load(row), inverses)
  const lost = f32x4.pmax(f32x4.splat(-DEAD_ZONE), f32x4.pmin(f32x4.splat(DEAD_ZONE), exact))
  const levels = inline.always(rounded(f32x4.sub(exact, lost)))
  v128.store(row, i32x4.mul(levels, steps))
  return levels
}

function quantise(block: usize, quantiser: usize): void {
  const steps = v128.load32_splat(quantiser, STEPS + 4)
  const inverses = v128.load32_splat(quantiser, INVERSES + 4)
  const upper = i16x8.narrow_i32x4_s(
    inline.always(quantiseRow(rows, v128.load(quantiser, STEPS), v128.load(quantiser, INVERSES))),
    inline.always(quantiseRow(rows + 16, steps, inverses)),
  )
  const lower = i16x8.narrow_i32x4_s(
    inline.always(quantiseRow(rows + 32, steps, inverses)),
    inline.always(quantiseRow(rows + 48, steps, inverses)),
  )
  const early = v128.shuffle<i16>(upper, lower, 0, 1, 4, 8, 5, 2, 3, 6)
  const late = v128.shuffle<i16>(upper, lower, 9, 12, 13, 10, 7, 11, 14, 15)
  v128.store(block, early, LEVELS)
  v128.store(block, late, LEVELS + 16)
  store<u8>(block, 32 - clz(i8x16.bitmask(i8x16.ne(i8x16.narrow_i16x8_s(early, late), i8x16.splat(0)))), COUNT)
}

function storeFloats(at: usize, differences: v128): void {
  v128.store(at, f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(differences)))
  v128.store(at, f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(differences)), 16)
}

/** Adds two rows of the inverse transform to their prediction. */
function restored(at: usize, predicted: v128): v128 {
  return i16x8.add(predicted, i16x8.narrow_i32x4_s(i32x4.shr_s(v128.load(at), 3), i32x4.shr_s(v128.load(at, 16), 3)))
}

function codeResidue(block: usize, prediction: v128, quantiser: usize, mean: i32): void {
  // A decoder goes down the columns first and ends on the rows, so the pixels are turned at both ends.
  const source = inline.always(transposed(v128.load(block, SOURCE)))
  const turned = inline.always(transposed(prediction))
  const left = i16x8.extend_low_i8x16_u(turned)
  const right = i16x8.extend_high_i8x16_u(turned)
  inline.always(storeFloats(rows, i16x8.sub(i16x8.extend_low_i8x16_u(source), left)))
  inline.always(storeFloats(rows + 32, i16x8.sub(i16x8.extend_high_i8x16_u(source), right)))
  inline.always(forward(1.306563, 0.541196))
  inline.always(transpose(rows, rows, 16))
  inline.always(forward(1.306563, 0.541196))
  inline.always(quantise(block, quantiser))

  // The 4 reaches every pixel, and rounds it.
  v128.store(rows, i32x4.add(v128.load(rows), i32x4.replace_lane(i32x4.splat(0), 0, mean + 4)))
  inline.always(inverse(85627, 35468))
  inline.always(transpose(rows, rows, 16))
  inline.always(inverse(85627, 35468))
  const pixels = inline.always(i8x16.narrow_i16x8_u(restored(rows, left), restored(rows + 32, right)))
  v128.store(block, inline.always(transposed(pixels)), DECODED)
}

/** Gives a block its levels and its decoded pixels. `mean` is its part of `codeMeans`, or 0. */
export function codeBlock(block: usize, prediction: v128, quantiser: usize, mean: i32): void {
  const shift = (mean + 4) >> 3
  const raised = i8x16.add_sat_u(prediction, i8x16.splat(i8(min(255, max(0, shift)))))
  const shifted = i8x16.sub_sat_u(raised, i8x16.splat(i8(min(255, max(0, -shift)))))
  const error = inline.always(sumOfLanes(squaredError(v128.load(block, SOURCE), shifted)))
  if (error > load<i32>(quantiser, NEGLIGIBLE)) codeResidue(block, prediction, quantiser, mean)
  else {
    store<u8>(block, 0, COUNT)
    v128.store(block, shifted, DECODED)
  }
}

/** Codes the 16 sums at `means`, each of a block's differences from its prediction, and puts their `mean`s there. */
export function codeMeans(means: usize, quantiser: usize): void {
  for (let at: usize = 0; at < 64; at += 16)
    v128.store(rows + at, f32x4.mul(f32x4.convert_i32x4_s(v128.load(means + at)), f32x4.splat(0.5)))
  for (let pass = 0; pass < 2; pass++) {
    inline.always(transpose(rows, rows, 16))
    inline.always(forward(1, 1))
  }
  quantise(MEANS, quantiser)
  v128.store(rows, i32x4.add(v128.load(rows), i32x4(3, 0, 0, 0)))
  for (let pass = 0; pass < 2; pass++) {
    inline.always(inverse(65536, 65536))
    inline.always(transpose(rows, rows, 16))
  }
  for (let at: usize = 0; at < 64; at += 16) v128.store(means + at, i32x4.shr_s(v128.load(rows + at), 3))
}
