import { sumOfLanes } from './lanes'

const BASE: u64 = 65521
/** So many bytes cannot overflow 32 bits, even in the sum of four lanes. */
const BATCH: usize = 4096
/** As constants, V8 would build these anew in each turn of the loop. */
const WEIGHTS = memory.data<i16>([16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1])

export function adler32(start: usize, length: i32): u32 {
  let low: u64 = 1
  let high: u64 = 0
  let at = start
  const firstWeights = v128.load(WEIGHTS)
  const lastWeights = v128.load(WEIGHTS, 16)
  for (const wholeEnd = start + (length & ~15); at < wholeEnd; ) {
    const end = min(wholeEnd, at + BATCH)
    let sums = i32x4.splat(0)
    let earlierSums = sums
    let weighted = sums
    high += low * u64(end - at)
    for (; at < end; at += 16) {
      const bytes = v128.load(at)
      const first = i16x8.extend_low_i8x16_u(bytes)
      const last = i16x8.extend_high_i8x16_u(bytes)
      earlierSums = i32x4.add(earlierSums, sums)
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(i16x8.add(first, last)))
      weighted = i32x4.add(
        weighted,
        i32x4.add(i32x4.dot_i16x8_s(first, firstWeights), i32x4.dot_i16x8_s(last, lastWeights)),
      )
    }
    high = (high + 16 * u64(sumOfLanes(earlierSums)) + u64(sumOfLanes(weighted))) % BASE
    low = (low + u64(sumOfLanes(sums))) % BASE
  }
  for (; at < start + length; at++) {
    low += load<u8>(at)
    high += low
  }
  return u32(((high % BASE) << 16) | (low % BASE))
}
