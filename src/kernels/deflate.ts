import { buildCode, increase } from './huffman'
import { findMatches, THREE_LITERALS } from './matches'

const LITERALS = 286
const DISTANCES = 30
const END_OF_BLOCK = 256
const SAMPLED_BYTES: usize = 2 ** 15
const LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15])

/** Literal and length symbols, then distance symbols. */
const counts = memory.data((LITERALS + DISTANCES) * 4, 4)
const codes = memory.data((LITERALS + DISTANCES) * 4, 4)
const headerCounts = memory.data(19 * 4, 4)
const headerCodes = memory.data(19 * 4, 4)
const headerTokens = memory.data((LITERALS + DISTANCES) * 4, 4)
const merged = memory.data((256 + 259) * 4, 4)

let out: usize = 0
let pending: u64 = 0
let filled: u64 = 0

function put(value: i32, count: i32): void {
  pending |= u64(value) << filled
  filled += count
  store<u64>(out, pending)
  out += usize(filled >> 3)
  pending >>= filled & 56
  filled &= 7
}

function putSymbol(table: usize, symbol: i32): void {
  const entry = load<i32>(table + (symbol << 2))
  put(entry >> 8, entry & 255)
}

/** Deflate wants complete codes, and sends them from their lowest bit. */
function buildReversed(from: usize, symbols: i32, limit: i32, to: usize): void {
  for (let symbol = 0; symbol < 2; symbol++) if (load<i32>(from + (symbol << 2)) === 0) increase(from, symbol, 1)
  buildCode(from, symbols, limit, to)
  for (let at = to; at < to + (symbols << 2); at += 4) {
    const entry = load<i32>(at)
    let reversed = 0
    for (let bit = 0; bit < (entry & 255); bit++) reversed = (reversed << 1) | ((entry >> (8 + bit)) & 1)
    store<i32>(at, (reversed << 8) | (entry & 255))
  }
}

function lengthExtraBits(length: i32): i32 {
  return length === 258 ? 0 : max(0, 29 - clz(length - 3))
}

function lengthSymbol(length: i32): i32 {
  const extra = lengthExtraBits(length)
  return length === 258 ? 285 : 257 + 4 * extra + ((length - 3) >> extra)
}

function distanceExtraBits(distance: i32): i32 {
  return 30 - clz(max(2, distance - 1))
}

function distanceSymbol(distance: i32): i32 {
  const extra = distanceExtraBits(distance)
  return LITERALS + 2 * extra + (max(0, distance - 1) >> extra)
}

function putHeader(): void {
  memory.fill(headerCounts, 0, 19 * 4)
  let end = headerTokens
  for (let symbol = 0; symbol < LITERALS + DISTANCES; end += 4) {
    const length = i32(load<u8>(codes + (symbol << 2)))
    let run = 1
    while (
      symbol + run < LITERALS + DISTANCES &&
      run < (length === 0 ? 138 : 6) &&
      i32(load<u8>(codes + ((symbol + run) << 2))) === length
    )
      run++
    const repeats = symbol > 0 && i32(load<u8>(codes + ((symbol - 1) << 2))) === length
    const kind = run < 3 ? length : length === 0 ? (run < 11 ? 17 : 18) : repeats ? 16 : length
    store<i32>(end, ((run - (kind === 18 ? 11 : 3)) << 8) | kind)
    increase(headerCounts, kind, 1)
    symbol += kind < 16 ? 1 : run
  }
  buildReversed(headerCounts, 19, 7, headerCodes)
  // Not final, dynamic codes, and every alphabet in full.
  put(0b100 | ((LITERALS - 257) << 3) | ((DISTANCES - 1) << 8) | (15 << 13), 17)
  for (let at = 0; at < 19; at++) put(load<u8>(headerCodes + (i32(load<u8>(LENGTH_ORDER + at)) << 2)), 3)
  for (let at = headerTokens; at < end; at += 4) {
    const kind = i32(load<u8>(at))
    putSymbol(headerCodes, kind)
    if (kind >= 16) put(load<i32>(at) >> 8, kind === 18 ? 7 : kind - 14)
  }
}

/** Noise is alike throughout, so of a long stretch one byte in five is counted, and any other is taken to be rare. */
function countBytes(start: usize, end: usize): void {
  const isLong = end - start > SAMPLED_BYTES
  for (let byte = 0; isLong && byte < 256; byte++) increase(counts, byte, 1)
  // Five has no factor in common with the bytes of a pixel, so each channel has its share.
  for (let at = start; at < end; at += isLong ? 5 : 1) increase(counts, load<u8>(at), 1)
}

/** The codes of three bytes, of up to 15 bits each, `<< 8 | their length`. */
function threeCodes(at: usize): u64 {
  const first = u64(load<u32>(codes + (usize(load<u8>(at)) << 2)))
  const second = u64(load<u32>(codes + (usize(load<u8>(at, 1)) << 2)))
  const third = u64(load<u32>(codes + (usize(load<u8>(at, 2)) << 2)))
  const bits = (first >> 8) | (((second >> 8) | ((third >> 8) << (second & 63))) << (first & 63))
  return (bits << 8) | ((first + second + third) & 255)
}

function putBytes(start: usize, end: usize): void {
  let to = out
  let bits = pending
  let count = filled
  let at = start
  for (; at + 3 <= end; at += 3) {
    const three = inline.always(threeCodes(at))
    bits |= (three >> 8) << count
    count += three & 255
    store<u64>(to, bits)
    to += usize(count >> 3)
    bits >>= count & 56
    count &= 7
  }
  out = to
  pending = bits
  filled = count
  for (; at < end; at++) putSymbol(codes, load<u8>(at))
}

function countTokens(start: usize, end: usize): void {
  memory.fill(merged, 0, (256 + 259) * 4)
  for (let at = start; at < end; at += 4) {
    if (load<u8>(at, 3) === THREE_LITERALS) {
      increase(merged, load<u8>(at), 1)
      increase(merged, load<u8>(at, 1), 1)
      increase(merged, load<u8>(at, 2), 1)
      continue
    }
    const distance = i32(load<u16>(at, 2))
    increase(merged, i32(load<u16>(at)) + select(256, 0, distance), 1)
    increase(counts, distanceSymbol(distance), i32(distance !== 0))
  }
  memory.copy(counts, merged, 256 * 4)
  for (let length = 3; length <= 258; length++)
    increase(counts, lengthSymbol(length), load<i32>(merged + ((256 + length) << 2)))
}

/** For each literal, and each length from 256 on: its code and extra bits `<< 8 | their count`. */
function mergeExtraBits(): void {
  memory.copy(merged, codes, 256 * 4)
  for (let length = 3; length <= 258; length++) {
    const entry = load<i32>(codes + (lengthSymbol(length) << 2))
    const extra = lengthExtraBits(length)
    store<i32>(
      merged + ((256 + length) << 2),
      entry + (((length - 3) & ((1 << extra) - 1)) << ((entry & 255) + 8)) + extra,
    )
  }
}

/** As `threeCodes`, for a match or one literal. A branch between those two could not be predicted. */
function tokenCodes(at: usize): u64 {
  const distance = i32(load<u16>(at, 2))
  const head = u64(load<u32>(merged + ((i32(load<u16>(at)) + select(256, 0, distance)) << 2)))
  const extra = distanceExtraBits(distance)
  const code = load<u32>(codes + (distanceSymbol(distance) << 2))
  const tail = select<u64>(
    u64(code) + (u64((distance - 1) & ((1 << extra) - 1)) << u64((code & 255) + 8)) + u64(extra),
    0,
    distance,
  )
  return (((head >> 8) | ((tail >> 8) << (head & 63))) << 8) | ((head + tail) & 255)
}

function putTokens(start: usize, end: usize): void {
  mergeExtraBits()
  let to = out
  let bits = pending
  let count = filled
  for (let at = start; at < end; at += 4) {
    const token = inline.always(load<u8>(at, 3) === THREE_LITERALS ? threeCodes(at) : tokenCodes(at))
    bits |= (token >> 8) << count
    count += token & 255
    store<u64>(to, bits)
    to += usize(count >> 3)
    bits >>= count & 56
    count &= 7
  }
  out = to
  pending = bits
  filled = count
}

/**
 * One deflate block that is not final and ends on a byte boundary. Matches may refer to the first
 * `skipped` bytes, which are not written. With `tokens` 0 it looks for none, and `skipped` must be 0.
 */
export function deflate(
  start: usize,
  skipped: i32,
  length: i32,
  pixel: i32,
  row: i32,
  tokens: usize,
  destination: usize,
): usize {
  out = destination
  pending = 0
  filled = 0
  memory.fill(counts, 0, (LITERALS + DISTANCES) * 4)
  const tokensEnd: usize = tokens === 0 ? 0 : findMatches(start, skipped, length, pixel, row, tokens)
  if (tokens === 0) countBytes(start, start + length)
  else countTokens(tokens, tokensEnd)
  increase(counts, END_OF_BLOCK, 1)
  buildReversed(counts, LITERALS, 15, codes)
  buildReversed(counts + LITERALS * 4, DISTANCES, 15, codes + LITERALS * 4)

  putHeader()
  if (tokens === 0) putBytes(start, start + length)
  else putTokens(tokens, tokensEnd)
  putSymbol(codes, END_OF_BLOCK)
  // An empty stored block brings the stream to a byte boundary.
  put(0, 3)
  put(0, i32(-filled & 7))
  store<u32>(out, 0xffff0000)
  return out + 4
}
