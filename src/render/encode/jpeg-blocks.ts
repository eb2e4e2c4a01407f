import { clamp, pixelsOf, type Raster } from '../raster.ts'

/** The position in a block of each coefficient, in the order in which they are written. */
export const ZIGZAG = Uint8Array.from({ length: 64 }, (_, at) => at).sort((a, b) => {
  const [diagonal, other] = [(a >> 3) + (a & 7), (b >> 3) + (b & 7)]
  return diagonal - other || (diagonal % 2 ? a - b : b - a)
})

// biome-ignore format: the example tables of T.81, Annex K, as 8 by 8
const LUMA_STEPS = [
  16, 11, 10, 16, 24, 40, 51, 61,
  12, 12, 14, 19, 26, 58, 60, 55,
  14, 13, 16, 24, 40, 57, 69, 56,
  14, 17, 22, 29, 51, 87, 80, 62,
  18, 22, 37, 56, 68, 109, 103, 77,
  24, 35, 55, 64, 81, 104, 113, 92,
  49, 64, 78, 87, 103, 121, 120, 101,
  72, 92, 95, 98, 112, 100, 103, 99,
]
// biome-ignore format: as above; the rest is 99
const CHROMA_STEPS = [
  17, 18, 24, 47, 99, 99, 99, 99,
  18, 21, 26, 66, 99, 99, 99, 99,
  24, 26, 56, 99, 99, 99, 99, 99,
  47, 66,
]

/** Luma and chroma steps in zigzag order. Quality scales them as libjpeg does, so its numbers mean the same. */
export function quantisationSteps(quality: number): Uint8Array[] {
  const percent = quality < 50 ? Math.floor(5000 / quality) : 200 - 2 * quality
  return [LUMA_STEPS, CHROMA_STEPS].map((steps) =>
    ZIGZAG.map((at) => clamp(Math.floor(((steps[at] ?? 99) * percent + 50) / 100), 1, 255)),
  )
}

/** The gain that the Arai-Agui-Nakajima transform leaves in each frequency. */
const gainOf = (frequency: number): number => (frequency === 0 ? 1 : Math.SQRT2 * Math.cos((frequency * Math.PI) / 16))

/** One pass of that transform over eight values. */
function transform(values: Float64Array, at: number, step: number): void {
  const v0 = values[at]
  const v1 = values[at + step]
  const v2 = values[at + 2 * step]
  const v3 = values[at + 3 * step]
  const v4 = values[at + 4 * step]
  const v5 = values[at + 5 * step]
  const v6 = values[at + 6 * step]
  const v7 = values[at + 7 * step]

  const outerSum = v0 + v7 + (v3 + v4)
  const outerGap = v0 + v7 - (v3 + v4)
  const innerSum = v1 + v6 + (v2 + v5)
  const turned = (v1 + v6 - (v2 + v5) + outerGap) * Math.SQRT1_2
  values[at] = outerSum + innerSum
  values[at + 4 * step] = outerSum - innerSum
  values[at + 2 * step] = outerGap + turned
  values[at + 6 * step] = outerGap - turned

  const low = v3 - v4 + (v2 - v5)
  const middle = (v2 - v5 + (v1 - v6)) * Math.SQRT1_2
  const high = v1 - v6 + (v0 - v7)
  const shared = (low - high) * 0.382683432
  const lowTurned = 0.5411961 * low + shared
  const highTurned = 1.306562965 * high + shared
  values[at + 5 * step] = v0 - v7 - middle + lowTurned
  values[at + 3 * step] = v0 - v7 - middle - lowTurned
  values[at + step] = v0 - v7 + middle + highTurned
  values[at + 7 * step] = v0 - v7 + middle - highTurned
}

/**
 * A token is a Huffman symbol waiting for its code. Bits 0-7: the symbol; 8-9: its table (luma DC, luma AC,
 * chroma DC, chroma AC); from 10: the value bits that follow the code.
 */
export const SYMBOL_MASK = 1023

function token(table: number, run: number, value: number): number {
  const size = 32 - Math.clz32(value < 0 ? -value : value)
  return (table << 8) | (run << 4) | size | (((value + (value >> 31)) & ((1 << size) - 1)) << 10)
}

const ROUNDING_BIAS = 16384
const MAX_TOKENS_PER_UNIT = 6 * 64

/** Turns minimum coded units (8×8 or 16×16 pixels) into tokens. */
export class UnitCoder {
  tokens: Int32Array
  count = 0
  /** The latest DC value of Y, Cb and Cr, against which the next is coded. */
  readonly predictions = new Int16Array(3)
  readonly side: number
  readonly #reciprocals: Float64Array[]
  readonly #blocks = new Float64Array(6 * 64)

  constructor(steps: Uint8Array[], fullChroma: boolean, tokens: Int32Array) {
    this.side = fullChroma ? 8 : 16
    this.tokens = tokens
    this.#reciprocals = steps.map((table) =>
      Float64Array.from(ZIGZAG, (at, index) => 1 / (8 * table[index] * gainOf(at >> 3) * gainOf(at & 7))),
    )
  }

  #block(start: number, component: number): void {
    const blocks = this.#blocks
    const { tokens } = this
    const table = component === 0 ? 0 : 2
    const reciprocals = this.#reciprocals[table >> 1]
    let flat = start + 1
    while (flat < start + 64 && blocks[flat] === blocks[start]) flat++
    const isFlat = flat === start + 64
    if (isFlat) blocks[start] *= 64
    else {
      for (let row = start; row < start + 64; row += 8) transform(blocks, row, 1)
      for (let column = start; column < start + 8; column++) transform(blocks, column, 8)
    }

    let { count } = this
    const dc = ((blocks[start] * reciprocals[0] + ROUNDING_BIAS + 0.5) | 0) - ROUNDING_BIAS
    tokens[count++] = token(table, 0, dc - this.predictions[component])
    this.predictions[component] = dc
    let last = 0
    for (let index = isFlat ? 64 : 1; index < 64; index++) {
      const value = ((blocks[start + ZIGZAG[index]] * reciprocals[index] + ROUNDING_BIAS + 0.5) | 0) - ROUNDING_BIAS
      if (value === 0) continue
      for (; index - last > 16; last += 16) tokens[count++] = token(table + 1, 15, 0)
      tokens[count++] = token(table + 1, index - last - 1, value)
      last = index
    }
    if (last < 63) tokens[count++] = token(table + 1, 0, 0)
    this.count = count
  }

  /** Fills blocks 0 to 3 with Y and 4 and 5 with Cb and Cr. Units that overhang repeat the edge. */
  #load(pixels: Int32Array, width: number, height: number, left: number, top: number): void {
    const blocks = this.#blocks
    const step = this.side >> 3
    const share = 1 / (step * step)
    for (let cell = 0; cell < 64; cell++) {
      let reds = 0
      let blues = 0
      let lumas = 0
      for (let y = (cell >> 3) * step, bottom = y + step; y < bottom; y++) {
        const row = Math.min(top + y, height - 1) * width
        for (let x = (cell & 7) * step, right = x + step; x < right; x++) {
          const pixel = pixels[row + Math.min(left + x, width - 1)]
          const red = pixel & 255
          const blue = (pixel >> 16) & 255
          const luma = 19595 * red + 38470 * ((pixel >> 8) & 255) + 7471 * blue
          blocks[((y & 8) << 4) | ((x & 8) << 3) | ((y & 7) << 3) | (x & 7)] = luma / 65536 - 128
          reds += red
          blues += blue
          lumas += luma
        }
      }
      blocks[256 + cell] = (blues - lumas / 65536) * share * 0.564334
      blocks[320 + cell] = (reds - lumas / 65536) * share * 0.713267
    }
  }

  /** Appends the tokens of the units from `from` up to `to`, counted row by row. */
  code(raster: Raster, from: number, to: number): void {
    const { side } = this
    const pixels = pixelsOf(raster)
    const columns = Math.ceil(raster.width / side)
    for (let unit = from; unit < to; unit++) {
      if (this.count + MAX_TOKENS_PER_UNIT > this.tokens.length) {
        const larger = new Int32Array(this.tokens.length * 2 + MAX_TOKENS_PER_UNIT)
        larger.set(this.tokens)
        this.tokens = larger
      }
      this.#load(pixels, raster.width, raster.height, (unit % columns) * side, Math.floor(unit / columns) * side)
      for (let start = 0; start < side * side; start += 64) this.#block(start, 0)
      this.#block(256, 1)
      this.#block(320, 2)
    }
  }
}
