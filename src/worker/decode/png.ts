import { Readable } from 'node:stream'
import { createInflateRaw } from 'node:zlib'
import { converterFor, convertToSrgb } from '../../codecs/color/convert.ts'
import { pngColorSpace } from '../../codecs/color/png.ts'
import { orientationOf } from '../../codecs/decode/exif.ts'
import { deflatedData } from '../../codecs/decode/png-chunks.ts'
import { hasAlpha, isGray, type PngHeader, readPngHeader, rowLength } from '../../codecs/decode/png-header.ts'
import { PngRows } from '../../codecs/decode/png-rows.ts'
import { type Source, turned } from '../../codecs/decode/source.ts'
import type { View } from '../../pixels/platform.ts'
import { pixelsOf, type Raster, rasterBytes, type Size } from '../../pixels/raster.ts'
import { Resampler, resamplerBytes } from '../../pixels/resampler.ts'
import { kernels } from '../kernels.ts'
import { fromPngProfile, hdrSpaceInChunk } from './profile.ts'

// biome-ignore format: each pass's first column and row, and the distances between its columns and rows
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]]

/** Hands out a PNG's inflated data in the lengths that are asked for. */
class Inflater {
  readonly #pieces: AsyncIterator<Uint8Array>
  #rest: Uint8Array = new Uint8Array()

  constructor(bytes: Uint8Array) {
    const inflate = createInflateRaw({ chunkSize: 65536 })
    this.#pieces = Readable.from(deflatedData(bytes)).pipe(inflate)[Symbol.asyncIterator]()
  }

  async fill(target: Uint8Array): Promise<void> {
    for (let filled = 0; filled < target.length; ) {
      if (this.#rest.length === 0) {
        const { done, value } = await this.#pieces.next()
        if (done) throw new Error('The PNG has too few rows')
        this.#rest = value
      }
      const part = this.#rest.subarray(0, target.length - filled)
      target.set(part, filled)
      filled += part.length
      this.#rest = this.#rest.subarray(part.length)
    }
  }

  async skip(length: number): Promise<void> {
    const scrap = new Uint8Array(Math.min(length, 65536))
    for (let left = length; left > 0; left -= scrap.length) await this.fill(scrap.subarray(0, left))
  }

  async close(): Promise<void> {
    await this.#pieces.return?.()
  }
}

/** Gives `use` the pixels of each of the next rows, which last until it returns. */
type ReadRows = (size: Size, use: (y: number, pixels: Uint8Array) => void) => Promise<void>

/** No row of an interlaced file is whole until its last passes, so all of them are held. */
async function readInterlaced(readRows: ReadRows, header: Size): Promise<Int32Array> {
  const whole = new Int32Array(header.width * header.height)
  for (const [left, top, across, down] of ADAM7) {
    const size = { width: Math.ceil((header.width - left) / across), height: Math.ceil((header.height - top) / down) }
    if (size.width === 0) continue
    await readRows(size, (y, row) => {
      const pixels = pixelsOf({ width: size.width, height: 1, data: row })
      const start = (top + y * down) * header.width + left
      for (let x = 0; x < pixels.length; x++) whole[start + x * across] = pixels[x]
    })
  }
  return whole
}

async function decode(bytes: Uint8Array, header: PngHeader, orientation: number, view: View): Promise<Raster> {
  const { width, height, isInterlaced, colorChunks } = header
  // It waits between rows, so the scratch memory that others share will not do.
  const scratch = kernels.another()
  const resampler = new Resampler(scratch.twin, { width, height, orientation, hasAlpha: hasAlpha(header) }, view)
  const space = pngColorSpace(header) ?? hdrSpaceInChunk(colorChunks.iCCP)
  // Linear light and HDR would show bands if they were cut to 8 bits first.
  const whileReading = space && header.depth === 16 ? converterFor(space) : undefined
  const data = new Inflater(bytes)
  const readRows: ReadRows = async (size, use) => {
    const rows = new PngRows(scratch, header, size.width, whileReading)
    const row = new Uint8Array(rowLength(header, size.width))
    for (let y = 0; y < size.height; y++) {
      await data.fill(row)
      use(y, rows.read(row))
    }
  }
  try {
    if (isInterlaced) {
      const { buffer } = await readInterlaced(readRows, header)
      for (let y = 0; y < height; y++) resampler.push(y, new Uint8Array(buffer, 4 * y * width))
    } else {
      const needed = { width, height: resampler.endRow }
      await readRows(needed, (y, pixels) => resampler.push(y, pixels))
      // Only inflating the rows below the view shows that they are there.
      await data.skip((height - needed.height) * rowLength(header, width))
    }
  } finally {
    await data.close()
  }
  if (space && !whileReading) convertToSrgb(resampler.raster, space)
  if (!space && colorChunks.iCCP) fromPngProfile(resampler.raster, { iccp: colorChunks.iCCP, isGray: isGray(header) })
  return resampler.raster
}

/** Decodes a row at a time, unless the file is interlaced. */
export function openPng(bytes: Uint8Array, upright: boolean): Source {
  const header = readPngHeader(bytes)
  const orientation = upright ? orientationOf(header.exif) : 1
  const rowBytes = 4 * header.width + 4 * rowLength(header, header.width)
  const profileBytes = header.colorChunks.iCCP?.length ?? 0
  return {
    ...turned(header, orientation),
    decodeBytes: (header.isInterlaced ? rasterBytes(header) : 0) + rowBytes + resamplerBytes(header) + 6 * profileBytes,
    decode: (view) => decode(bytes, header, orientation, view),
  }
}
