// VP8's arithmetic coder. A token is a bit to write, and above it the place of its probability in `probabilities`.

export const COEFFICIENT_PROBABILITIES = 4 * 8 * 3 * 11
/** That a macroblock has no coefficients at all. It is fitted to the picture, as those before it are. */
export const EMPTY = COEFFICIENT_PROBABILITIES
export const MODES = EMPTY + 1
/** From here on a place holds its own distance from here. */
export const FIXED = MODES + 900
export const PLACES = FIXED + 256

export const probabilities = memory.data(PLACES)
const single = memory.data(2, 2)

let out: usize = 0
let range: u32 = 0
/** The low end of the range: 8 bits, `pending` more above them, and a carry. */
let low: u64 = 0
let pending: u32 = 0

export function startPartition(start: usize): void {
  out = start
  range = 255
  low = 0
  pending = 0
}

/** Writes four bytes, and a carry into those before them. */
function putWord(word: u64): void {
  for (let at = out - 1, carry = u32(word >> 32); carry !== 0; at--) {
    carry += load<u8>(at)
    store<u8>(at, carry)
    carry >>= 8
  }
  store<u32>(out, bswap<u32>(u32(word)))
  out += 4
}

export function writeBits(tokens: usize, count: i32): void {
  let width = range
  let bottom = low
  let held = pending
  for (let at = tokens, end = tokens + (count << 1); at < end; at += 2) {
    const token = u32(load<u16>(at))
    const split = 1 + (((width - 1) * load<u8>(probabilities + (token >> 1))) >> 8)
    // A branch on the bit could not be predicted.
    const ones = 0 - (token & 1)
    const taken = split + ((width - 2 * split) & ones)
    const shift = clz(taken) - 24
    width = taken << shift
    bottom = (bottom + (split & ones)) << shift
    held += shift
    if (held < 32) continue
    held -= 32
    inline.always(putWord(bottom >> (held + 8)))
    bottom &= (u64(1) << (held + 8)) - 1
  }
  range = width
  low = bottom
  pending = held
}

export function fixedToken(probability: i32, bit: i32): i32 {
  return 2 * (FIXED + probability) + bit
}

export function putBit(probability: i32, bit: i32): void {
  store<u16>(single, fixedToken(probability, bit))
  writeBits(single, 1)
}

export function putNumber(value: i32, bits: i32): void {
  for (let bit = bits - 1; bit >= 0; bit--) putBit(128, (value >> bit) & 1)
}

export function finishPartition(): usize {
  putNumber(0, 32)
  putWord((low << (32 - pending)) >> 8)
  return out
}
