import { textAt, viewOf } from '../../bytes.ts'

export const ZLIB_HEADER_BYTES = 2

export interface Chunk {
  type: string
  /** As much of it as the file has. */
  body: Uint8Array
  /** With its length, type and checksum. */
  whole: Uint8Array
  /** The file ends inside it. */
  isCut: boolean
}

/** A PNG's chunks, up to and with IEND. */
export function* chunksOf(bytes: Uint8Array): Generator<Chunk> {
  const view = viewOf(bytes)
  for (let at = 8; at + 8 <= bytes.length; ) {
    const end = at + 12 + view.getUint32(at)
    const type = textAt(bytes, at + 4, 4)
    yield { type, body: bytes.subarray(at + 8, end - 4), whole: bytes.subarray(at, end), isCut: end > bytes.length }
    if (type === 'IEND') return
    at = end
  }
}

/** The rows' deflate stream, in pieces and without zlib's wrapping, so that a wrong checksum fails nothing. */
export function* deflatedData(bytes: Uint8Array): Generator<Uint8Array> {
  let passed = 0
  for (const { type, body } of chunksOf(bytes)) {
    if (type !== 'IDAT') continue
    const data = body.subarray(Math.max(0, ZLIB_HEADER_BYTES - passed))
    passed += body.length
    if (data.length > 0) yield data
  }
}

export function hasItsChecksum({ whole, isCut }: Chunk, crc32: (bytes: Uint8Array) => number): boolean {
  return !isCut && crc32(whole.subarray(4, -4)) === viewOf(whole).getUint32(whole.length - 4)
}
