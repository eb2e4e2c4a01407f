import { joinBytes } from '../../bytes.ts'
import { chunksOf } from '../../codecs/decode/png-chunks.ts'
import type { Crc32 } from '../../codecs/encode/png-file.ts'
import type { WrittenFormat } from '../../ops/ops.ts'

/**
 * A file's length and CRC, for its ETag. SHA-1 would add a twelfth to the CPU of a photograph's PNG. Of a PNG only the
 * chunks' own CRCs are read: in a CRC of the whole file, each would cancel half the bits that its chunk gives.
 */
export function digestOf(bytes: Uint8Array, format: WrittenFormat, crc32: Crc32): string {
  const checked = format === 'png' ? joinBytes([...chunksOf(bytes)].map(({ whole }) => whole.subarray(-4))) : bytes
  return `${bytes.length.toString(36)}-${crc32(checked).toString(36)}`
}
