const MAX_SYMBOLS = 320
/** The count in the high bits and the symbol in the low nine. */
const keys = memory.data(MAX_SYMBOLS * 8, 8)
const spareKeys = memory.data(MAX_SYMBOLS * 8, 8)
const weights = memory.data(MAX_SYMBOLS * 2 * 4, 4)
const parents = memory.data(MAX_SYMBOLS * 2 * 4, 4)
const perLength = memory.data(64 * 4, 4)

function get(array: usize, at: i32): i32 {
  return load<i32>(array + (at << 2))
}

function set(array: usize, at: i32, value: i32): void {
  store<i32>(array + (at << 2), value)
}

export function increase(array: usize, at: i32, by: i32): void {
  set(array, at, get(array, at) + by)
}

/** A stable radix sort by count, six bits at a time. It has no branch that depends on the data. */
function sortKeys(count: i32, allCounts: i32): void {
  for (let shift: u64 = 9; allCounts >> i32(shift - 9) !== 0 && shift < 39; shift += 6) {
    memory.fill(perLength, 0, 64 * 4)
    memory.copy(spareKeys, keys, count << 3)
    for (let at = 0; at < count; at++) increase(perLength, i32(load<u64>(spareKeys + (at << 3)) >> shift) & 63, 1)
    for (let digit = 0, place = 0; digit < 64; digit++) {
      const size = get(perLength, digit)
      set(perLength, digit, place)
      place += size
    }
    for (let at = 0; at < count; at++) {
      const key = load<u64>(spareKeys + (at << 3))
      store<u64>(keys + (get(perLength, i32(key >> shift) & 63) << 3), key)
      increase(perLength, i32(key >> shift) & 63, 1)
    }
  }
}

/** Counts the leaves at each depth of the Huffman tree over the sorted keys. */
function countDepths(leaves: i32): void {
  for (let at = 0; at < leaves; at++) set(weights, at, i32(load<u64>(keys + (at << 3)) >> 9))
  // Leaves and inner nodes each come in rising order, so the lightest is at the head of one of two queues.
  let leaf = 0
  let inner = leaves
  for (let node = leaves; node < 2 * leaves - 1; node++) {
    set(weights, node, 0)
    for (let child = 0; child < 2; child++) {
      const lightest = leaf < leaves && (inner === node || get(weights, leaf) <= get(weights, inner)) ? leaf++ : inner++
      set(parents, lightest, node)
      increase(weights, node, get(weights, lightest))
    }
  }
  // The weights are spent, so their array now holds depths.
  set(weights, 2 * leaves - 2, 0)
  for (let node = 2 * leaves - 3; node >= 0; node--) set(weights, node, get(weights, get(parents, node)) + 1)
  memory.fill(perLength, 0, 64 * 4)
  for (let node = 0; node < leaves; node++) increase(perLength, get(weights, node), 1)
}

/** Each pair that is too deep moves up, one of them beside a shorter code that moves down (T.81, K.3). */
function limitDepths(limit: i32): void {
  for (let length = 63; length > limit; length--)
    while (get(perLength, length) > 0) {
      let shorter = length - 2
      while (get(perLength, shorter) === 0) shorter--
      increase(perLength, length, -2)
      increase(perLength, length - 1, 1)
      increase(perLength, shorter + 1, 2)
      increase(perLength, shorter, -1)
    }
}

/**
 * Builds a canonical prefix code from 32-bit counts, of which at least two must be above zero. For each symbol
 * it writes `code << 8 | length`, or 0. Of equally rare symbols the highest gets the longest code.
 */
export function buildCode(counts: usize, symbols: i32, limit: i32, codes: usize): void {
  let leaves = 0
  let allCounts = 0
  for (let symbol = symbols - 1; symbol >= 0; symbol--) {
    store<u64>(keys + (leaves << 3), (u64(get(counts, symbol)) << 9) | u64(symbol))
    leaves += i32(get(counts, symbol) > 0)
    allCounts |= get(counts, symbol)
  }
  sortKeys(leaves, allCounts)
  countDepths(leaves)
  limitDepths(limit)

  memory.fill(codes, 0, symbols << 2)
  let leaf = 0
  for (let length = limit; length > 0; length--)
    for (let left = get(perLength, length); left > 0; left--)
      set(codes, i32(load<u64>(keys + (leaf++ << 3)) & 511), length)

  // From here on the array holds each length's next code.
  let code = 0
  for (let length = 1; length <= limit; length++) {
    const count = get(perLength, length)
    set(perLength, length, code)
    code = (code + count) << 1
  }
  for (let symbol = 0; symbol < symbols; symbol++) {
    const length = get(codes, symbol)
    if (length === 0) continue
    set(codes, symbol, (get(perLength, length) << 8) | length)
    increase(perLength, length, 1)
  }
}
