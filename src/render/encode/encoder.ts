import { LRUCache } from 'lru-cache'
import { encodeJpeg, JpegTemplate } from '../../codecs/encode/jpeg.ts'
import { type Packed, PngTemplate } from '../../codecs/encode/png.ts'
import { RecurringRows } from '../../codecs/encode/recurring-rows.ts'
import { encodeWebp } from '../../codecs/encode/webp.ts'
import type { Warn } from '../../errors.ts'
import { WHITE } from '../../ops/color.ts'
import type { Format, Quality } from '../../ops/ops.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import type { Codec, Encoding, Frames, Hold } from '../../pixels/platform.ts'
import { isOpaque, type Size } from '../../pixels/raster.ts'
import { fillBeneath } from '../paint/fill.ts'
import { LARGEST_CARD, type Painted } from '../paint/painter.ts'
import type { Picture } from '../picture.ts'
import { chooseEncoding, type Delivery, smallerEncodings } from './choose.ts'

/** Above this, WhatsApp users report lost previews. */
const PREVIEW_BYTES = 300_000
const PREVIEW_PIXELS = 1024 * 1024
/** About the scratch memory that an encoder works in, which it does not count itself. */
const SCRATCH_BYTES = 3 * 2 ** 20

/** Our WebP is faster than libvips's pipeline, but a larger photograph would hold up the main thread for too long. */
const SMALL_WEBP_PIXELS = 1_000_000

/** The share of the cache for each format's recurring rows. */
const ROWS_SHARE = 1 / 16

/** Is told all the bytes that are held just now; throws when they are too many. */
type Admit = (bytes: number) => void

export interface Encoded {
  bytes: Uint8Array
  format: Format
}

const isCapped = ({ width, height }: Size, quality: Quality | undefined): boolean =>
  typeof quality?.level === 'string' && width * height <= PREVIEW_PIXELS

/** Alpha, and making up for halved colour, are left to libwebp. */
const isPlainWebp = ({ format, alpha, fullChroma }: Encoding, { width, height }: Size): boolean =>
  format === 'webp' && !alpha && !fullChroma && width * height <= LARGEST_CARD

function overCapWarning({ format, colors, quality }: Encoding, length: number): string {
  const isLossy = format !== 'png' && format !== 'gif'
  const floor = isLossy ? `quality ${quality}` : colors ? `${colors} colours` : 'full colour'
  const remedy = isLossy ? 'a smaller size' : 'f_jpg'
  return `q_auto stopped at ${floor} and ${Math.round(length / 1000)} KB; for a link preview under 300 KB, try ${remedy}`
}

export class Encoder {
  readonly #codec: Codec
  readonly #kernels: Kernels
  readonly #templates: LRUCache<string, { id: number; template: JpegTemplate | PngTemplate }>
  readonly #jpegRows: RecurringRows<Int32Array>
  readonly #pngRows: RecurringRows<Packed>
  #nextId = 0

  constructor(codec: Codec, kernels: Kernels, cacheBytes: number) {
    this.#kernels = kernels
    this.#codec = codec
    this.#templates = new LRUCache({
      maxSize: Math.max(1, Math.floor(cacheBytes * (1 - 2 * ROWS_SHARE))),
      sizeCalculation: ({ template }, key) => template.byteLength + key.length * 2,
    })
    this.#jpegRows = new RecurringRows(cacheBytes * ROWS_SHARE, (tokens) => tokens.byteLength)
    this.#pngRows = new RecurringRows(cacheBytes * ROWS_SHARE, ({ chunk }) => chunk.length)
  }

  forget(): void {
    this.#templates.clear()
    this.#jpegRows.clear()
    this.#pngRows.clear()
  }

  /** Which encoder runs depends on the URL alone, never on what is cached, so the bytes do too. */
  #encodeAs({ raster, card }: Painted, encoding: Encoding, admit: Admit): Uint8Array | Promise<Uint8Array> {
    let held = raster.data.length * (card ? 2 : 1) + SCRATCH_BYTES
    const hold: Hold = (bytes) => {
      held += bytes
      admit(held)
    }
    const { format, quality, fullChroma, progressive, alpha, trueColor } = encoding
    if (isPlainWebp(encoding, raster))
      return encodeWebp(this.#kernels, raster, quality, hold) ?? this.#codec.encode(raster, encoding, hold)
    const colors = alpha ? 'rgba' : trueColor ? 'rgb' : 'auto'
    const isOurs = !progressive && !encoding.colors && (format === 'jpeg' || format === 'png')
    // From scratch it is the same JPEG, and still faster than a library's.
    if (isOurs && format === 'jpeg' && !card?.backdrop.isKept && raster.width * raster.height <= LARGEST_CARD)
      return encodeJpeg(this.#kernels, raster, quality, fullChroma, hold)
    if (!card || !isOurs) return this.#codec.encode(raster, encoding, hold)
    const { backdrop, touched, layers } = card
    const key = `${format === 'png' ? colors : [quality, fullChroma]} ${backdrop.key}`
    const known = this.#templates.get(key)
    if (known?.template instanceof PngTemplate)
      return known.template.encode(raster, touched, hold, this.#pngRows.recallFor(known.id, layers))
    if (known) return known.template.encode(raster, touched, hold, this.#jpegRows.recallFor(known.id, layers))
    const template =
      format === 'png'
        ? new PngTemplate({ kernels: this.#kernels, crc32: this.#codec.crc32 }, backdrop.raster, colors, hold)
        : new JpegTemplate(this.#kernels, backdrop.raster, quality, fullChroma, hold)
    if (backdrop.isKept) this.#templates.set(key, { id: this.#nextId++, template })
    return template.encode(raster, touched, hold)
  }

  /** A picture that is only resized and cropped, straight from its file. Undefined if its pixels are needed. */
  async transcode(picture: Picture, delivery: Delivery): Promise<Encoded | undefined> {
    const { origin, steps } = picture
    if (steps.length > 0 || origin.kind !== 'image' || !origin.image.isOpaque) return undefined
    const encoding = chooseEncoding(delivery, true)
    const prefersOwn = isPlainWebp(encoding, picture) && picture.width * picture.height <= SMALL_WEBP_PIXELS
    if (encoding.alpha || prefersOwn) return undefined
    const bytes = await origin.image.transcode?.(origin.view, encoding)
    const isTooLarge = bytes && isCapped(picture, delivery.quality) && bytes.length >= PREVIEW_BYTES
    return bytes && !isTooLarge ? { bytes, format: encoding.format } : undefined
  }

  /** It is not made smaller for link previews, which show no animation. */
  async encodeAnimation({ raster, delays, loop }: Frames, format: Format, delivery: Delivery): Promise<Encoded> {
    const encoding = chooseEncoding({ ...delivery, output: { ...delivery.output, format } }, isOpaque(raster))
    const animation = { delays, loop, frameHeight: raster.height / delays.length }
    return { bytes: await this.#codec.encode(raster, { ...encoding, animation }, () => {}), format }
  }

  async encode(painted: Painted, delivery: Delivery, warn: Warn, admit: Admit): Promise<Encoded> {
    const { raster } = painted
    const { output, quality } = delivery
    const isSolid = painted.card !== undefined || isOpaque(raster)
    const encoding = chooseEncoding(delivery, isSolid)
    if (!this.#codec.isFullFeatured) {
      if (encoding.progressive) warn('fl_progressive is not supported on this runtime and is ignored')
      if (output.png === 'png8') warn('fl_png8 is not supported on this runtime and is ignored')
      Object.assign(encoding, { progressive: false, colors: undefined })
    }
    if (!isSolid && !encoding.alpha) fillBeneath(this.#kernels, raster, WHITE)
    let bytes = await this.#encodeAs(painted, encoding, admit)

    if (isCapped(raster, quality) && bytes.length >= PREVIEW_BYTES) {
      let used = encoding
      for (const smaller of smallerEncodings(encoding, output, quality)) {
        if (bytes.length < PREVIEW_BYTES || (smaller.colors && !this.#codec.isFullFeatured)) break
        bytes = await this.#encodeAs(painted, smaller, admit)
        used = smaller
      }
      if (bytes.length >= PREVIEW_BYTES) warn(overCapWarning(used, bytes.length))
    }
    return { bytes, format: encoding.format }
  }
}
