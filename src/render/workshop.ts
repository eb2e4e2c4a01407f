import type { Limits } from '../limits.ts'
import type { Kernels } from '../pixels/kernels.ts'
import type { Codec, Graphics, ShaperHeap, SvgRenderer } from '../pixels/platform.ts'
import { FontLibrary } from '../text/fonts/library.ts'
import { Encoder } from './encode/encoder.ts'
import { Painter } from './paint/painter.ts'
import { Images } from './sources/images.ts'
import type { GuardedFontStore } from './sources/svg-fonts.ts'
import { FindingsCache } from './survey/findings.ts'
import type { Detection, Survey } from './survey/survey.ts'

export interface Platform {
  graphics: Graphics
  codec: Codec
  svgRenderer: SvgRenderer
  kernels: Kernels
  detection: Detection
  /** The fonts as they are at that version. */
  fonts(version: string): GuardedFontStore
  /** For a runtime that is short of memory and renders one job at a time. */
  shaperHeap?: ShaperHeap
  /** Collects garbage, if memory is running short. It is called between steps, and is urgent in a large render. */
  collect?(isUrgent: boolean): void
  /** Lets the event loop turn, if it has not done so lately. */
  pause?(): Promise<void> | undefined
  digest(bytes: Uint8Array): string
  limits: Limits
  /** This engine's share of `limits.imageCacheBytes`. */
  cacheBytes: number
}

interface OpenFonts {
  version: string
  store: GuardedFontStore
  library: FontLibrary
}

/** The tools and caches that all the renders of one process share. */
export class Workshop {
  readonly platform: Platform
  readonly images: Images
  readonly painter: Painter
  readonly encoder: Encoder
  readonly detecting: ConstructorParameters<typeof Survey>[0]
  readonly #fontCacheBytes: number
  #fonts: OpenFonts | undefined

  constructor(platform: Platform) {
    const { graphics, codec, kernels, limits } = platform
    const share = (part: number): number => Math.floor(platform.cacheBytes * part)
    this.platform = platform
    this.images = new Images(codec, platform.svgRenderer, limits)
    this.painter = new Painter(graphics, kernels, { pictures: share(0.5), glyphs: share(0.08), masks: share(0.02) })
    this.encoder = new Encoder(codec, kernels, share(0.2))
    this.detecting = { ...platform.detection, kernels, limits, cache: new FindingsCache() }
    this.#fontCacheBytes = Math.max(share(0.2), 8_000_000)
  }

  fontsAt(version: string): OpenFonts {
    if (this.#fonts?.version === version) return this.#fonts
    const store = this.platform.fonts(version)
    this.#fonts = { version, store, library: new FontLibrary(store, this.#fontCacheBytes) }
    return this.#fonts
  }

  readonly emptyCaches = (): void => {
    this.painter.forget()
    this.encoder.forget()
    this.#fonts = undefined
  }

  /** Gives back the memory that a render has made grow. */
  readonly tidy = async (): Promise<void> => {
    this.platform.kernels.shrink()
    if (await this.platform.shaperHeap?.renew()) this.#fonts = undefined
  }
}
