import { buildCode, increase } from '../huffman'

/**
 * Stands for a unit of the one colour that the unit before it had: no block has a frequency, and no DC changes. It is a
 * symbol that no DC has.
 */
export const REPEATED_UNIT = 16
const MAX_ENTRY_BITS = 27

const counts = memory.data(1024 * 4, 4)
/** For each table and symbol: the code, shifted to make room for the value bits, `<< 5 | total length`. */
const entries = memory.data(1024 * 4, 4)
const tableCounts = memory.data(257 * 4, 4)
const tableCodes = memory.data(257 * 4, 4)

/** The tokens that a repeated unit stands for. */
const spelledOut = memory.data(12 * 4, 4)

let spelledCount = 0
let pendingBits: u64 = 0
let pendingCount = 0

export function resetTokenCounts(): void {
  memory.fill(counts, 0, 1024 * 4)
}

export function tallyTokens(tokens: usize, count: i32): void {
  for (let at = tokens, end = tokens + (count << 2); at < end; at += 4) increase(counts, load<i32>(at) & 1023, 1)
}

function spellOutRepeats(lumaBlocks: i32): void {
  const repeats = load<i32>(counts + (REPEATED_UNIT << 2))
  store<i32>(counts + (REPEATED_UNIT << 2), 0)
  spelledCount = 2 * (lumaBlocks + 2)
  for (let at = 0; at < spelledCount; at++) {
    const token = ((at < 2 * lumaBlocks ? 0 : 2) + (at & 1)) << 8
    store<i32>(spelledOut + (at << 2), token)
    increase(counts, token, repeats)
  }
}

/** The codes of a repeated unit as one entry, or 0 if they are too long, as they are where such units are rare. */
function joinedEntry(): u32 {
  let code: u32 = 0
  let length: u32 = 0
  for (let at = 0; at < spelledCount; at++) {
    const entry = load<u32>(entries + (load<i32>(spelledOut + (at << 2)) << 2))
    code = (code << (entry & 31)) | (entry >> 5)
    length += entry & 31
  }
  return length <= u32(MAX_ENTRY_BITS) ? (code << 5) | length : 0
}

/** Builds optimal tables for the tallied tokens and writes the body of their DHT segment. Gives its end. */
export function buildJpegTables(lumaBlocks: i32, start: usize): usize {
  spellOutRepeats(lumaBlocks)
  let out = start
  for (let table = 0; table < 4; table++) {
    memory.copy(tableCounts, counts + (table << 10), 1024)
    // A 257th symbol, as rare as any, takes the code of all ones, which JPEG forbids.
    store<i32>(tableCounts, 1, 1024)
    buildCode(tableCounts, 257, 16, tableCodes)
    store<u8>(out, ((table & 1) << 4) | (table >> 1))
    const header = out
    out += 17
    for (let length = 1; length <= 16; length++) {
      const first = out
      for (let symbol = 0; symbol < 256; symbol++) {
        const code = load<i32>(tableCodes + (symbol << 2))
        if ((code & 255) !== length) continue
        store<u8>(out++, symbol)
        store<i32>(
          entries + (table << 10) + (symbol << 2),
          ((code >> 8) << ((symbol & 15) + 5)) | (length + (symbol & 15)),
        )
      }
      store<u8>(header + length, out - first)
    }
  }
  store<u32>(entries + (REPEATED_UNIT << 2), joinedEntry())
  pendingCount = 0
  return out
}

/** Writes the top `count` bytes of a word, with a zero after each 0xff. */
function writeStuffed(start: usize, word: u32, count: i32): usize {
  let out = start
  for (let at = 0; at < count; at++) {
    const byte = (word >> u32(24 - 8 * at)) & 255
    store<u16>(out, byte)
    out += byte === 255 ? 2 : 1
  }
  return out
}

/** Joins the tokens' codes into words, and gives their end. A word is stored at each turn, and kept once it is full. */
function packTokens(tokens: usize, count: i32, start: usize): usize {
  let out = start
  for (let at = tokens, end = tokens + (count << 2); at < end; at += 4) {
    let bits = pendingBits
    let filled = pendingCount
    // With a call in it, this loop would keep its values on the stack.
    for (; at < end; at += 4) {
      const token = load<u32>(at)
      const entry = load<u32>(entries + ((token & 1023) << 2))
      if (entry === 0) break
      bits = (bits << u64(entry & 31)) | u64((entry >> 5) | (token >> 10))
      const total = filled + i32(entry & 31)
      filled = total & 31
      store<u32>(out, u32(bits >> u64(filled)))
      out += usize(total >> 5) << 2
    }
    pendingBits = bits
    pendingCount = filled
    if (at < end) out = packTokens(spelledOut, spelledCount, out)
  }
  return out
}

/** `words` is room for the codes before their bytes are put in order and stuffed. */
export function writeTokens(tokens: usize, count: i32, words: usize, start: usize): usize {
  const end = packTokens(tokens, count, words)
  let out = start
  for (let at = words; at < end; ) {
    const four = v128.load(at)
    if (at + 16 <= end && !v128.any_true(i8x16.eq(four, i8x16.splat(-1)))) {
      v128.store(out, i8x16.swizzle(four, i8x16(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12)))
      at += 16
      out += 16
    } else
      for (const last = min(end, at + 16); at < last; at += 4) out = inline.always(writeStuffed(out, load<u32>(at), 4))
  }
  return out
}

export function finishScan(start: usize): usize {
  const padded = u32(pendingBits << u64(32 - pendingCount)) | (u32.MAX_VALUE >> u32(pendingCount))
  return writeStuffed(start, padded, (pendingCount + 7) >> 3)
}
