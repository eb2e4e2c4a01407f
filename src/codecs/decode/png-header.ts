import { viewOf } from '../../bytes.ts'
import type { Size } from '../../pixels/raster.ts'
import { type Chunk, chunksOf } from './png-chunks.ts'

/** How a PNG stores its pixels. */
export interface PixelFormat {
  colorType: number
  depth: number
  palette?: Uint8Array
  /** The body of tRNS: an alpha for each palette entry, or the one colour that is clear. */
  transparency?: Uint8Array
}

export interface PngHeader extends Size, PixelFormat {
  isInterlaced: boolean
  exif?: Uint8Array
  /** The bodies of those that say how the samples are to be understood. */
  colorChunks: Partial<Record<(typeof COLOR_CHUNKS)[number], Uint8Array>>
}

export const [GRAY, RGB, INDEXED, GRAY_ALPHA, RGBA] = [0, 2, 3, 4, 6]
export const CHANNELS: Record<number, number> = { [GRAY]: 1, [RGB]: 3, [INDEXED]: 1, [GRAY_ALPHA]: 2, [RGBA]: 4 }

const COLOR_CHUNKS = ['cICP', 'iCCP', 'sRGB', 'gAMA', 'cHRM', 'cLLI', 'mDCV'] as const
const HEADER_CHUNKS = ['IHDR', 'PLTE', 'tRNS', 'eXIf', ...COLOR_CHUNKS]

export const isGray = ({ colorType }: PixelFormat): boolean => colorType === GRAY || colorType === GRAY_ALPHA

export function hasAlpha({ colorType, transparency }: PixelFormat): boolean {
  return colorType === GRAY_ALPHA || colorType === RGBA || transparency !== undefined
}

/** Throws for a format that PNG does not have. */
export function bitsPerPixel({ colorType, depth, palette }: PixelFormat): number {
  const channels = CHANNELS[colorType]
  const depths = colorType === INDEXED ? [1, 2, 4, 8] : channels === 1 ? [1, 2, 4, 8, 16] : [8, 16]
  if (!channels || !depths.includes(depth) || (colorType === INDEXED && !palette)) throw new Error('No such PNG format')
  return channels * depth
}

/** The bytes of an inflated row, with that of its filter. */
export const rowLength = (format: PixelFormat, width: number): number =>
  1 + Math.ceil((width * bitsPerPixel(format)) / 8)

/** Throws if it is cut short, or describes no picture. */
export function readPngHeader(bytes: Uint8Array): PngHeader {
  const found = new Map<string, Chunk>()
  for (const chunk of chunksOf(bytes)) {
    if (chunk.type === 'IDAT') break
    if (HEADER_CHUNKS.includes(chunk.type)) found.set(chunk.type, chunk)
  }
  const fields = viewOf(found.get('IHDR')?.body ?? new Uint8Array())
  const header = {
    width: fields.getUint32(0),
    height: fields.getUint32(4),
    depth: fields.getUint8(8),
    colorType: fields.getUint8(9),
    isInterlaced: fields.getUint8(12) !== 0,
    palette: found.get('PLTE')?.body,
    transparency: found.get('tRNS')?.body,
    exif: found.get('eXIf')?.body,
    colorChunks: Object.fromEntries(COLOR_CHUNKS.map((type) => [type, found.get(type)?.body])),
  }
  if (header.width * header.height * bitsPerPixel(header) === 0) throw new Error('The PNG has no pixels')
  return header
}
