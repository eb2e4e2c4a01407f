import { joinBytes } from '../../bytes.ts'
import type { Codec, Hold } from '../../pixels/platform.ts'
import type { Size } from '../../pixels/raster.ts'

export type Crc32 = Codec['crc32']

/** Some rows, deflated and wrapped as one IDAT chunk. */
export interface Strip {
  chunk: Uint8Array
  adler: number
  length: number
}

const ADLER_BASE = 65521
export const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10)
const ZLIB_HEADER = [0x78, 0x01]
const EMPTY_FINAL_BLOCK = [0x03, 0x00]
/** The chunk IEND, with its checksum. */
const END = Uint8Array.of(0, 0, 0, 0, 0x49, 0x45, 0x4e, 0x44, 0xae, 0x42, 0x60, 0x82)
/** By bytes a pixel. */
const COLOR_TYPES = { 1: 3, 3: 2, 4: 6 }

export const bigEndian = (value: number): number[] => [
  value >>> 24,
  (value >>> 16) & 255,
  (value >>> 8) & 255,
  value & 255,
]

export function chunk(type: string, body: ArrayLike<number>, crc32: Crc32): Uint8Array {
  const bytes = new Uint8Array(body.length + 12)
  bytes.set(bigEndian(body.length))
  for (let at = 0; at < 4; at++) bytes[4 + at] = type.charCodeAt(at)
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

/** All before the strips. `palette` holds packed colours, and is empty unless a pixel is one byte. */
export function pngHead({ width, height }: Size, pixelBytes: 1 | 3 | 4, palette: Int32Array, crc32: Crc32): Uint8Array {
  const colors = new Uint8Array(palette.buffer, palette.byteOffset, palette.byteLength).filter((_, at) => at % 4 !== 3)
  return joinBytes([
    SIGNATURE,
    chunk('IHDR', [...bigEndian(width), ...bigEndian(height), 8, COLOR_TYPES[pixelBytes], 0, 0, 0], crc32),
    ...(colors.length > 0 ? [chunk('PLTE', colors, crc32)] : []),
    chunk('IDAT', ZLIB_HEADER, crc32),
  ])
}

export function writePng(head: Uint8Array, strips: Strip[], crc32: Crc32, hold?: Hold): Uint8Array {
  hold?.(strips.reduce((sum, strip) => sum + strip.chunk.length, 0))
  const last = chunk('IDAT', EMPTY_FINAL_BLOCK.concat(bigEndian(joinedAdler(strips))), crc32)
  return joinBytes([head, ...strips.map((strip) => strip.chunk), last, END])
}
