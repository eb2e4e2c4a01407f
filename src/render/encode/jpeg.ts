import type { Box, Raster } from '../raster.ts'
import { changedCells } from './changes.ts'
import { quantisationSteps, SYMBOL_MASK, UnitCoder } from './jpeg-blocks.ts'
import { writeJpeg } from './jpeg-file.ts'

function tally(counts: Int32Array, tokens: Int32Array, change: number): void {
  for (let at = 0; at < tokens.length; at++) counts[tokens[at] & SYMBOL_MASK] += change
}

/**
 * A picture transformed and quantised for JPEG. Encoding a variant of it redoes only the units that differ,
 * and gives the very bytes that encoding the variant from scratch would.
 */
export class JpegTemplate {
  readonly byteLength: number
  readonly #steps: Uint8Array[]
  readonly #fullChroma: boolean
  readonly #coder: UnitCoder
  readonly #tokens: Int32Array
  /** For each unit, and for the end: where its tokens start, and the three DC predictions before it. */
  readonly #starts: Int32Array
  readonly #predictions: Int16Array
  readonly #counts = new Int32Array(SYMBOL_MASK + 1)

  constructor(raster: Raster, quality: number, fullChroma: boolean) {
    this.#steps = quantisationSteps(quality)
    this.#fullChroma = fullChroma
    const coder = new UnitCoder(this.#steps, fullChroma, new Int32Array(1 << 16))
    const units = Math.ceil(raster.width / coder.side) * Math.ceil(raster.height / coder.side)
    this.#starts = new Int32Array(units + 1)
    this.#predictions = new Int16Array(3 * (units + 1))
    for (let unit = 0; unit < units; unit++) {
      coder.code(raster, unit, unit + 1)
      this.#starts[unit + 1] = coder.count
      this.#predictions.set(coder.predictions, 3 * (unit + 1))
    }
    this.#tokens = coder.tokens.slice(0, coder.count)
    tally(this.#counts, this.#tokens, 1)
    coder.tokens = new Int32Array(1 << 16)
    this.#coder = coder
    this.byteLength = 2 * this.#tokens.byteLength + coder.tokens.byteLength + units * 10
  }

  /** `backdrop` is the picture this was made from; `raster` differs from it only within `touched`. */
  encode(raster: Raster, backdrop: Raster, touched: Box[]): Uint8Array {
    const coder = this.#coder
    const starts = this.#starts
    const changed = changedCells(raster, backdrop, touched, { width: coder.side, height: coder.side })
    const counts = this.#counts.slice()
    const runs: Int32Array[] = []
    coder.count = 0
    for (let from = 0; from < changed.length; ) {
      const next = changed.indexOf(1, from)
      const first = next < 0 ? changed.length : next
      runs.push(this.#tokens.subarray(starts[from], starts[first]))
      if (next < 0) break
      // The unit after a change is redone too, as its DC is coded against the changed one.
      const after = changed.indexOf(0, first)
      from = after < 0 ? changed.length : after + 1
      const start = coder.count
      coder.predictions.set(this.#predictions.subarray(3 * first, 3 * first + 3))
      coder.code(raster, first, from)
      runs.push(coder.tokens.subarray(start, coder.count))
      tally(counts, this.#tokens.subarray(starts[first], starts[from]), -1)
    }
    tally(counts, coder.tokens.subarray(0, coder.count), 1)
    return writeJpeg(raster, this.#steps, this.#fullChroma, runs, counts)
  }
}

export function encodeJpeg(raster: Raster, quality: number, fullChroma: boolean): Uint8Array {
  return new JpegTemplate(raster, quality, fullChroma).encode(raster, raster, [])
}
