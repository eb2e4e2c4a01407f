// One macroblock as a grid of 4×4 blocks, each of which is one vector. Above and to the left of each plane lie the
// blocks of its neighbours, so that every block finds its own at the same distances.

/** A block's pixels as a decoder will have them. */
export const DECODED = 0
/** How many of its levels are written: up to the last that is not 0. */
export const COUNT = 16
export const MODE = 17
/** The bytes of a block that its neighbours need. */
export const SHARED = 32
export const SOURCE = 32
/** Its quantised coefficients, in zigzag order. */
export const LEVELS = 48

export const RIGHT: usize = 80
export const DOWN: usize = 14 * RIGHT

const grid = memory.data(5 * 14 * 80, 16)

/** The first block of each plane. Luma also has a column to its right. */
export const LUMA = grid + DOWN + RIGHT
export const BLUE = LUMA + 6 * RIGHT
export const RED = BLUE + 3 * RIGHT
/** The one block that holds the means of the 16 of luma, where these are predicted together. */
export const MEANS = RED + 3 * RIGHT

export function blockAt(plane: usize, x: i32, y: i32): usize {
  return plane + usize(x) * RIGHT + usize(y) * DOWN
}
