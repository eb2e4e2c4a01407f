import { textAt, viewOf } from '../../bytes.ts'

const ORIENTATION_TAG = 0x112
const ENTRY_BYTES = 12

/** The orientation in EXIF data, from its TIFF header on. Where there is none that can be read, 1 for upright. */
export function orientationOf(exif: Uint8Array | undefined): number {
  if (!exif || exif.length < 8) return 1
  const view = viewOf(exif)
  const isLittleEndian = textAt(exif, 0, 2) === 'II'
  const directory = view.getUint32(4, isLittleEndian)
  if (directory + 2 > exif.length) return 1
  const end = Math.min(exif.length, directory + 2 + ENTRY_BYTES * view.getUint16(directory, isLittleEndian))
  for (let entry = directory + 2; entry + ENTRY_BYTES <= end; entry += ENTRY_BYTES) {
    if (view.getUint16(entry, isLittleEndian) !== ORIENTATION_TAG) continue
    const orientation = view.getUint16(entry + 8, isLittleEndian)
    return orientation >= 1 && orientation <= 8 ? orientation : 1
  }
  return 1
}
