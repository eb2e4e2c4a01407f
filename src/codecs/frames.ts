import { textAt, viewOf } from '../bytes.ts'
import type { SourceFormat } from '../pixels/platform.ts'
import { readGifBlocks } from './decode/gif-blocks.ts'
import { chunksOf } from './decode/png-chunks.ts'
import { webpChunks } from './decode/webp-chunks.ts'

function webpFrames(bytes: Uint8Array): number {
  let count = 0
  for (const { type } of webpChunks(bytes)) if (type === 'ANMF') count++
  return count
}

/** The frames of a GIF or a WebP, by its structure alone. 1 for any other file. */
export function countFrames(bytes: Uint8Array, format: SourceFormat): number {
  if (format === 'gif') return Math.max(1, readGifBlocks(bytes).frameCount)
  return format === 'webp' ? Math.max(1, webpFrames(bytes)) : 1
}

/** Whether it is an animated PNG or AVIF, which the decoders take for a still. */
export function hasUnreadFrames(bytes: Uint8Array, format: SourceFormat): boolean {
  if (format === 'avif') return textAt(bytes, 8, 4) === 'avis'
  if (format !== 'png') return false
  for (const { type, body } of chunksOf(bytes)) {
    if (type === 'acTL') return body.length >= 4 && viewOf(body).getUint32(0) > 1
    if (type === 'IDAT') break
  }
  return false
}
