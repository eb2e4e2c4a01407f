import { viewOf } from '../../../bytes.ts'
import type { Size } from '../../../pixels/raster.ts'

export type Compression = 'none' | 'masks' | 'runs' | 'jpeg' | 'png'

/** A device-independent bitmap, which is the body of a BMP file or an entry of an icon. */
export interface Bitmap extends Size {
  isTopDown: boolean
  /** In an icon, a mask of one bit a pixel follows the colours. */
  isInIcon: boolean
  depth: number
  compression: Compression
  /** The bits of red, green, blue and alpha in a pixel of 16 or more. */
  masks: number[]
  /** 256 packed colours, of which those that the file lacks are black. */
  palette: Int32Array
  /** From the first pixel to the end of the file. */
  data: Uint8Array
  profile?: Uint8Array
}

/** Versions are told by the length of their header. */
const [OS2_V1, INFO, WITH_COLOR_MASKS, WITH_ALPHA_MASK, V4, V5] = [12, 40, 52, 56, 108, 124]
const [PLAIN, RLE8, RLE4, BITFIELDS, JPEG, PNG, ALPHA_BITFIELDS] = [0, 1, 2, 3, 4, 5, 6]
const EMBEDDED_PROFILE = 0x4d424544
const FILE_HEADER_BYTES = 14
const MAX_SIDE = 65535
export const OPAQUE = 255 << 24

/** Throws for a pair that does not exist, and for OS/2's fax coding. */
function codingOf(method: number, depth: number): Pick<Bitmap, 'compression' | 'depth'> {
  if (method === PLAIN && [1, 2, 4, 8, 16, 24, 32].includes(depth)) return { compression: 'none', depth }
  if (method === RLE8 && depth <= 8) return { compression: 'runs', depth: 8 }
  if (method === RLE4 && depth <= 4) return { compression: 'runs', depth: 4 }
  // OS/2 uses JPEG's number for runs of 24 bits.
  if (method === JPEG) return { compression: depth === 24 ? 'runs' : 'jpeg', depth }
  if (method === PNG) return { compression: 'png', depth }
  const hasMasks = method === BITFIELDS || method === ALPHA_BITFIELDS
  if (hasMasks && (depth === 16 || depth === 32)) return { compression: 'masks', depth }
  throw new Error('No such kind of bitmap')
}

function readPalette(table: Uint8Array, entryBytes: number): Int32Array {
  return new Int32Array(256).map((_, index) => {
    const at = index * entryBytes
    return at + 3 > table.length ? OPAQUE : OPAQUE | table[at + 2] | (table[at + 1] << 8) | (table[at] << 16)
  })
}

function readProfile(bytes: Uint8Array): Uint8Array | undefined {
  const [colorSpace, start, length] = [56, 112, 116].map((at) => viewOf(bytes).getUint32(at, true))
  if (colorSpace !== EMBEDDED_PROFILE || length === 0) return undefined
  if (start + length > bytes.length) throw new Error('The bitmap lacks its profile')
  return bytes.subarray(start, start + length)
}

/** `bytes` start at the header. Without `dataStart`, the pixels follow the palette. */
export function readBitmap(bytes: Uint8Array, isInIcon: boolean, dataStart?: number): Bitmap {
  const view = viewOf(bytes)
  const word = (at: number): number => view.getUint32(at, true)
  const headerBytes = word(0)
  if (headerBytes < OS2_V1 || headerBytes > V5) throw new Error('No such bitmap header')
  // OS/2's second header may stop after any field.
  const field = (at: number): number => (at + 4 <= headerBytes ? word(at) : 0)
  const isOldest = headerBytes === OS2_V1
  const width = isOldest ? view.getUint16(4, true) : view.getInt32(4, true)
  const rows = isOldest ? view.getUint16(6, true) : view.getInt32(8, true)
  const height = Math.floor(Math.abs(rows) / (isInIcon ? 2 : 1))
  if (Math.min(width, height) < 1 || Math.max(width, height) > MAX_SIDE) throw new Error('No such bitmap size')
  const method = field(16)
  const statedDepth = view.getUint16(isOldest ? 10 : 14, true)
  const { compression, depth } = codingOf(method, statedDepth)

  const usual = depth === 16 ? [0x7c00, 0x3e0, 0x1f] : [0xff0000, 0xff00, 0xff]
  const colorMasks = compression === 'masks' ? [INFO, INFO + 4, INFO + 8].map(word) : usual
  // Without a mask for it, the fourth byte is alpha only in an icon: elsewhere it is too often rubbish.
  const statesAlpha = method === ALPHA_BITFIELDS || headerBytes === WITH_ALPHA_MASK || headerBytes >= V4
  const alphaMask = statesAlpha ? word(WITH_COLOR_MASKS) : isInIcon && method === PLAIN ? 0xff000000 : 0
  const masksEnd = compression !== 'masks' ? 0 : method === BITFIELDS ? WITH_COLOR_MASKS : WITH_ALPHA_MASK

  const paletteStart = Math.max(headerBytes, masksEnd)
  const entryBytes = isOldest ? 3 : 4
  const colors = depth > 8 ? 0 : Math.min(field(32) || 256, 1 << statedDepth)
  const paletteEnd = paletteStart + colors * entryBytes
  const start = dataStart ?? paletteEnd
  if (start < paletteStart) throw new Error('The pixels of the bitmap overlap its header')
  return {
    width,
    height,
    isTopDown: rows < 0,
    isInIcon,
    depth,
    compression,
    masks: [...colorMasks, alphaMask].map((mask) => mask % 2 ** depth),
    palette: readPalette(bytes.subarray(paletteStart, Math.min(start, paletteEnd)), entryBytes),
    data: bytes.subarray(start),
    profile: headerBytes === V5 ? readProfile(bytes) : undefined,
  }
}

export function readBmp(file: Uint8Array): Bitmap {
  const offset = viewOf(file).getUint32(10, true)
  return readBitmap(file.subarray(FILE_HEADER_BYTES), false, offset === 0 ? undefined : offset - FILE_HEADER_BYTES)
}
