import { createHash } from 'node:crypto'
import { constants, crc32, deflateRawSync } from 'node:zlib'
import type { Codec } from '../render/platform.ts'

export const zlib: Pick<Codec, 'deflate' | 'crc32'> = {
  deflate: (bytes, mode) =>
    deflateRawSync(bytes, {
      finishFlush: constants.Z_SYNC_FLUSH,
      ...(mode === 'runs' ? { strategy: constants.Z_RLE } : { level: 2 }),
    }),
  crc32: (bytes) => crc32(bytes),
}

export function digest(bytes: Uint8Array): string {
  return createHash('sha1').update(bytes).digest('base64url')
}
