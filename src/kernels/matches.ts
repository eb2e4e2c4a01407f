const WINDOW = 32768
const HASH_BITS = 12
const GOLDEN: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15
const MAX_MATCH = 258
/** A run of so many pixels is so cheap to write that no other match is tried. */
const LONG_RUN = 40
/** Of skipped rows only the start is hashed: a shifted row is found there, and then followed. */
const PRIMED_BYTES = 600

/** In a token's top byte, where no distance reaches: its other three are literals. */
export const THREE_LITERALS = 255

/** The latest position, plus one, of each pixel and of each stretch of eight. */
const singles = memory.data(4 << HASH_BITS, 4)
const stretches = memory.data(4 << HASH_BITS, 4)

function differing(at: usize, distance: i32): u64 {
  return u64(i8x16.bitmask(i8x16.ne(v128.load(at), v128.load(at - distance))))
}

/** Most matches end within the first 48 bytes, which are compared without a branch. */
function matchLength(at: usize, distance: i32, limit: i32): i32 {
  for (let length = 0; length < limit; length += 48) {
    const from = at + length
    const bits =
      differing(from, distance) | (differing(from + 16, distance) << 16) | (differing(from + 32, distance) << 32)
    if (bits !== 0) return min(limit, length + i32(ctz(bits)))
  }
  return limit
}

/** Records a position under a key, and gives the distance to the one before it, or 0. */
function remember(table: usize, key: u64, position: i32): i32 {
  const slot = table + (usize((key * GOLDEN) >> (64 - HASH_BITS)) << 2)
  const previous = load<i32>(slot)
  store<i32>(slot, position + 1)
  return previous !== 0 && position + 1 - previous <= WINDOW ? position + 1 - previous : 0
}

/** A candidate as one number, so that the one of most whole pixels wins, and then the nearest. */
function score(at: usize, distance: i32, limit: i32, pixel: i32): i32 {
  const length = distance === 0 ? 0 : inline.always(matchLength(at, distance, limit))
  const pixels = pixel === 3 ? (length * 43691) >>> 17 : pixel === 4 ? length >> 2 : select(length, 0, length >= 3)
  return (pixels << 16) | (0xffff - distance)
}

/** 1 if there is no candidate at that distance, or if its first three bytes, the least of a match, are others. */
function differs(at: usize, distance: i32): i32 {
  return i32(distance === 0) | i32((load<u32>(at) ^ load<u32>(at - distance)) << 8 !== 0)
}

function putLiterals(at: usize, pixel: i32, tokens: usize): usize {
  store<u32>(tokens, pixel === 1 ? load<u8>(at) : load<u32>(at) | (THREE_LITERALS << 24))
  store<u32>(tokens, load<u8>(at, 3), 4)
  return tokens + (pixel === 4 ? 8 : 4)
}

function rememberStretch(start: usize, position: i32, pixel: i32): i32 {
  const at = start + position
  const more = pixel === 1 ? 0 : rotl(load<u64>(at, 8), 21) ^ rotl(load<u64>(at, 16), 42)
  return remember(stretches, load<u64>(at) ^ more, position)
}

/**
 * Greedy LZ77 over PNG rows, in whole pixels. It tries the pixel to the left, the distance that last gave a long
 * match, the row above, and the latest like pixel and like stretch. A token is a literal byte, three of them, or
 * `distance << 16 | length`.
 */
export function findMatches(start: usize, skipped: i32, length: i32, pixel: i32, row: i32, tokens: usize): usize {
  memory.fill(singles, 0, 4 << HASH_BITS)
  memory.fill(stretches, 0, 4 << HASH_BITS)
  // What follows the rows is hashed with their last pixels, so it must not be left over from another call.
  memory.fill(start + length, 0, 32)
  for (let rowStart = 0; rowStart < skipped; rowStart += row)
    for (let position = rowStart + 1; position < rowStart + min(row, PRIMED_BYTES); position += pixel)
      rememberStretch(start, position, pixel)

  const longest = MAX_MATCH - (MAX_MATCH % pixel)
  let out = tokens
  let proven = 0
  let followsLiteral = false
  for (let rowStart = skipped; rowStart < length; rowStart += row) {
    store<i32>(out, load<u8>(start + rowStart))
    out += 4
    const above = rowStart > 0 && row <= WINDOW ? row : 0
    for (let position = rowStart + 1; position < rowStart + row; ) {
      const at = start + position
      const limit = min(longest, rowStart + row - position)
      const beside = position > pixel ? pixel : 0
      let best = 0
      if (!followsLiteral || differs(at, beside) === 0)
        best = inline.always(score(at, beside, rowStart + row - position, pixel))
      if (best >> 16 < LONG_RUN) {
        const stretch = inline.always(rememberStretch(start, position, pixel))
        const single = inline.always(remember(singles, load<u64>(at) << u64(pixel === 3 ? 40 : 32), position))
        // In a photograph most pixels are new, which their first bytes tell sooner than a search.
        const isNew =
          followsLiteral &&
          inline.always(differs(at, proven) & differs(at, above) & differs(at, single) & differs(at, stretch)) !== 0
        if (!isNew) best = max(best, inline.always(score(at, proven, limit, pixel)))
        if (!isNew && (best >> 16) * pixel < longest)
          best = inline.always(
            max(
              max(best, score(at, above, limit, pixel)),
              max(score(at, single, limit, pixel), score(at, stretch, limit, pixel)),
            ),
          )
      }
      followsLiteral = best >> 16 === 0
      if (followsLiteral) {
        out = inline.always(putLiterals(at, pixel, out))
        position += pixel
        continue
      }
      const distance = 0xffff - (best & 0xffff)
      let left = (best >> 16) * pixel
      proven = select(distance, proven, left >= 96 && distance > pixel && distance !== row)
      position += left
      for (; left >= 3; left -= longest, out += 4) store<i32>(out, (distance << 16) | min(left, longest))
      // One or two bytes are too few for a match, and are looked at again.
      position -= max(0, left)
    }
  }
  return out
}
