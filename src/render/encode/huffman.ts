/** Code lengths of an optimal prefix code with no code longer than `limit`; 0 for symbols that never occur. */
export function codeLengths(counts: ArrayLike<number>, limit: number): Uint8Array {
  const symbols: number[] = []
  for (let symbol = 0; symbol < counts.length; symbol++) if (counts[symbol] > 0) symbols.push(symbol)
  symbols.sort((a, b) => counts[a] - counts[b] || b - a)
  const leaves = symbols.length

  // Leaves and inner nodes each come in rising order, so the two lightest are at the heads of two queues.
  const weights = symbols.map((symbol) => counts[symbol])
  const parents: number[] = []
  let [leaf, inner] = [0, leaves]
  const lightest = (): number =>
    leaf < leaves && (inner >= weights.length || weights[leaf] <= weights[inner]) ? leaf++ : inner++
  while (weights.length < 2 * leaves - 1) {
    const [first, second] = [lightest(), lightest()]
    parents[first] = weights.length
    parents[second] = weights.length
    weights.push(weights[first] + weights[second])
  }
  const depths = new Uint8Array(weights.length)
  const perLength = new Int32Array(64)
  for (let node = weights.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1
  for (let node = 0; node < leaves; node++) perLength[Math.max(1, depths[node])]++

  // Each pair that is too deep moves up, one of them beside a shorter code that moves down (T.81, K.3).
  for (let length = perLength.length - 1; length > limit; length--)
    while (perLength[length] > 0) {
      let shorter = length - 2
      while (perLength[shorter] === 0) shorter--
      perLength[length] -= 2
      perLength[length - 1]++
      perLength[shorter + 1] += 2
      perLength[shorter]--
    }

  const lengths = new Uint8Array(counts.length)
  for (let length = limit, at = 0; length > 0; length--)
    for (let left = perLength[length]; left > 0; left--) lengths[symbols[at++]] = length
  return lengths
}

/** Canonical codes: by length, then by symbol. */
export function canonicalCodes(lengths: Uint8Array): Uint16Array {
  const next = new Int32Array(18)
  for (const length of lengths) if (length > 0) next[length + 1]++
  for (let length = 2; length <= 16; length++) next[length] = (next[length - 1] + next[length]) << 1
  const codes = new Uint16Array(lengths.length)
  for (let symbol = 0; symbol < lengths.length; symbol++)
    if (lengths[symbol] > 0) codes[symbol] = next[lengths[symbol]]++
  return codes
}
