import { LRUCache } from 'lru-cache'
import { busy } from '../../errors.ts'
import type { Limits } from '../../limits.ts'
import { notAPage, type Page } from '../../page/page.ts'
import { Semaphore } from '../queue/semaphore.ts'

const FETCHES_AT_ONCE = 4
/** How many fetches may find no new page: so many at once, and then one a second. */
const MOST_MISSES = 20
const MS_FOR_A_MISS = 1000

/** Keeps a flood of made-up paths off one site, without slowing a crawler that asks for many real pages. */
export class SiteGate {
  readonly #slots: Semaphore
  /** The address at which each title was first seen. */
  readonly #firstSeen = new LRUCache<string, string>({ max: 500 })
  #allowance = MOST_MISSES
  #countedAt = Date.now()

  constructor(limits: Limits) {
    this.#slots = new Semaphore({ concurrency: FETCHES_AT_ONCE, dropsWork: true }, limits)
  }

  /** Fetches an address that is not known to be a page, if one may still be tried when its turn comes. */
  inTurn<T>(fetch: () => Promise<T>, deadline: number): Promise<T> {
    this.#checkOpen()
    return this.#slots.run(async () => {
      this.#checkOpen()
      return fetch()
    }, deadline)
  }

  #checkOpen(): void {
    const now = Date.now()
    this.#allowance = Math.min(MOST_MISSES, this.#allowance + Math.max(0, now - this.#countedAt) / MS_FOR_A_MISS)
    this.#countedAt = now
    // It may be a real page, and a network would keep the site's own card for it.
    if (this.#allowance < 1) throw busy('too many recent addresses were no pages, so this one was not fetched')
  }

  /** Counts what an address gave, and tells if that was a miss. Some sites answer every path with one and the same page. */
  count(url: URL, page: Page | undefined): boolean {
    const isProper = page !== undefined && !page.facts.isNoindex && !notAPage(page)
    const titles = page?.facts.titles.map(({ text }) => text.slice(0, 200)).join() ?? ''
    if (isProper && !this.#firstSeen.has(titles)) this.#firstSeen.set(titles, url.href)
    const isMiss = !isProper || this.#firstSeen.get(titles) !== url.href
    if (isMiss) this.#allowance--
    return isMiss
  }
}
