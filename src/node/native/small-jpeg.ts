// libvips takes longer to set up than an avatar takes to decode, and reads a JPEG at full size unless it shrinks to a
// third. So the kernels decode the plain JPEGs that are small, or that can be read at half their size, and
// libvips all the rest.
// Without our decoders, a card with a new avatar takes 2.4 times the CPU.
import { attempt } from '../../attempt.ts'
import { joinBytes } from '../../bytes.ts'
import { blockSideFor, decodeJpeg } from '../../codecs/decode/jpeg.ts'
import { type JpegHeader, readJpegHeader } from '../../codecs/decode/jpeg-header.ts'
import { turned } from '../../codecs/decode/source.ts'
import { isSrgbProfile } from '../../codecs/decode/srgb.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import type { Codec, SourceFormat, View } from '../../pixels/platform.ts'
import { areaOf } from '../../pixels/raster.ts'

/** The kernels work on the main thread, which a larger file would hold up for too long. */
const [MOST_BYTES, MOST_PIXELS] = [1_000_000, 4_200_000]
/** Up to this size it gains even unreduced. */
const SMALL_PIXELS = 200_000

function readPlain(bytes: Uint8Array, format: SourceFormat, upright: boolean): JpegHeader | undefined {
  if (format !== 'jpeg' || bytes.length > MOST_BYTES) return undefined
  return attempt(() => {
    const header = readJpegHeader(bytes, upright)
    if (!header || header.components.length === 4 || areaOf(header) > MOST_PIXELS) return undefined
    return header.profile.length === 0 || isSrgbProfile(joinBytes(header.profile)) ? header : undefined
  })
}

function gains(header: JpegHeader, view: View): boolean {
  return areaOf(header) <= SMALL_PIXELS || blockSideFor(turned(header, header.orientation), view.scaled) === 4
}

export function withSmallJpegs(codec: Codec, kernels: Kernels): Codec {
  return {
    ...codec,

    async probe(bytes, format, upright, page) {
      const plain = readPlain(bytes, format, upright)
      if (!plain || plain.scans.length > 1) return codec.probe(bytes, format, upright, page)
      return { ...turned(plain, plain.orientation), decodeBytes: 0, isOpaque: true }
    },

    async decode(bytes, info, view, upright) {
      const plain = readPlain(bytes, info.format, upright)
      const own = plain && gains(plain, view) ? decodeJpeg(kernels, plain, view) : undefined
      if (own && !own.isWhole) throw new Error('The JPEG ends inside its pixels')
      return own?.raster ?? codec.decode(bytes, info, view, upright)
    },

    async transcode(bytes, info, view, upright, encoding) {
      const plain = readPlain(bytes, info.format, upright)
      return plain && gains(plain, view) ? undefined : codec.transcode?.(bytes, info, view, upright, encoding)
    },
  }
}
