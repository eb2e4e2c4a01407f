// libvips stops reading below a crop, and fills in a JPEG whose data ends early at a marker. So a JPEG is made to fail
// on its warnings, and the first decode of a PNG, or of a JPEG that came without its end, to reach the last row.
import { discard } from '../../bytes.ts'
import { isWholeJpeg } from '../../codecs/decode/jpeg.ts'
import { readJpegHeader } from '../../codecs/decode/jpeg-header.ts'
import { endedAfterScans } from '../../codecs/repair/jpeg.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import type { Codec, ImageInfo, View } from '../../pixels/platform.ts'
import { copyOf, type Raster, rasterBytes, rasterOf } from '../../pixels/raster.ts'
import { sharp } from './libraries.ts'
import { withRowChecksum } from './png-checksum.ts'

type Read<T> = (file: Uint8Array, info: ImageInfo, view: View) => Promise<T>

/** libjpeg can reduce by this much as it reads, which leaves it little to do but the reading. */
const JPEG_SHRINK = 8

const rowsBelow = ({ scaled, crop }: View): number => scaled.height - crop.y - crop.height

/** Photographs are large, and one that has its end is seldom cut. A cut that reaches into the view fails all the same. */
const isInDoubt = ({ format, wasRepaired }: ImageInfo): boolean => format === 'png' || wasRepaired === true

/** As many bytes of data as libjpeg reads ahead. They are all ones, which is no code. */
const READ_AHEAD = Buffer.from('ff00'.repeat(8), 'hex')

/** libvips overlooks a warning in its last rows, but not the end of the file. So a lone scan is left without a marker. */
function openEnded(jpeg: Uint8Array): Uint8Array {
  const header = readJpegHeader(jpeg)
  if (header?.scans.length !== 1 || header.isProgressive) return jpeg
  return Buffer.concat([jpeg.subarray(0, header.end), READ_AHEAD])
}

async function readLastRow(bytes: Uint8Array, { format, failsOnWarning }: ImageInfo): Promise<void> {
  const image = sharp(bytes, { limitInputPixels: false, failOn: failsOnWarning ? 'warning' : 'truncated' })
  const stored = await image.metadata()
  const shrink = format === 'jpeg' ? JPEG_SHRINK : 1
  const [width, height] = [stored.width, stored.height].map((side) => Math.max(1, Math.floor(side / shrink)))
  const lastPixel = { left: 0, top: height - 1, width: 1, height: 1 }
  await image.resize(width, height, { fit: 'fill', kernel: 'nearest' }).extract(lastPixel).raw().toBuffer()
}

/** With EXIF's orientation the last stored row may be at any edge. */
async function reachesLastRow(bytes: Uint8Array, view: View, upright: boolean): Promise<boolean> {
  const { scaled, crop } = view
  if (crop.width === scaled.width && crop.height === scaled.height) return true
  const { orientation = 1 } = upright ? await sharp(bytes, { limitInputPixels: false, failOn: 'none' }).metadata() : {}
  if (orientation <= 2) return rowsBelow(view) === 0
  if (orientation <= 4) return crop.y === 0
  return orientation === 6 || orientation === 7 ? crop.x === 0 : crop.x + crop.width === scaled.width
}

export function withWholeFiles(codec: Codec, kernels: Kernels): Codec {
  /** A file's info lasts as long as its header is cached. */
  const sound = new WeakSet<ImageInfo>()
  const isUnchecked = (info: ImageInfo): boolean => ['jpeg', 'png'].includes(info.format) && !sound.has(info)

  async function checked<T>(
    bytes: Uint8Array,
    info: ImageInfo,
    view: View,
    upright: boolean,
    read: Read<T>,
  ): Promise<T> {
    const isJpeg = info.format === 'jpeg'
    const wary = { ...info, failsOnWarning: isJpeg }
    async function readToEnd(file: Uint8Array): Promise<T> {
      const result = await read(file, wary, view)
      if (isInDoubt(info) && !(await reachesLastRow(file, view, upright))) await readLastRow(file, wary)
      return result
    }
    try {
      const file = isJpeg ? openEnded(bytes) : bytes
      const result = await readToEnd(file)
      if (file !== bytes) discard(file)
      if (result !== undefined && isInDoubt(info)) sound.add(info)
      return result
    } catch (error) {
      if (!isJpeg) return readToEnd(await withRowChecksum(bytes, info))
      // Cameras write files that draw harmless warnings, and libjpeg tells only of the first.
      const header = readJpegHeader(bytes)
      if (header ? !isWholeJpeg(kernels, header) : /premature end/i.test(String(error))) throw error
      return read(endedAfterScans(bytes), info, view)
    }
  }

  return {
    ...codec,

    async decode(bytes, info, view, upright) {
      const read: Read<Raster> = (file, known, part) => codec.decode(file, known, part, upright)
      if (!isUnchecked(info)) return read(bytes, info, view)
      // A few more rows cost less than a second reading.
      const added = isInDoubt(info) && rowsBelow(view) <= view.crop.height ? rowsBelow(view) : 0
      const taller = { ...view, crop: { ...view.crop, height: view.crop.height + added } }
      const raster = await checked(bytes, info, taller, upright, read)
      if (added === 0) return raster
      const wanted = copyOf(rasterOf(view.crop, raster.data.subarray(0, rasterBytes(view.crop))))
      discard(raster.data)
      return wanted
    },

    async transcode(bytes, info, view, upright, encoding) {
      const read: Read<Uint8Array | undefined> = async (file, known, part) =>
        codec.transcode?.(file, known, part, upright, encoding)
      return isUnchecked(info) ? checked(bytes, info, view, upright, read) : read(bytes, info, view)
    },
  }
}
