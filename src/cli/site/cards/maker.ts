import { Folder } from '../../../node/files/folder.ts'
import { resultOf } from '../../../node/renderer.ts'
import type { Logo } from '../../../page/brand.ts'
import type { Choice } from '../../../page/choose.ts'
import { logoOf, logoRequest, unlessUnusable } from '../../../service/pages/logo.ts'
import { BatchRenderer, cardRequest } from '../../batch/renderer.ts'
import type { SiteRun } from '../site-run.ts'
import type { Card, CardCache } from './cache.ts'

/** What an id starts with if it names a file of the built folder. */
export const SITE_PICTURE = '@site/'

/** Gives cards from the cache, and renders those that are not there. */
export class CardMaker {
  readonly #extension: string
  readonly #cache: CardCache
  readonly #renderer: BatchRenderer

  /** `count` is the most that will be asked for. */
  constructor({ config, folder, extension }: SiteRun, cache: CardCache, count: number) {
    const built = new Folder(folder.root, () => () => [])
    this.#extension = extension
    this.#cache = cache
    this.#renderer = new BatchRenderer(config, count, (id) =>
      id.startsWith(SITE_PICTURE) ? built.find([id.slice(SITE_PICTURE.length)], undefined) : undefined,
    )
  }

  async card({ preset, variables, language }: Choice): Promise<Card & { isRendered: boolean }> {
    const request = { ...cardRequest(preset.name, this.#extension, variables), language }
    const key = await this.#renderer.fingerprint(request)
    const kept = this.#cache.get(key)
    if (kept) return { ...kept, isRendered: false }

    const card = resultOf(await this.#renderer.picture(request))
    // The next run tries again for the picture that it lacks.
    if (!card.isDegraded) this.#cache.set(key, card)
    return { ...card, isRendered: true }
  }

  /** What was found is cached as a card is, with the colour for its bytes, so that an idle run starts no process. */
  async logo(id: string): Promise<Logo | undefined> {
    const request = logoRequest(id)
    const fingerprint = await this.#renderer.fingerprint(request).catch(unlessUnusable)
    if (!fingerprint) return undefined
    const key = `logo ${fingerprint}`
    const kept = this.#cache.get(key)
    if (kept) return { id, size: kept.width, color: new TextDecoder().decode(kept.bytes) }
    const logo = await logoOf(id, this.#renderer.picture(request))
    if (typeof logo === 'string') return undefined
    this.#cache.set(key, { bytes: Buffer.from(logo.color ?? ''), width: logo.size, height: logo.size, warnings: [] })
    return logo
  }

  close(): Promise<void> {
    return this.#renderer.close()
  }
}
