import { orientationOf } from '../../codecs/decode/exif.ts'
import { type Source, turned } from '../../codecs/decode/source.ts'
import { bufferedBytes } from '../../codecs/decode-cost.ts'
import type { SourceFormat, View } from '../../pixels/platform.ts'
import { type Raster, rasterBytes } from '../../pixels/raster.ts'
import { Resampler, resamplerBytes } from '../../pixels/resampler.ts'
import { kernels } from '../kernels.ts'
import { decodeFrame, decodeImage, owning, readRows } from '../skia.ts'
import { layoutOf } from './layout.ts'

function decode(file: Uint8Array, orientation: number, view: View, page: number, isOpaque: boolean): Raster {
  return owning((own) => {
    const image = page > 1 ? decodeFrame(file, page, own) : decodeImage(file, own)
    const [width, height] = [image.width(), image.height()]
    // Skia leaves the rows that a file lacks clear.
    if (isOpaque)
      readRows(image, height - 1, height, (_, row) => {
        if (row.at(-1) === 0) throw new Error('The picture ends inside its pixels')
      })
    const resampler = new Resampler(kernels, { width, height, orientation, hasAlpha: true }, view)
    readRows(image, resampler.firstRow, resampler.endRow, (y, row) => resampler.push(y, row))
    return resampler.raster
  })
}

/** Skia would turn the picture in a second copy, and whether or not that was asked for. */
function withoutExif(bytes: Uint8Array, exif: Uint8Array): Uint8Array {
  const start = exif.byteOffset - bytes.byteOffset
  return new Uint8Array(bytes).fill(0, start, start + exif.length)
}

/** Has Skia decode the file, which it does at full size. */
export function openWhole(bytes: Uint8Array, format: SourceFormat, upright: boolean, page = 1): Source {
  const layout = layoutOf(bytes, format)
  if (layout.width * layout.height === 0) throw new Error('The picture has no pixels')
  const stated = orientationOf(layout.exif)
  const exif = stated === 1 ? undefined : layout.exif
  const orientation = upright ? stated : 1
  const copies = (exif ? 2 : 1) * bytes.length
  // Skia keeps the frame that it shows, the one that it decodes, and one to go back to.
  const canvases = page > 1 ? 3 : 1
  return {
    ...turned(layout, orientation),
    decodeBytes:
      copies + canvases * rasterBytes(layout) + bufferedBytes(bytes, format, layout) + resamplerBytes(layout),
    decode: (view) =>
      decode(exif ? withoutExif(bytes, exif) : bytes, orientation, view, page, layout.isOpaque ?? false),
  }
}
