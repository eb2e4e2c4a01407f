import { textAt, viewOf } from '../../../bytes.ts'

const [HEADER_BYTES, ENTRY_BYTES] = [6, 16]
/** Enough of a PNG or a bitmap to hold its size and depth. */
const LEAD_BYTES = 24

export const isPng = (bytes: Uint8Array): boolean => textAt(bytes, 1, 3) === 'PNG'

/** The directory cannot state a side over 256, and a cursor's has no depths, so the picture is asked if it is there. */
function measure(entry: Uint8Array, picture: Uint8Array): { area: number; depth: number } {
  if (picture.length < LEAD_BYTES) return { area: (entry[0] || 256) * (entry[1] || 256), depth: 0 }
  const view = viewOf(picture)
  if (isPng(picture)) return { area: view.getUint32(16) * view.getUint32(20), depth: 32 }
  return { area: Math.abs(view.getInt32(4, true) * view.getInt32(8, true)) / 2, depth: view.getUint16(14, true) }
}

/** The largest picture of an ICO or CUR file, and of those the deepest. Stated lengths are often wrong, so it runs on. */
export function largestEntry(file: Uint8Array): Uint8Array {
  const view = viewOf(file)
  let best = { picture: file.subarray(0, 0), area: 0, depth: 0 }
  for (let index = 0; index < view.getUint16(4, true); index++) {
    const at = HEADER_BYTES + index * ENTRY_BYTES
    const picture = file.subarray(view.getUint32(at + 12, true))
    const { area, depth } = measure(file.subarray(at), picture)
    if (area > best.area || (area === best.area && depth > best.depth)) best = { picture, area, depth }
  }
  return best.picture
}
