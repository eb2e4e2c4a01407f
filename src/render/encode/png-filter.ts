import { pixelsOf, type Raster } from '../raster.ts'

const [SUB, UP] = [1, 2]
/** Every so-manyth pixel tells whether a strip is flat artwork. */
const SAMPLE_STEP = 29

/** Subtracts four bytes from four bytes, with no borrow between them. */
function subtract(a: number, b: number): number {
  return (((a | 0x80808080) - (b & 0x7f7f7f7f)) | 0) ^ ((a ^ ~b) & 0x80808080)
}

export interface Filtered {
  bytes: Uint8Array
  /** Mostly areas of one colour, as opposed to a photograph. */
  isFlat: boolean
}

let scratch = new Uint8Array(0)

/**
 * Filters rows `top` up to `bottom`. The first row does not refer to the one above, so a strip depends on its
 * own pixels alone. The result is valid until the next call.
 */
export function filterStrip(raster: Raster, top: number, bottom: number, channels: 3 | 4): Filtered {
  const { width } = raster
  const pixels = pixelsOf(raster)
  const length = (bottom - top) * (1 + width * channels)
  if (scratch.length < length + 4) scratch = new Uint8Array(length + 4)
  const view = new DataView(scratch.buffer)

  let repeats = 0
  for (let at = top * width + 1; at < bottom * width; at += SAMPLE_STEP)
    repeats += Number(pixels[at] === pixels[at - 1])
  const isFlat = repeats * SAMPLE_STEP * 2 > (bottom - top) * width

  for (let y = top, out = 0; y < bottom; y++) {
    const [start, end] = [y * width, (y + 1) * width]
    view.setUint8(out++, y === top ? SUB : UP)
    // With three channels each write spills one byte, which the next one overwrites.
    if (y === top)
      for (let at = start; at < end; at++, out += channels)
        view.setInt32(out, subtract(pixels[at], at > start ? pixels[at - 1] : 0), true)
    else
      for (let at = start; at < end; at++, out += channels)
        view.setInt32(out, subtract(pixels[at], pixels[at - width]), true)
  }
  return { bytes: scratch.subarray(0, length), isFlat }
}
