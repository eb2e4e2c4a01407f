import { joinBytes } from '../../bytes.ts'
import type { Codec } from '../platform.ts'
import { type Box, pixelsOf, type Raster } from '../raster.ts'
import { touchedCells } from './changes.ts'
import type { Kernels } from '../kernels.ts'

export interface PngTools extends Pick<Codec, 'crc32'> {
  kernels: Kernels
}

/** Some rows, deflated by themselves and wrapped as one IDAT chunk. */
interface Strip {
  chunk: Uint8Array
  adler: number
  length: number
}

const STRIP_ROWS = 32
const SAMPLE_STEP = 61
const ADLER_BASE = 65521
const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10)

const bigEndian = (value: number): number[] => [value >>> 24, (value >>> 16) & 255, (value >>> 8) & 255, value & 255]

function chunk(type: string, body: ArrayLike<number>, { crc32 }: PngTools): Uint8Array {
  const bytes = new Uint8Array(body.length + 12)
  bytes.set([...bigEndian(body.length), ...new TextEncoder().encode(type)])
  bytes.set(body, 8)
  bytes.set(bigEndian(crc32(bytes.subarray(4, -4))), body.length + 8)
  return bytes
}

function joinedAdler(strips: Strip[]): number {
  let [low, high] = [1, 0]
  for (const { adler, length } of strips) {
    high = (high + (adler >>> 16) + (length % ADLER_BASE) * (low + ADLER_BASE - 1)) % ADLER_BASE
    low = (low + (adler & 0xffff) + ADLER_BASE - 1) % ADLER_BASE
  }
  return (high << 16) | low
}

/** Artwork, in which neighbours are often equal, packs best as it is; photographs pack best predicted. */
function isFlat(pixels: Int32Array): boolean {
  let repeats = 0
  for (let at = 1; at < pixels.length; at += SAMPLE_STEP) repeats += Number(pixels[at] === pixels[at - 1])
  return repeats * SAMPLE_STEP * 3 > pixels.length
}

/** A picture as independently deflated strips. Encoding a variant of it redoes only the strips that were drawn on. */
export class PngTemplate {
  readonly byteLength: number
  readonly #tools: PngTools
  readonly #channels: 3 | 4
  readonly #strips: Strip[]

  constructor(tools: PngTools, raster: Raster, alpha: boolean) {
    this.#tools = tools
    this.#channels = alpha ? 4 : 3
    this.#strips = Array.from({ length: Math.ceil(raster.height / STRIP_ROWS) }, (_, index) => this.#strip(raster, index))
    this.byteLength = this.#strips.reduce((sum, strip) => sum + strip.chunk.length + 200, 0)
  }

  #strip(raster: Raster, index: number): Strip {
    const { kernels } = this.#tools
    const { call } = kernels
    const { width } = raster
    const source = pixelsOf(raster).subarray(index * STRIP_ROWS * width, (index + 1) * STRIP_ROWS * width)
    const rowLength = 1 + width * this.#channels
    const length = (source.length / width) * rowLength
    const [pixels, filtered, tokens, out] = kernels.layOut(source.byteLength, length, 4 * length, 2 * length + 1024)
    kernels.words.set(source, pixels >> 2)
    const predicts = !isFlat(source)
    call.filterRows(pixels, width, source.length / width, this.#channels, predicts, filtered)
    // In a photograph's noise there are no matches worth the search.
    const hasMatches = !predicts || call.zeroShare(filtered, length) > 0.5
    const end = call.deflate(filtered, length, this.#channels, rowLength, hasMatches ? tokens : 0, out)
    return { chunk: chunk('IDAT', kernels.bytes.subarray(out, end), this.#tools), adler: call.adler32(filtered, length), length }
  }

  /** `raster` may differ from the picture that this was made from only within `touched`. */
  encode(raster: Raster, touched: Box[]): Uint8Array {
    const tools = this.#tools
    const stale = touchedCells(raster, touched, { width: raster.width, height: STRIP_ROWS })
    const strips = this.#strips.map((strip, index) => (stale[index] ? this.#strip(raster, index) : strip))
    return joinBytes([
      SIGNATURE,
      chunk('IHDR', [...bigEndian(raster.width), ...bigEndian(raster.height), 8, this.#channels === 4 ? 6 : 2, 0, 0, 0], tools),
      // The zlib header before the strips; an empty final block and the checksum after them.
      chunk('IDAT', [0x78, 0x01], tools),
      ...strips.map((strip) => strip.chunk),
      chunk('IDAT', [0x03, 0x00, ...bigEndian(joinedAdler(strips))], tools),
      chunk('IEND', [], tools),
    ])
  }
}

export function encodePng(tools: PngTools, raster: Raster, alpha: boolean): Uint8Array {
  return new PngTemplate(tools, raster, alpha).encode(raster, [])
}
