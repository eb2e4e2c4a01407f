// CanvasKit decodes a file only whole, which for a phone's photograph is 47 MB. So we decode a few rows at a time, at
// 1/2, 1/4 or 1/8 of the size where that is enough. CanvasKit still applies the ICC profile.
import { joinBytes } from '../../bytes.ts'
import { decodeJpeg, jpegDecodeBytes } from '../../codecs/decode/jpeg.ts'
import { readJpegHeader } from '../../codecs/decode/jpeg-header.ts'
import { type Source, turned } from '../../codecs/decode/source.ts'
import { kernels } from '../kernels.ts'
import { fromCmyk } from './cmyk.ts'
import { fromProfile } from './profile.ts'

/** Undefined for a rare kind, which is Skia's to decode. */
export function openJpeg(bytes: Uint8Array, upright: boolean): Source | undefined {
  const header = readJpegHeader(bytes, upright)
  if (!header) return undefined
  const { components, profile, orientation } = header
  const profileBytes = profile.reduce((sum, part) => sum + part.length, 0)
  return {
    ...turned(header, orientation),
    // A profile is copied several times on its way to Skia.
    decodeBytes: jpegDecodeBytes(header) + 6 * profileBytes,
    decode(view) {
      const { raster, isWhole } = decodeJpeg(kernels, header, view)
      if (!isWhole) throw new Error('The JPEG ends inside its pixels')
      if (components.length === 4) fromCmyk(raster, profile)
      else if (profile.length > 0) fromProfile(raster, joinBytes(profile), components.length === 1)
      return raster
    },
  }
}
