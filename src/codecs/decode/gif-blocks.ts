import { viewOf } from '../../bytes.ts'

export const GIF_TRAILER = 0x3b
const [EXTENSION, FRAME, FRAME_CONTROL] = [0x21, 0x2c, 0xf9]
const [SCREEN_BYTES, DESCRIPTOR_BYTES] = [13, 10]

export interface GifFrame {
  pixels: number
  /** Where its code size stands, which its blocks follow. */
  data: number
  /** After its empty block. Beyond the file if that is cut. */
  end: number
}

export interface GifBlocks {
  /** Where the first frame's descriptor stands. */
  firstFrame?: number
  frameCount: number
  lastFrame?: GifFrame
  /** A frame is announced, and does not follow. */
  awaitsFrame: boolean
  hasTrailer: boolean
}

const paletteBytes = (flags: number): number => (flags & 0x80 ? 6 << (flags & 7) : 0)

/** Blocks are each led by their length, and the last is empty. */
function pastBlocks(bytes: Uint8Array, from: number): number {
  let at = from
  while (bytes[at] > 0) at += 1 + bytes[at]
  return at + 1
}

export function readGifBlocks(bytes: Uint8Array): GifBlocks {
  const view = viewOf(bytes)
  const blocks: GifBlocks = { frameCount: 0, awaitsFrame: false, hasTrailer: false }
  let at = SCREEN_BYTES + paletteBytes(bytes[10])
  while (bytes[at] === EXTENSION || bytes[at] === FRAME) {
    if (bytes[at] === EXTENSION) {
      blocks.awaitsFrame ||= bytes[at + 1] === FRAME_CONTROL
      at = pastBlocks(bytes, at + 2)
      continue
    }
    if (at + DESCRIPTOR_BYTES > bytes.length) return { ...blocks, awaitsFrame: true }
    blocks.firstFrame ??= at
    const pixels = view.getUint16(at + 5, true) * view.getUint16(at + 7, true)
    const data = at + DESCRIPTOR_BYTES + paletteBytes(bytes[at + 9])
    at = pastBlocks(bytes, data + 1)
    blocks.lastFrame = { pixels, data, end: at }
    blocks.frameCount++
    blocks.awaitsFrame = false
  }
  return { ...blocks, hasTrailer: bytes[at] === GIF_TRAILER }
}
