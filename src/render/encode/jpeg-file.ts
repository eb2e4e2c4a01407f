import type { Size } from '../raster.ts'
import { canonicalCodes, codeLengths } from './huffman.ts'
import { SYMBOL_MASK } from './jpeg-blocks.ts'

function segment(marker: number, body: number[]): number[] {
  return [0xff, marker, (body.length + 2) >> 8, (body.length + 2) & 255, ...body]
}

/** Optimal tables: their DHT bytes, and for each symbol its code (shifted to make room for the value) and total length. */
function buildTables(counts: Int32Array): {
  definition: number[]
  codes: Int32Array
  lengths: Uint8Array
  bits: number
} {
  const result = { definition: [] as number[], codes: new Int32Array(1024), lengths: new Uint8Array(1024), bits: 0 }
  for (let table = 0; table < 4; table++) {
    // A 257th symbol, rarer than any, takes the code of all ones, which JPEG forbids.
    const weights = new Float64Array(257).fill(0.5, 256)
    weights.set(counts.subarray(table * 256, table * 256 + 256))
    const lengths = codeLengths(weights, 16).subarray(0, 256)
    const codes = canonicalCodes(lengths)
    const perLength = new Array<number>(16).fill(0)
    const used: number[] = []
    for (let symbol = 0; symbol < 256; symbol++) {
      if (lengths[symbol] === 0) continue
      const at = table * 256 + symbol
      perLength[lengths[symbol] - 1]++
      used.push(symbol)
      result.codes[at] = codes[symbol] << (symbol & 15)
      result.lengths[at] = lengths[symbol] + (symbol & 15)
      result.bits += counts[at] * result.lengths[at]
    }
    result.definition.push(
      ((table & 1) << 4) | (table >> 1),
      ...perLength,
      ...used.sort((a, b) => lengths[a] - lengths[b] || a - b),
    )
  }
  return result
}

/** Writes a baseline JPEG from runs of tokens and the count of each symbol in them. */
export function writeJpeg(
  { width, height }: Size,
  steps: Uint8Array[],
  fullChroma: boolean,
  runs: Int32Array[],
  counts: Int32Array,
): Uint8Array {
  const { definition, codes, lengths, bits } = buildTables(counts)
  const header = [
    [0xff, 0xd8],
    segment(0xe0, [0x4a, 0x46, 0x49, 0x46, 0, 1, 1, 0, 0, 1, 0, 1, 0, 0]),
    segment(0xdb, [0, ...steps[0], 1, ...steps[1]]),
    segment(0xc0, [
      8,
      height >> 8,
      height & 255,
      width >> 8,
      width & 255,
      3,
      1,
      fullChroma ? 0x11 : 0x22,
      0,
      2,
      0x11,
      1,
      3,
      0x11,
      1,
    ]),
    segment(0xc4, definition),
    segment(0xda, [3, 1, 0x00, 2, 0x11, 3, 0x11, 0, 63, 0]),
  ].flat()
  // At worst every byte is 0xff and has a zero stuffed after it.
  const out = new Uint8Array(header.length + 2 * Math.ceil(bits / 8) + 8)
  out.set(header)
  let at = header.length
  let pending = 0
  let count = 0
  for (const tokens of runs)
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index]
      const code = codes[token & SYMBOL_MASK] | (token >> 10)
      // Up to 7 bits are pending and a token has up to 27, so the longest go in two parts.
      for (let length = lengths[token & SYMBOL_MASK]; length > 0; ) {
        const part = length > 24 ? 8 : length
        length -= part
        pending = (pending << part) | ((code >> length) & ((1 << part) - 1))
        for (count += part; count >= 8; count -= 8) {
          const byte = (pending >> (count - 8)) & 255
          out[at] = byte
          at += byte === 255 ? 2 : 1
        }
      }
    }
  if (count > 0) {
    out[at] = (pending << (8 - count)) | (255 >> count)
    at += out[at] === 255 ? 2 : 1
  }
  out.set([0xff, 0xd9], at)
  return out.slice(0, at + 2)
}
