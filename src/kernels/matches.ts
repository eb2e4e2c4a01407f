const WINDOW = 32768
const HASH_BITS = 12
const MAX_MATCH = 258
/** A run of so many pixels is so cheap to write that no other match is tried. */
const LONG_RUN = 40

/** The latest position, plus one, of each pixel and of each stretch of 24 bytes. */
const singles = memory.data(4 << HASH_BITS, 4)
const stretches = memory.data(4 << HASH_BITS, 4)

function differing(at: usize, distance: i32): u64 {
  return u64(i8x16.bitmask(i8x16.ne(v128.load(at), v128.load(at - distance))))
}

/** Most matches end within the first 48 bytes, which are compared without a branch. */
function matchLength(at: usize, distance: i32, limit: i32): i32 {
  for (let length = 0; length < limit; length += 48) {
    const from = at + length
    const bits = differing(from, distance) | (differing(from + 16, distance) << 16) | (differing(from + 32, distance) << 32)
    if (bits !== 0) return min(limit, length + i32(ctz(bits)))
  }
  return limit
}

/** Records a position under a key, and gives the distance to the one before it, or 0. */
function remember(table: usize, key: u64, position: i32): i32 {
  const slot = table + (usize((key * 0x9e3779b97f4a7c15) >> (64 - HASH_BITS)) << 2)
  const previous = load<i32>(slot)
  store<i32>(slot, position + 1)
  return previous !== 0 && position + 1 - previous <= WINDOW ? position + 1 - previous : 0
}

/** A candidate as one number, so that the one of most whole pixels wins, and then the nearest. */
function score(at: usize, distance: i32, limit: i32, pixel: i32): i32 {
  const length = distance === 0 ? 0 : matchLength(at, distance, limit)
  return ((pixel === 3 ? (length * 43691) >>> 17 : length >> 2) << 16) | (0xffff - distance)
}

/**
 * Greedy LZ77 over PNG rows, in whole pixels. It tries the pixel to the left, the row above, the distance that
 * last gave a long match, and the latest like pixel and like stretch. A token is a literal byte or
 * `distance << 16 | length`.
 */
export function findMatches(start: usize, length: i32, pixel: i32, row: i32, tokens: usize): usize {
  memory.fill(singles, 0, 4 << HASH_BITS)
  memory.fill(stretches, 0, 4 << HASH_BITS)
  const longest = MAX_MATCH - (MAX_MATCH % pixel)
  let out = tokens
  let proven = 0
  for (let rowStart = 0; rowStart < length; rowStart += row) {
    store<i32>(out, load<u8>(start + rowStart))
    out += 4
    const above = rowStart > 0 && row <= WINDOW ? row : 0
    for (let position = rowStart + 1; position < rowStart + row; ) {
      const at = start + position
      const limit = min(longest, rowStart + row - position)
      let best = score(at, position > pixel ? pixel : 0, rowStart + row - position, pixel)
      if (best >> 16 < LONG_RUN) {
        const bytes = load<u64>(at)
        const stretch = remember(stretches, bytes ^ rotl(load<u64>(at, 8), 21) ^ rotl(load<u64>(at, 16), 42), position)
        const single = remember(singles, bytes << u64(64 - 8 * pixel), position)
        best = max(max(best, score(at, above, limit, pixel)), max(score(at, single, limit, pixel), score(at, stretch, limit, pixel)))
        best = max(best, score(at, proven, limit, pixel))
      }
      const distance = 0xffff - (best & 0xffff)
      let left = (best >> 16) * pixel
      proven = select(distance, proven, left >= 48 && distance > pixel && distance !== row)
      position += max(left, pixel)
      for (let byte = 0; left === 0 && byte < pixel; byte++, out += 4) store<i32>(out, load<u8>(at + byte))
      for (; left > 0; left -= longest, out += 4) store<i32>(out, (distance << 16) | min(left, longest))
    }
  }
  return out
}
