// From a coded macroblock to tokens. A path is the way down one of VP8's trees: up to seven tokens that count their
// places from 0, and in the last lane their number.
import { EMPTY, fixedToken, MODES } from './bits'
import { BLUE, blockAt, COUNT, DOWN, LEVELS, LUMA, MEANS, MODE, RED, RIGHT } from './blocks'
import { BLOCK_MODES, DC, HORIZONTAL, TRUE_MOTION, VERTICAL } from './predict'

// biome-ignore format: a path a row
export const MODE_PATHS = memory.data<u16>([
  0, 0, 0, 0, 0, 0, 0, 1,
  1, 2, 0, 0, 0, 0, 0, 2,
  1, 3, 4, 0, 0, 0, 0, 3,
  1, 3, 5, 6, 8, 0, 0, 5,
  1, 3, 5, 7, 12, 0, 0, 5,
  1, 3, 5, 6, 9, 10, 0, 6,
  1, 3, 5, 6, 9, 11, 0, 6,
  1, 3, 5, 7, 13, 14, 0, 6,
  1, 3, 5, 7, 13, 15, 16, 7,
  1, 3, 5, 7, 13, 15, 17, 7,
], 16)

/** For levels of 0 to 4, and then for each category of larger ones. */
// biome-ignore format: a path a row
const LEVEL_PATHS = memory.data<u16>([
  2, 0, 0, 0, 0, 0, 0, 1,
  3, 4, 0, 0, 0, 0, 0, 2,
  3, 5, 6, 8, 0, 0, 0, 4,
  3, 5, 6, 9, 10, 0, 0, 5,
  3, 5, 6, 9, 11, 0, 0, 5,
  3, 5, 7, 12, 14, 0, 0, 5,
  3, 5, 7, 12, 15, 0, 0, 5,
  3, 5, 7, 13, 16, 18, 0, 6,
  3, 5, 7, 13, 16, 19, 0, 6,
  3, 5, 7, 13, 17, 20, 0, 6,
  3, 5, 7, 13, 17, 21, 0, 6,
], 16)
/** Levels from this one on fall in categories, which are numbered from 0. */
const LEAST_LARGE = 5
const LAST_CATEGORY = 5
/** The probabilities of each category's extra bits, one category after another. */
// biome-ignore format: a category a row
const EXTRA_PROBABILITIES = memory.data<u8>([
  159,
  165, 145,
  173, 148, 140,
  176, 155, 140, 135,
  180, 157, 141, 134, 130,
  254, 254, 243, 230, 196, 177, 153, 140, 133, 130, 129,
])
/** By rank in zigzag order. */
const BANDS = memory.data<u8>([0, 1, 2, 3, 6, 4, 5, 6, 6, 6, 6, 6, 6, 6, 6, 7, 0])

/** The kinds of block, each of which has probabilities of its own. */
const WITHOUT_MEAN = 0
const OF_MEANS = 1
const CHROMA = 2
const WITH_MEAN = 3

function putPath(path: usize, base: i32, out: usize): usize {
  v128.store(out, i16x8.add(v128.load(path), i16x8.splat(i16(base))))
  return out + 2 * load<u16>(path, 14)
}

function put(token: i32, out: usize): usize {
  store<u16>(out, token)
  return out + 2
}

/** A category begins at 3 more than a power of 2. */
function putLarge(size: i32, base: i32, start: usize): usize {
  const category = min(LAST_CATEGORY, 30 - clz(size - 3))
  const extra = size - 3 - (2 << category)
  let out = inline.always(putPath(LEVEL_PATHS + 16 * (LEAST_LARGE + category), base, start))
  let at = EXTRA_PROBABILITIES + ((category * (category + 1)) >> 1)
  for (let bit = category === LAST_CATEGORY ? 10 : category; bit >= 0; bit--)
    out = inline.always(put(fixedToken(load<u8>(at++), (extra >> bit) & 1), out))
  return out
}

function baseOf(kind: i32, rank: i32, context: i32): i32 {
  return 22 * (3 * (8 * kind + load<u8>(BANDS + rank)) + context)
}

function putBlock(block: usize, kind: i32, start: usize): usize {
  const count = i32(load<u8>(block, COUNT))
  let rank = i32(kind === WITHOUT_MEAN)
  const neighbours = i32(load<u8>(block - DOWN, COUNT) > 0) + i32(load<u8>(block - RIGHT, COUNT) > 0)
  let base = inline.always(baseOf(kind, rank, neighbours))
  let out = start
  // A 0 has no sign, and after it the block cannot end. Both tokens are written all the same, and then written over.
  for (let kept: usize = 2; rank < count; ) {
    const level = i32(load<i16>(block + 2 * rank, LEVELS))
    const size = abs(level)
    store<u16>(out, base + 1)
    out += kept
    out = size < LEAST_LARGE ? inline.always(putPath(LEVEL_PATHS + 16 * size, base, out)) : putLarge(size, base, out)
    kept = 2 * usize(size > 0)
    store<u16>(out, fixedToken(128, level >>> 31))
    out += kept
    base = inline.always(baseOf(kind, ++rank, i32(size > 0) + i32(size > 1)))
  }
  return rank < 16 ? inline.always(put(base, out)) : out
}

function putPlane(plane: usize, side: i32, kind: i32, start: usize): usize {
  let out = start
  for (let y = 0; y < side; y++)
    for (let x = 0; x < side; x++) out = inline.always(putBlock(blockAt(plane, x, y), kind, out))
  return out
}

function hasLevels(plane: usize, side: i32): bool {
  let counts = 0
  for (let y = 0; y < side; y++) for (let x = 0; x < side; x++) counts |= load<u8>(blockAt(plane, x, y), COUNT)
  return counts > 0
}

/** `isWhole`: its luma is predicted as one. An empty macroblock has no tokens. */
export function putCoefficients(isWhole: bool, start: usize): usize {
  if (!((isWhole && hasLevels(MEANS, 1)) || hasLevels(LUMA, 4) || hasLevels(BLUE, 2) || hasLevels(RED, 2))) return start
  let out = isWhole ? putPlane(MEANS, 1, OF_MEANS, start) : start
  out = putPlane(LUMA, 4, isWhole ? WITHOUT_MEAN : WITH_MEAN, out)
  return putPlane(RED, 2, CHROMA, putPlane(BLUE, 2, CHROMA, out))
}

/** Which of the sets of probabilities a block's mode has. */
export function modeContext(block: usize): i32 {
  return BLOCK_MODES * load<u8>(block - DOWN, MODE) + load<u8>(block - RIGHT, MODE)
}

export function putModes(isEmpty: bool, isWhole: bool, chroma: i32, start: usize): usize {
  let out = put(fixedToken(145, i32(isWhole)), put(2 * EMPTY + i32(isEmpty), start))
  if (isWhole) {
    const mode = i32(load<u8>(LUMA, MODE))
    const usesLeft = mode === HORIZONTAL || mode === TRUE_MOTION
    out = put(fixedToken(156, i32(usesLeft)), out)
    out = put(usesLeft ? fixedToken(128, i32(mode === TRUE_MOTION)) : fixedToken(163, i32(mode === VERTICAL)), out)
  } else
    for (let at = 0; at < 16; at++) {
      const block = blockAt(LUMA, at & 3, at >> 2)
      out = inline.always(putPath(MODE_PATHS + 16 * load<u8>(block, MODE), 2 * (MODES + 9 * modeContext(block)), out))
    }
  out = put(fixedToken(142, i32(chroma !== DC)), out)
  if (chroma === DC) return out
  out = put(fixedToken(114, i32(chroma !== VERTICAL)), out)
  return chroma === VERTICAL ? out : put(fixedToken(183, i32(chroma === TRUE_MOTION)), out)
}
