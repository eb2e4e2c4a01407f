import { LRUCache } from 'lru-cache'
import { type Brand, findBrand } from '../../page/brand.ts'
import type { Page } from '../../page/page.ts'
import { DEFAULT_LIFETIME_MS } from '../../remote/freshness.ts'
import { Lease } from '../../remote/lease.ts'
import { SingleFlight } from '../../remote/single-flight.ts'
import { remoteTarget } from '../load.ts'
import type { PictureRequest } from '../request.ts'
import type { RequestScope } from '../request-scope.ts'
import type { PictureResult } from '../result.ts'
import type { Stores } from '../stores.ts'
import { logoOf, logoRequest, unlessUnusable } from './logo.ts'

export type Draw = (request: PictureRequest, scope: RequestScope) => Promise<PictureResult>

/** The brands of live sites, each worked out once a minute at most. */
export class Brands {
  readonly #stores: Stores
  readonly #draw: Draw
  readonly #kept = new LRUCache<string, { brand: Brand; freshUntil: number }>({ max: 100 })
  readonly #pending = new SingleFlight<Brand>()

  constructor(stores: Stores, draw: Draw) {
    this.#stores = stores
    this.#draw = draw
  }

  /** `page` is the one to go by. A site that is down keeps its brand, as asking for its files could take too long. */
  async get(site: URL, page: Page, isDown: boolean, scope: RequestScope): Promise<Brand> {
    const { logo, icons, manifest, themeColors } = page.facts
    const key = JSON.stringify([site, logo, icons, manifest, themeColors])
    const kept = this.#kept.get(key)
    if (kept && (isDown || kept.freshUntil > Date.now())) return kept.brand
    const finding =
      this.#pending.join(key) ?? this.#pending.start(key, this.#find(page, scope), new Lease(scope.deadline))
    const brand = await scope.byDeadline(finding)
    this.#kept.set(key, { brand, freshUntil: Date.now() + DEFAULT_LIFETIME_MS })
    return brand
  }

  #find(page: Page, scope: RequestScope): Promise<Brand> {
    const text = async (url: string): Promise<string | undefined> => {
      const asset = await this.#stores.remote.get(remoteTarget(url, this.#stores, true), scope)
      return asset && new TextDecoder().decode(await asset.read())
    }
    return findBrand(page, {
      text: (url) => text(url).catch(unlessUnusable),
      logo: (url) => logoOf(url, this.#draw({ ...logoRequest(url), isForPage: true }, scope)),
    })
  }
}
