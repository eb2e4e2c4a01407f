import { brotliDecompressSync } from 'node:zlib'

/** Stands in for woff-lib's own Brotli; the bundler wires it in. */
export function brotliDecode(bytes: Uint8Array): Uint8Array {
  const { buffer, byteOffset, length } = brotliDecompressSync(bytes, { maxOutputLength: 32 * 1024 * 1024 })
  return new Uint8Array(buffer, byteOffset, length)
}
