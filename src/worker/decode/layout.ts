import { textAt, viewOf } from '../../bytes.ts'
import { readGifBlocks } from '../../codecs/decode/gif-blocks.ts'
import { jpegSegments } from '../../codecs/decode/jpeg-segments.ts'
import { exifOfWebp } from '../../codecs/decode/webp-chunks.ts'
import type { SourceFormat } from '../../pixels/platform.ts'
import type { Size } from '../../pixels/raster.ts'

/** What a header says of a picture as it is stored. */
export interface Layout extends Size {
  /** A part of the file, from its TIFF header on. */
  exif?: Uint8Array
  /** No pixel of it can be clear. */
  isOpaque?: boolean
}

const withoutLabel = (exif?: Uint8Array): Uint8Array | undefined =>
  exif && textAt(exif, 0, 4) === 'Exif' ? exif.subarray(6) : exif

function jpegLayout(bytes: Uint8Array): Layout {
  const segments = jpegSegments(bytes)
  const isFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker)
  const frame = segments.find((at) => isFrame(bytes[at + 1]))
  if (frame === undefined) throw new Error('The JPEG has no frame')
  const exif = segments.find((at) => bytes[at + 1] === 0xe1 && textAt(bytes, at + 4, 4) === 'Exif')
  const view = viewOf(bytes)
  return {
    width: view.getUint16(frame + 7),
    height: view.getUint16(frame + 5),
    exif: exif === undefined ? undefined : bytes.subarray(exif + 10, exif + 2 + view.getUint16(exif + 2)),
  }
}

function webpLayout(bytes: Uint8Array): Layout {
  const view = viewOf(bytes)
  const bitsAt = (at: number, skipped: number, count: number): number =>
    (view.getUint32(at, true) >>> skipped) & ((1 << count) - 1)
  const kind = textAt(bytes, 12, 4)
  if (kind === 'VP8 ') return { width: bitsAt(26, 0, 14), height: bitsAt(26, 16, 14), isOpaque: true }
  if (kind === 'VP8L') return { width: 1 + bitsAt(21, 0, 14), height: 1 + bitsAt(21, 14, 14) }
  const [HAS_ALPHA, IS_ANIMATED] = [0x10, 0x02]
  const isOpaque = (bytes[20] & (HAS_ALPHA | IS_ANIMATED)) === 0
  const exif = withoutLabel(exifOfWebp(bytes))
  return { width: 1 + bitsAt(24, 0, 24), height: 1 + bitsAt(27, 0, 24), exif, isOpaque }
}

/** The screen, or the first frame where that reaches beyond it. */
function gifLayout(bytes: Uint8Array): Layout {
  const view = viewOf(bytes)
  const numberAt = (at: number): number => view.getUint16(at, true)
  const { firstFrame: at = bytes.length } = readGifBlocks(bytes)
  return {
    width: Math.max(numberAt(6), numberAt(at + 1) + numberAt(at + 5)),
    height: Math.max(numberAt(8), numberAt(at + 3) + numberAt(at + 7)),
  }
}

/** CanvasKit tells a size only by decoding the whole file, which is too late to refuse it. */
export function layoutOf(bytes: Uint8Array, format: SourceFormat): Layout {
  if (format === 'jpeg') return jpegLayout(bytes)
  return format === 'webp' ? webpLayout(bytes) : gifLayout(bytes)
}
