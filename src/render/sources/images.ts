import { LRUCache } from 'lru-cache'
import { discard } from '../../bytes.ts'
import { hasUnreadFrames } from '../../codecs/frames.ts'
import { isGzip, sniffFormat } from '../../codecs/sniff.ts'
import { excerpt, OverprintError } from '../../errors.ts'
import { enforce, type Limits } from '../../limits.ts'
import type { Image, SourceContext, SvgTools } from '../../pixels/image.ts'
import type { Asset, Codec, ImageInfo, SvgRenderer } from '../../pixels/platform.ts'
import type { SvgHeader } from '../../svg/open.ts'

export interface Opening {
  upright: boolean
  /** A file that was read for its header is kept for its first decode. */
  keepsBytes: boolean
  page?: number
}

/** Says which file an error is about, so that the service can do without that one. */
function blame(asset: Asset, error: unknown): never {
  if (error instanceof OverprintError)
    Object.assign(error.details, { source: asset.fingerprint, sourceName: asset.name })
  throw error
}

function checkPage(asset: Asset, page = 1, pages = 1): void {
  if (page <= pages) return
  const message = `${excerpt(asset.name)} has ${pages > 1 ? `${pages} frames or pages` : 'one frame'}`
  throw new OverprintError('invalid_value', message, { parameter: `pg_${page}`, pages })
}

/** Decoders' own messages may hold paths, so they are replaced. */
function asDamaged(asset: Asset, format: string): (error: unknown) => never {
  return (error) => {
    if (error instanceof OverprintError) blame(asset, error)
    const message = `${excerpt(asset.name)} is a damaged or truncated ${format.toUpperCase()}`
    blame(asset, new OverprintError('bad_source', message))
  }
}

export class Images {
  readonly #codec: Codec
  readonly #limits: Limits
  readonly #headers = new LRUCache<string, ImageInfo>({ max: 1000 })
  readonly #svgHeaders = new LRUCache<string, SvgHeader>({
    maxSize: 1000,
    sizeCalculation: ({ outline }) => 1 + outline.pictures.length,
  })
  readonly #svgTools: SvgTools

  constructor(codec: Codec, renderer: SvgRenderer, limits: Limits) {
    this.#codec = codec
    this.#limits = limits
    const openEmbedded: SvgTools['openEmbedded'] = (file, context) => {
      const asset = { name: 'An embedded file', fingerprint: '', size: file.length, read: async () => file }
      return this.#open(asset, { upright: true, keepsBytes: true }, context)
    }
    this.#svgTools = { codec, renderer, limits, openEmbedded }
  }

  open(asset: Asset, opening: Opening, context: SourceContext): Promise<Image> {
    return this.#open(asset, opening, context).catch((error: unknown) => blame(asset, error))
  }

  /** `source` is the file, or its cached header. */
  async #openSvg(
    asset: Asset,
    source: Uint8Array | SvgHeader,
    opening: Opening,
    context: SourceContext,
  ): Promise<Image> {
    checkPage(asset, opening.page)
    const { probeSvg, svgImage } = await import('../../svg/open.ts')
    const { header, prepared } =
      'outline' in source
        ? { header: source, prepared: undefined }
        : await probeSvg(asset.name, source, this.#svgTools, context).catch(asDamaged(asset, 'svg'))
    if (asset.fingerprint) this.#svgHeaders.set(asset.fingerprint, header)
    const image = svgImage(asset, header, opening.keepsBytes ? prepared : undefined, this.#svgTools, context)
    return { ...image, decode: (view) => image.decode(view).catch(asDamaged(asset, 'svg')) }
  }

  /** A file without a fingerprint is one inside an SVG, and has no place in the caches. */
  async #open(asset: Asset, opening: Opening, context: SourceContext): Promise<Image> {
    const { upright, keepsBytes, page } = opening
    const svg = this.#svgHeaders.get(asset.fingerprint)
    if (svg && [undefined, context.fonts.version].includes(svg.vector.fontsVersion))
      return this.#openSvg(asset, svg, opening, context)
    const key = `${upright}|${page}|${asset.fingerprint}`
    let bytes: Uint8Array | undefined
    let info = this.#headers.get(key)
    if (!info) {
      bytes = await asset.read()
      const format = isGzip(bytes) ? 'svg' : sniffFormat(bytes, asset.name)
      if (format === 'svg') return this.#openSvg(asset, bytes, opening, context)
      info = {
        format,
        page,
        ...(await this.#codec.probe(bytes, format, upright, page).catch(asDamaged(asset, format))),
      }
      if (hasUnreadFrames(bytes, format))
        info.caveat ??= `is an animated ${format.toUpperCase()}, and is drawn as a still`
      if (asset.fingerprint) this.#headers.set(key, info)
    }
    const known = info
    checkPage(asset, page, info.pages)
    if (info.caveat) context.warn(`${excerpt(asset.name)} ${info.caveat}`)
    const subject = `${excerpt(asset.name)} (${info.width}x${info.height})`
    const framesRead = info.isAnimated ? (page ?? 1) : 1
    enforce(
      this.#limits,
      'sourcePixels',
      info.width * info.height * framesRead,
      framesRead > 1 ? `Frame ${page} of ${subject}` : subject,
    )
    enforce(this.#limits, 'decodeBytes', info.decodeBytes, `The memory to decode ${subject}`)
    if (!keepsBytes) bytes = undefined
    async function withFile<T>(use: (file: Uint8Array) => Promise<T>): Promise<T> {
      const kept = bytes
      bytes = undefined
      const file = kept ?? (await asset.read())
      const result = await use(file).catch(asDamaged(asset, known.format))
      // A transcode that has declined is followed by a decode.
      if (result === undefined) bytes = file
      else if (asset.path) discard(file)
      return result
    }
    const { decode, decodeFrames, transcode } = this.#codec
    return {
      fingerprint: asset.fingerprint,
      fileBytes: asset.size,
      upright,
      read: async () => bytes ?? asset.read(),
      decode: (view) => withFile((file) => decode(file, known, view, upright)),
      decodeFrames: decodeFrames && ((view) => withFile((file) => decodeFrames(file, known, view))),
      transcode: transcode && ((view, encoding) => withFile((file) => transcode(file, known, view, upright, encoding))),
      ...info,
    }
  }
}
