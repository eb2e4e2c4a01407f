// libvips takes longer to load than ten cards take to draw, and longer to set up than a logo takes to decode. So the
// kernels decode the plain PNGs of up to about a card's size, and libvips all the rest. It also keeps a plain resize,
// which it does whole.

import { crc32, inflateRawSync, inflateSync } from 'node:zlib'
import { attempt } from '../../attempt.ts'
import { joinBytes } from '../../bytes.ts'
import { convertToSrgb } from '../../codecs/color/convert.ts'
import { pngColorSpace } from '../../codecs/color/png.ts'
import { chunksOf, deflatedData, hasItsChecksum } from '../../codecs/decode/png-chunks.ts'
import { hasAlpha, type PngHeader, readPngHeader, rowLength } from '../../codecs/decode/png-header.ts'
import { PngRows } from '../../codecs/decode/png-rows.ts'
import { isSrgbProfile } from '../../codecs/decode/srgb.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import type { Codec, SourceFormat, View } from '../../pixels/platform.ts'
import { createRaster, type Raster, type Size } from '../../pixels/raster.ts'
import { Resampler } from '../../pixels/resampler.ts'

/** The kernels work on the main thread, which a larger file or view would hold up for too long. */
const [MOST_BYTES, MOST_PIXELS, LONGEST_SIDE] = [1_000_000, 1_500_000, 4096]
const MOST_PROFILE_BYTES = 100_000

const isSmall = ({ width, height }: Size): boolean =>
  width * height <= MOST_PIXELS && Math.max(width, height) <= LONGEST_SIDE

/** In the chunk a name, its end, and the method of compression come first. */
const holdsSrgb = (iccp: Uint8Array): boolean =>
  isSrgbProfile(inflateSync(iccp.subarray(iccp.indexOf(0) + 2), { maxOutputLength: MOST_PROFILE_BYTES }))

/** Undefined for a PNG with a profile to apply, or anything to turn or repair. */
function readPlain(bytes: Uint8Array, format: SourceFormat): PngHeader | undefined {
  if (format !== 'png' || bytes.length > MOST_BYTES) return undefined
  return attempt(() => {
    const header = readPngHeader(bytes)
    const { depth, isInterlaced, exif, colorChunks } = header
    if (!isSmall(header) || depth > 8 || isInterlaced || exif) return undefined
    for (const chunk of chunksOf(bytes)) if (!hasItsChecksum(chunk, crc32)) return undefined
    return !colorChunks.iCCP || holdsSrgb(colorChunks.iCCP) ? header : undefined
  })
}

/** Undefined unless they are just what the header says. */
function inflatedRows(bytes: Uint8Array, header: PngHeader): Uint8Array[] | undefined {
  const length = rowLength(header, header.width)
  const total = length * header.height
  // With a byte to spare, zlib sees the end without a second buffer.
  const options = { maxOutputLength: total, chunkSize: Math.max(64, total + 1) }
  const data = attempt(() => inflateRawSync(joinBytes([...deflatedData(bytes)]), options))
  if (!data || data.length < total) return undefined
  return Array.from({ length: header.height }, (_, y) => data.subarray(y * length, (y + 1) * length))
}

const isWhole = ({ scaled, crop }: View, { width, height }: Size): boolean =>
  [scaled, crop].every((size) => size.width === width && size.height === height)

function decodePlain(kernels: Kernels, bytes: Uint8Array, header: PngHeader, view: View): Raster | undefined {
  const filtered = inflatedRows(bytes, header)
  if (!filtered) return undefined
  const { width, height } = header
  const rows = new PngRows(kernels, header, width)
  if (isWhole(view, header)) {
    const raster = createRaster(header)
    for (let y = 0; y < height; y++) raster.data.set(rows.read(filtered[y]), 4 * width * y)
    return raster
  }
  const resampler = new Resampler(kernels.twin, { width, height, hasAlpha: hasAlpha(header) }, view)
  for (let y = 0; y < resampler.endRow; y++) resampler.push(y, rows.read(filtered[y]))
  return resampler.raster
}

export function withSmallPngs(codec: Codec, kernels: Kernels): Codec {
  return {
    ...codec,

    async probe(bytes, format, ...rest) {
      const header = readPlain(bytes, format)
      if (!header) return codec.probe(bytes, format, ...rest)
      return { width: header.width, height: header.height, decodeBytes: 0, isOpaque: !hasAlpha(header) }
    },

    async decode(bytes, info, view, upright) {
      const header = isSmall(view.crop) ? readPlain(bytes, info.format) : undefined
      const own = header && decodePlain(kernels, bytes, header, view)
      if (!own) return codec.decode(bytes, info, view, upright)
      const space = pngColorSpace(header)
      if (space) convertToSrgb(own, space)
      return own
    },
  }
}
