import { LRUCache } from 'lru-cache'
import type { ListedSite } from '../../config/sites.ts'
import { OverprintError } from '../../errors.ts'
import type { Network } from '../../remote/download.ts'
import { FAILURE_LIFETIME_MS, relaxed } from '../../remote/freshness.ts'
import { Lease } from '../../remote/lease.ts'
import { SingleFlight } from '../../remote/single-flight.ts'
import type { RequestScope } from '../request-scope.ts'
import { SiteGate } from './site-gate.ts'
import type { Sites } from './sites.ts'
import { type ReadPage, visit } from './visit.ts'

/** What is known of an address. */
export interface Answer {
  read?: ReadPage
  /** Why there is no page, or why it is one from before. */
  problem?: string
  /** It redirects to a site that is not listed. */
  refusal?: OverprintError
  freshUntil: number
}

/** The facts' share of `limits.imageCacheBytes`, and the misses'. They are apart, so that a flood evicts no page. */
const [PAGES_SHARE, MISSES_SHARE] = [1 / 16, 1 / 256]

function cacheOf(bytes: number): LRUCache<string, Answer> {
  return new LRUCache({
    maxSize: Math.max(2 ** 16, Math.floor(bytes)),
    sizeCalculation: (answer, url) => 2 * (url.length + JSON.stringify(answer).length),
  })
}

/** The facts of live pages, with one fetch for all the requests that want the same one. */
export class PageCache {
  readonly #sites: Sites
  readonly #network: Network
  readonly #pages: LRUCache<string, Answer>
  readonly #misses: LRUCache<string, Answer>
  readonly #pending = new SingleFlight<Answer>()
  readonly #gates = new Map<string, SiteGate>()

  constructor(sites: Sites, network: Network) {
    this.#sites = sites
    this.#network = network
    this.#pages = cacheOf(network.limits.imageCacheBytes * PAGES_SHARE)
    this.#misses = cacheOf(network.limits.imageCacheBytes * MISSES_SHARE)
  }

  async get(site: ListedSite, url: URL, scope: RequestScope): Promise<Answer> {
    const kept = this.#pages.get(url.href) ?? this.#misses.get(url.href)
    if (kept && kept.freshUntil > Date.now()) return kept
    let answer = this.#pending.join(url.href)
    if (!answer) {
      scope.beforeFetch()
      answer = this.#pending.start(url.href, this.#ask(site, url, kept, scope.deadline), new Lease(scope.deadline))
    }
    return scope.byDeadline(answer)
  }

  async #ask({ home }: ListedSite, url: URL, kept: Answer | undefined, deadline: number): Promise<Answer> {
    // Every card needs the home page, and a known page is asked for once a minute at most.
    if (this.#pages.has(url.href) || url.href === home.href) return this.#keep(url, await this.#visit(url, kept?.read))
    const gate = this.#gates.get(home.origin) ?? new SiteGate(this.#network.limits)
    this.#gates.set(home.origin, gate)
    return gate.inTurn(async () => {
      const answer = await this.#visit(url, kept?.read)
      return this.#keep(url, answer, gate.count(url, answer.read?.page))
    }, deadline)
  }

  #keep(url: URL, answer: Answer, isMiss = !answer.read): Answer {
    const [cache, other] = isMiss ? [this.#misses, this.#pages] : [this.#pages, this.#misses]
    cache.set(url.href, answer)
    other.delete(url.href)
    return answer
  }

  async #visit(url: URL, kept: ReadPage | undefined): Promise<Answer> {
    const briefly = (answer: Omit<Answer, 'freshUntil'>): Answer => ({
      ...answer,
      freshUntil: Date.now() + FAILURE_LIFETIME_MS,
    })
    try {
      const read = await visit(url, kept, this.#sites, this.#network)
      return typeof read === 'string' ? briefly({ problem: read }) : { read, freshUntil: relaxed(read.hop).freshUntil }
    } catch (error) {
      if (error instanceof OverprintError && error.code === 'host_not_allowed') return briefly({ refusal: error })
      if (error instanceof OverprintError && error.code === 'fetch_failed')
        return briefly({ read: kept, problem: error.message })
      throw error
    }
  }
}
