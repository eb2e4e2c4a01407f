// Chooses how a macroblock is predicted, by the error of each prediction, and codes what is left.
import { sumOfLanes } from '../lanes'
import { BLUE, blockAt, DOWN, LUMA, MODE, RED, RIGHT, SOURCE } from './blocks'
import { costOf, FINER_CHROMA } from './header'
import {
  BLOCK_MODES,
  DC,
  fromAbove,
  fromLeft,
  HORIZONTAL,
  predictBlock,
  sumOf,
  TRUE_MOTION,
  trueMotion,
  VERTICAL,
} from './predict'
import { AC_STEPS, DC_STEPS, MODE_PROBABILITIES } from './tables'
import { MODE_PATHS, modeContext } from './tokens'
import { codeBlock, codeMeans, QUANTISER_BYTES, setQuantiser, squaredError } from './transform'

/** The squared error that a bit is worth, and that which 16 modes must save to be worth it, in squared steps. */
const BIT_ERROR: f32 = 0.1
const APART_ERROR: f32 = 4

const forBlocks = memory.data(QUANTISER_BYTES, 16)
const forDetail = memory.data(QUANTISER_BYTES, 16)
const forMeans = memory.data(QUANTISER_BYTES, 16)
const forChroma = memory.data(QUANTISER_BYTES, 16)
/** Of each mode in each context, as squared error. */
const modeCosts = memory.data(100 * BLOCK_MODES * 4, 4)
/** For each block of a plane, or of both colours, its prediction by each of the four modes. */
const wholePredictions = memory.data(16 * 64, 16)
const blockPredictions = memory.data(BLOCK_MODES * 16, 16)
const errors = memory.data(4 * 16, 16)
const means = memory.data(64, 16)

let costsIndex = -1
let apartError = 0

function setModeCosts(bitError: f32): void {
  for (let at = 0; at < 100 * BLOCK_MODES; at++) {
    const path = MODE_PATHS + 16 * (at % BLOCK_MODES)
    let bits: f32 = 0
    for (let step: usize = 0; step < load<u16>(path, 14); step++) {
      const token = i32(load<u16>(path + 2 * step))
      bits += costOf(load<u8>(MODE_PROBABILITIES + 9 * (at / BLOCK_MODES) + (token >> 1)), ~token & 1, token & 1)
    }
    store<i32>(modeCosts + 4 * at, i32(bits * bitError))
  }
}

export function useIndex(index: i32): void {
  const dc = i32(load<u16>(DC_STEPS + 2 * index))
  const ac = i32(load<u16>(AC_STEPS + 2 * index))
  setQuantiser(forBlocks, dc, ac)
  setQuantiser(forDetail, 0, ac)
  setQuantiser(forMeans, 2 * dc, max(8, (ac * 155) / 100))
  setQuantiser(forChroma, min(132, i32(load<u16>(DC_STEPS + 2 * max(0, index - FINER_CHROMA)))), ac)
  apartError = i32(APART_ERROR * f32(ac * ac))
  if (index !== costsIndex) setModeCosts(BIT_ERROR * f32(ac * ac))
  costsIndex = index
}

/** Of the edges that lie inside the picture. */
function edgeMean(plane: usize, side: i32, hasAbove: bool, hasLeft: bool): i32 {
  let sums = i32x4.splat(0)
  for (let at = 0; at < side; at++) {
    if (hasAbove) sums = i32x4.add(sums, inline.always(sumOf(fromAbove(blockAt(plane, at, 0) - DOWN))))
    if (hasLeft) sums = i32x4.add(sums, inline.always(sumOf(fromLeft(blockAt(plane, 0, at) - RIGHT))))
  }
  const count = 16 * side * (i32(hasAbove) + i32(hasLeft))
  return count > 0 ? (inline.always(sumOfLanes(sums)) + (count >> 1)) >> ctz(count) : 128
}

function tryMode(mode: i32, prediction: v128, block: usize, out: usize): void {
  v128.store(out + 16 * mode, prediction)
  const error = inline.always(squaredError(v128.load(block, SOURCE), prediction))
  v128.store(errors + 16 * mode, i32x4.add(v128.load(errors + 16 * mode), error))
}

/** Predicts a plane as one in each of four ways, and adds to their `errors`. */
function predictPlane(plane: usize, side: i32, hasAbove: bool, hasLeft: bool, start: usize): void {
  const mean = i8x16.splat(i8(edgeMean(plane, side, hasAbove, hasLeft)))
  let out = start
  for (let y = 0; y < side; y++) {
    const left = inline.always(fromLeft(blockAt(plane, 0, y) - RIGHT))
    for (let x = 0; x < side; x++, out += 64) {
      const block = blockAt(plane, x, y)
      const above = inline.always(fromAbove(blockAt(plane, x, 0) - DOWN))
      inline.always(tryMode(DC, mean, block, out))
      inline.always(tryMode(TRUE_MOTION, trueMotion(above, left, plane - DOWN - RIGHT), block, out))
      inline.always(tryMode(VERTICAL, above, block, out))
      inline.always(tryMode(HORIZONTAL, left, block, out))
    }
  }
}

/** The least of the `errors` `<< 2 | its mode`. It clears them. */
function takeBest(): i32 {
  let best = i32.MAX_VALUE
  for (let mode = 0; mode < 4; mode++) {
    best = min(best, (inline.always(sumOfLanes(v128.load(errors + 16 * mode))) << 2) | mode)
    v128.store(errors + 16 * mode, i32x4.splat(0))
  }
  return best
}

/** Codes each block of luma by a mode of its own. It gives up, with false, once their errors pass `limit`. */
function codeApart(limit: i32): bool {
  let total = apartError
  for (let at = 0; at < 16 && total < limit; at++) {
    const block = blockAt(LUMA, at & 3, at >> 2)
    const source = v128.load(block, SOURCE)
    const costs = modeCosts + 4 * BLOCK_MODES * inline.always(modeContext(block))
    inline.always(predictBlock(block, blockPredictions))
    let best = i32.MAX_VALUE
    for (let mode = 0; mode < BLOCK_MODES; mode++) {
      const error = inline.always(sumOfLanes(squaredError(source, v128.load(blockPredictions + 16 * mode))))
      best = min(best, ((error + load<i32>(costs + 4 * mode)) << 4) | mode)
    }
    total += best >> 4
    store<u8>(block, best & 15, MODE)
    inline.always(codeBlock(block, v128.load(blockPredictions + 16 * (best & 15)), forBlocks, 0))
  }
  return total < limit
}

function codeWhole(mode: i32): void {
  const predictions = wholePredictions + 16 * mode
  for (let at = 0; at < 16; at++) {
    const source = v128.load(blockAt(LUMA, at & 3, at >> 2), SOURCE)
    const sums = inline.always(i32x4.sub(sumOf(source), sumOf(v128.load(predictions + 64 * at))))
    store<i32>(means + 4 * at, inline.always(sumOfLanes(sums)))
  }
  codeMeans(means, forMeans)
  for (let at = 0; at < 16; at++) {
    const block = blockAt(LUMA, at & 3, at >> 2)
    store<u8>(block, mode, MODE)
    inline.always(codeBlock(block, v128.load(predictions + 64 * at), forDetail, load<i32>(means + 4 * at)))
  }
}

/** True if it is predicted as one. */
export function codeLuma(hasAbove: bool, hasLeft: bool): bool {
  predictPlane(LUMA, 4, hasAbove, hasLeft, wholePredictions)
  const best = takeBest()
  if (codeApart(best >> 2)) return false
  codeWhole(best & 3)
  return true
}

/** Gives the mode, which both colours share. */
export function codeChroma(hasAbove: bool, hasLeft: bool): i32 {
  predictPlane(BLUE, 2, hasAbove, hasLeft, wholePredictions)
  predictPlane(RED, 2, hasAbove, hasLeft, wholePredictions + 4 * 64)
  const mode = takeBest() & 3
  for (let at = 0; at < 8; at++) {
    const block = blockAt(at < 4 ? BLUE : RED, at & 1, (at >> 1) & 1)
    inline.always(codeBlock(block, v128.load(wholePredictions + 64 * at + 16 * mode), forChroma, 0))
  }
  return mode
}
