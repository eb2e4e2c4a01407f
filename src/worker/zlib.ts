import { createHash } from 'node:crypto'
import { brotliDecompressSync, constants, crc32, deflateRawSync } from 'node:zlib'
import type { Codec } from '../render/platform.ts'

export const zlib: Pick<Codec, 'deflate' | 'crc32'> = {
  deflate: (bytes) => deflateRawSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH, level: 2 }),
  crc32: (bytes) => crc32(bytes),
}

export function digest(bytes: Uint8Array): string {
  return createHash('sha1').update(bytes).digest('base64url')
}

/** Stands in for woff-lib's own Brotli. */
export function brotliDecode(bytes: Uint8Array): Uint8Array {
  const { buffer, byteOffset, length } = brotliDecompressSync(bytes, { maxOutputLength: 32 * 1024 * 1024 })
  return new Uint8Array(buffer, byteOffset, length)
}
