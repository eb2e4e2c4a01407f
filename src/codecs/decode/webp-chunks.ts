import { textAt, viewOf } from '../../bytes.ts'

export const CHUNK_HEADER_BYTES = 8

/** A WebP's chunks, each with as much of its body as the file has. `end` is past its padding. */
export function* webpChunks(
  bytes: Uint8Array,
): Generator<{ type: string; body: Uint8Array; isCut: boolean; end: number }> {
  const view = viewOf(bytes)
  for (let at = 12; at + CHUNK_HEADER_BYTES <= bytes.length; ) {
    const [start, length] = [at + CHUNK_HEADER_BYTES, view.getUint32(at + 4, true)]
    const [type, body] = [textAt(bytes, at, 4), bytes.subarray(start, start + length)]
    at = start + length + (length % 2)
    yield { type, body, isCut: body.length < length, end: at }
  }
}

export function exifOfWebp(bytes: Uint8Array): Uint8Array | undefined {
  for (const { type, body } of webpChunks(bytes)) if (type === 'EXIF') return body
  return undefined
}
