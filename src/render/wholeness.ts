import type { SourceFormat } from './platform.ts'

function lastIndexOf(bytes: Uint8Array, pattern: number[]): number {
  let at = bytes.lastIndexOf(pattern[0])
  while (at > 0 && !pattern.every((wanted, offset) => bytes[at + offset] === wanted))
    at = bytes.lastIndexOf(pattern[0], at - 1)
  return at
}

/** The offset of each segment in a JPEG's header; the last is the start of the first scan. */
export function jpegSegments(bytes: Uint8Array): number[] {
  const starts: number[] = []
  for (
    let at = 2;
    bytes[at] === 0xff && starts.length < 10_000;
    at += bytes[at + 1] === 0xff ? 1 : 2 + (bytes[at + 2] << 8) + bytes[at + 3]
  ) {
    starts.push(at)
    if (bytes[at + 1] === 0xda) break
  }
  return starts
}

/**
 * Whether a file lacks its format's end. Decoders cannot be left to notice: Skia draws what there is, and
 * libvips stops reading below a crop.
 */
export function isCutShort(bytes: Uint8Array, format: SourceFormat): boolean {
  if (format === 'jpeg') return lastIndexOf(bytes, [0xff, 0xd9]) <= (jpegSegments(bytes).at(-1) ?? 0)
  if (format === 'png') return lastIndexOf(bytes, [0x49, 0x45, 0x4e, 0x44]) <= 0
  if (format === 'gif') return lastIndexOf(bytes.subarray(-64), [0x00, 0x3b]) <= 0
  return format === 'webp' && new DataView(bytes.buffer, bytes.byteOffset).getUint32(4, true) + 8 > bytes.length
}
