import { crc32, deflateSync, inflateSync } from 'node:zlib'
import { attempt } from '../../attempt.ts'
import { joinBytes, textAt } from '../../bytes.ts'
import { type ColorSpace, convertToSrgb } from '../../codecs/color/convert.ts'
import { hdrSpaceIn } from '../../codecs/color/profile.ts'
import { GRAY, RGB } from '../../codecs/decode/png-header.ts'
import { bigEndian, chunk, SIGNATURE } from '../../codecs/encode/png-file.ts'
import { createRaster, type Raster } from '../../pixels/raster.ts'
import { decodeSmall, stripsOf } from '../skia.ts'

/** An ICC profile, as the body of a PNG's iCCP chunk. */
interface PngProfile {
  iccp: Uint8Array
  isGray: boolean
}

/** CanvasKit converts colours only as it decodes, so the pixels go to it as an uncompressed PNG. */
function converted({ width, height, data }: Raster, { iccp, isGray }: PngProfile): Uint8Array {
  const channels = isGray ? 1 : 3
  const rows = new Uint8Array(height * (1 + width * channels))
  for (let y = 0, from = 0, to = 1; y < height; y++, to++)
    for (let x = 0; x < width; x++, from += 4)
      for (let channel = 0; channel < channels; channel++) rows[to++] = data[from + channel]
  const file = joinBytes([
    SIGNATURE,
    chunk('IHDR', [...bigEndian(width), ...bigEndian(height), 8, isGray ? GRAY : RGB, 0, 0, 0], crc32),
    chunk('iCCP', iccp, crc32),
    chunk('IDAT', deflateSync(rows, { level: 0 }), crc32),
    chunk('IEND', [], crc32),
  ])
  return decodeSmall(file).data
}

/** Most profiles are sRGB under some name, which shows on a chart of colours. */
function isSrgb(profile: PngProfile): boolean {
  const chart = createRaster({ width: 64, height: 64 })
  for (let at = 0; at < 4096; at++)
    for (let channel = 0; channel < 3; channel++)
      chart.data[4 * at + channel] = profile.isGray ? at : 17 * ((at >> (4 * channel)) & 15)
  return converted(chart, profile).every((value, at) => at % 4 === 3 || Math.abs(value - chart.data[at]) <= 1)
}

/** Undefined also for a profile that is spoilt or over a megabyte, which is Skia's to judge. */
export function hdrSpaceInChunk(iccp: Uint8Array | undefined): ColorSpace | undefined {
  const deflated = iccp?.subarray(iccp.indexOf(0) + 2)
  return hdrSpaceIn(deflated && attempt(() => inflateSync(deflated, { maxOutputLength: 2 ** 20 })))
}

/** Converts to sRGB in place. */
export function fromPngProfile(raster: Raster, profile: PngProfile): void {
  if (isSrgb(profile)) return
  const { width } = raster
  for (const { y, height } of stripsOf(raster)) {
    const data = raster.data.subarray(4 * y * width, 4 * (y + height) * width)
    const colors = converted({ width, height, data }, profile)
    for (let alpha = 3; alpha < data.length; alpha += 4) colors[alpha] = data[alpha]
    data.set(colors)
  }
}

/** The same from an ICC profile. A profile for another kind of picture is ignored. */
export function fromProfile(raster: Raster, profile: Uint8Array, isGrayPicture: boolean): void {
  const hdr = hdrSpaceIn(profile)
  if (hdr) {
    convertToSrgb(raster, hdr)
    return
  }
  const model = textAt(profile, 16, 4)
  const isGray = isGrayPicture && model === 'GRAY'
  if (!isGray && model !== 'RGB ') return
  // A name, its end, and the method of compression.
  const iccp = joinBytes([new TextEncoder().encode('icc\0\0'), deflateSync(profile, { level: 0 })])
  fromPngProfile(raster, { iccp, isGray })
}
