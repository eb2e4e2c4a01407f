import type { Codec } from '../platform.ts'
import type { Box, Raster } from '../raster.ts'
import { changedCells } from './changes.ts'
import { filterStrip } from './png-filter.ts'

type Zlib = Pick<Codec, 'deflate' | 'crc32'>

/** Some rows, deflated by themselves and wrapped as one IDAT chunk. */
interface Strip {
  chunk: Uint8Array
  adler: number
  length: number
}

const STRIP_ROWS = 16
const ADLER_BASE = 65521
const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10)

const bigEndian = (value: number): number[] => [value >>> 24, (value >>> 16) & 255, (value >>> 8) & 255, value & 255]

function chunk(type: string, body: ArrayLike<number>, zlib: Zlib): Uint8Array {
  const bytes = new Uint8Array(body.length + 12)
  bytes.set([...bigEndian(body.length), ...Array.from(type, (letter) => letter.charCodeAt(0))])
  bytes.set(body, 8)
  bytes.set(bigEndian(zlib.crc32(bytes.subarray(4, -4))), body.length + 8)
  return bytes
}

function adler32(bytes: Uint8Array): number {
  let low = 1
  let high = 0
  // 2,048 bytes cannot overflow 31 bits.
  for (let start = 0; start < bytes.length; start += 2048) {
    for (let at = start, end = Math.min(bytes.length, start + 2048); at < end; at++) {
      low = (low + bytes[at]) | 0
      high = (high + low) | 0
    }
    low %= ADLER_BASE
    high %= ADLER_BASE
  }
  return (high << 16) | low
}

function joinedAdler(strips: Strip[]): number {
  let [low, high] = [1, 0]
  for (const { adler, length } of strips) {
    high = (high + (adler >>> 16) + (length % ADLER_BASE) * (low + ADLER_BASE - 1)) % ADLER_BASE
    low = (low + (adler & 0xffff) + ADLER_BASE - 1) % ADLER_BASE
  }
  return (high << 16) | low
}

/** A picture as independently deflated strips. Encoding a variant of it redoes only the strips that differ. */
export class PngTemplate {
  readonly byteLength: number
  readonly #zlib: Zlib
  readonly #channels: 3 | 4
  readonly #strips: Strip[]

  constructor(raster: Raster, alpha: boolean, zlib: Zlib) {
    this.#zlib = zlib
    this.#channels = alpha ? 4 : 3
    this.#strips = Array.from({ length: Math.ceil(raster.height / STRIP_ROWS) }, (_, index) =>
      this.#strip(raster, index),
    )
    this.byteLength = this.#strips.reduce((sum, strip) => sum + strip.chunk.length + 200, 0)
  }

  #strip(raster: Raster, index: number): Strip {
    const { bytes, isFlat } = filterStrip(
      raster,
      index * STRIP_ROWS,
      Math.min(raster.height, (index + 1) * STRIP_ROWS),
      this.#channels,
    )
    const deflated = this.#zlib.deflate(bytes, isFlat ? 'matches' : 'runs')
    return { chunk: chunk('IDAT', deflated, this.#zlib), adler: adler32(bytes), length: bytes.length }
  }

  /** `backdrop` is the picture this was made from; `raster` differs from it only within `touched`. */
  encode(raster: Raster, backdrop: Raster, touched: Box[]): Uint8Array {
    const zlib = this.#zlib
    const changed = changedCells(raster, backdrop, touched, { width: raster.width, height: STRIP_ROWS })
    const strips = this.#strips.map((strip, index) => (changed[index] ? this.#strip(raster, index) : strip))
    const parts = [
      SIGNATURE,
      chunk(
        'IHDR',
        [...bigEndian(raster.width), ...bigEndian(raster.height), 8, this.#channels === 4 ? 6 : 2, 0, 0, 0],
        zlib,
      ),
      // The zlib header before the strips; an empty final block and the checksum after them.
      chunk('IDAT', [0x78, 0x01], zlib),
      ...strips.map((strip) => strip.chunk),
      chunk('IDAT', [0x03, 0x00, ...bigEndian(joinedAdler(strips))], zlib),
      chunk('IEND', [], zlib),
    ]
    const file = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0))
    let at = 0
    for (const part of parts) {
      file.set(part, at)
      at += part.length
    }
    return file
  }
}

export function encodePng(raster: Raster, alpha: boolean, zlib: Zlib): Uint8Array {
  return new PngTemplate(raster, alpha, zlib).encode(raster, raster, [])
}
