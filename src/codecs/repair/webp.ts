import { textAt, viewOf } from '../../bytes.ts'
import { CHUNK_HEADER_BYTES, exifOfWebp, webpChunks } from '../decode/webp-chunks.ts'

const PIXEL_CHUNKS = ['VP8 ', 'VP8L', 'ANMF']

/** Orientation is stored after the pixels, so a cut can take it and leave them whole. */
export function lacksItsExif(file: Uint8Array): boolean {
  const HAS_EXIF = 0x08
  return textAt(file, 12, 4) === 'VP8X' && (file[20] & HAS_EXIF) !== 0 && !exifOfWebp(file)
}

/** Gives the file the size that its chunks have. Throws if it ends inside its pixels. */
export function repairedWebp(bytes: Uint8Array): Uint8Array {
  const statedEnd = CHUNK_HEADER_BYTES + viewOf(bytes).getUint32(4, true)
  let end = 12
  let pixels: string | undefined
  for (const { type, isCut, end: next } of webpChunks(bytes)) {
    if (pixels && end === statedEnd) break
    if (isCut && PIXEL_CHUNKS.includes(type)) throw new Error('The WebP ends inside its pixels')
    if (isCut || !/^[\w ]{4}$/.test(type)) break
    if (PIXEL_CHUNKS.includes(type)) pixels = type
    end = next
  }
  // Nothing but the size tells how many frames there were.
  const lacksFrames = pixels === 'ANMF' && statedEnd > end + CHUNK_HEADER_BYTES && statedEnd > bytes.length
  if (!pixels || lacksFrames) throw new Error('The WebP lacks pixels')
  if (end === statedEnd && end <= bytes.length) return bytes
  const file = new Uint8Array(end)
  file.set(bytes.subarray(0, end))
  viewOf(file).setUint32(4, end - CHUNK_HEADER_BYTES, true)
  return file
}
