import { crc32 } from 'node:zlib'
import { OverprintError } from '../errors.ts'
import { encodeJpeg } from '../render/encode/jpeg.ts'
import { encodePng } from '../render/encode/png.ts'
import { Kernels } from '../render/kernels.ts'
import type { Codec, SourceFormat } from '../render/platform.ts'
import kernelModule from './kernels.wasm'
import { applyView, imageOf, owning, skia } from './skia.ts'

export const kernels = new Kernels(kernelModule)

function lacking(what: string): OverprintError {
  return new OverprintError('unsupported', `${what} is not supported on Cloudflare Workers`, {
    expected: 'JPEG, PNG or WebP',
  })
}

function lastIndexOf(bytes: Uint8Array, pattern: number[]): number {
  return bytes.findLastIndex(
    (byte, at) => byte === pattern[0] && pattern.every((wanted, offset) => bytes[at + offset] === wanted),
  )
}

/** The offset of each segment in a JPEG's header; the last is the start of the first scan. */
function jpegSegments(bytes: Uint8Array): number[] {
  const starts: number[] = []
  for (let at = 2; bytes[at] === 0xff; at += bytes[at + 1] === 0xff ? 1 : 2 + (bytes[at + 2] << 8) + bytes[at + 3]) {
    starts.push(at)
    if (bytes[at + 1] === 0xda) break
  }
  return starts
}

/** Skia draws what there is of a cut file without a word, so each format's end is looked for. */
const IS_WHOLE: Partial<Record<SourceFormat, (bytes: Uint8Array) => boolean>> = {
  jpeg: (bytes) => lastIndexOf(bytes, [0xff, 0xd9]) > (jpegSegments(bytes).at(-1) ?? Infinity),
  png: (bytes) => lastIndexOf(bytes, [0x49, 0x45, 0x4e, 0x44]) > 0,
  webp: (bytes) => new DataView(bytes.buffer, bytes.byteOffset).getUint32(4, true) + 8 <= bytes.length,
  gif: (bytes) => bytes.subarray(-16).includes(0x3b),
}

/** Skia always applies the EXIF orientation, so to ignore it the segment is relabelled as a comment. */
function withoutExif(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(bytes)
  for (const at of jpegSegments(copy)) if (copy[at + 1] === 0xe1) copy[at + 1] = 0xfe
  return copy
}

export const codec: Codec = {
  crc32: (bytes) => crc32(bytes),
  isFullFeatured: false,

  async probe(bytes, format, upright) {
    const isWhole = IS_WHOLE[format]
    if (!isWhole) throw lacking(`${format.toUpperCase()} as a source`)
    if (!isWhole(bytes)) throw new Error('the file is cut short')
    return owning((own) => {
      const image = own(skia.MakeImageFromEncoded(upright ? bytes : withoutExif(bytes)))
      return { width: image.width(), height: image.height() }
    })
  },

  decode: async (bytes, _info, view, upright) =>
    owning((own) => applyView(own(skia.MakeImageFromEncoded(upright ? bytes : withoutExif(bytes))), view, own)),

  async encode(raster, { format, quality, fullChroma, alpha }) {
    if (format === 'jpeg') return encodeJpeg(kernels, raster, quality, fullChroma)
    if (format === 'png') return encodePng({ kernels, crc32: codec.crc32 }, raster, alpha)
    if (format !== 'webp') throw lacking(`${format.toUpperCase()} output`)
    // Skia takes 100 to mean lossless.
    const bytes = owning((own) => imageOf(raster, own).encodeToBytes(skia.ImageFormat.WEBP, Math.min(99, quality)))
    if (!bytes) throw new Error('CanvasKit wrote no WebP')
    return bytes
  },
}
