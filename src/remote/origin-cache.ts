import { LRUCache } from 'lru-cache'
import { OverprintError } from '../errors.ts'
import { Download, type Downloaded, fetchFailed, type Network, type Wanted } from './download.ts'
import { relaxed, strictest, type Terms } from './freshness.ts'
import { conditionsFor, type FileIdentity, type Hop, hopOf, isPassingFault, redirectOf, sizeOf } from './hop.ts'

export interface Target extends Wanted {
  url: URL
}

/** A file, with what every hop on the way to it allows. */
export interface Found extends FileIdentity {
  terms: Terms
  /** The cache key of the last hop. */
  key: string
  /** Present if they have just been downloaded. */
  bytes?: Uint8Array
  /** Why a reply was used past its time. */
  staleReason?: string
}

/** The answer for one URL, from the cache or from its origin. */
interface Lookup extends Pick<Found, 'bytes' | 'staleReason'> {
  hop: Hop
}

export interface OriginSetup extends Network {
  digest(bytes: Uint8Array): string
  cacheBytes: number
}

const keyOf = ({ partition }: Target, url: URL): string => `${partition} ${url.href}`

function refusedWith(originStatus: number, name: string): OverprintError {
  const error = fetchFailed(name, `the origin answered ${originStatus}`)
  error.details.originStatus = originStatus
  return error
}

/** A shared HTTP cache: each URL on the way to a file is kept by its own headers. Failures are never kept. */
export class OriginCache {
  readonly #setup: OriginSetup
  readonly #hops = new LRUCache<string, Hop>({
    maxSize: 2_000_000,
    sizeCalculation: (hop, key) => key.length + sizeOf(hop),
  })
  readonly #bytes: LRUCache<string, Uint8Array>

  constructor(setup: OriginSetup) {
    this.#setup = setup
    this.#bytes = new LRUCache({
      maxSize: Math.max(1, setup.cacheBytes),
      sizeCalculation: (bytes) => bytes.length + 200,
    })
  }

  bytesOf({ fingerprint }: FileIdentity): Uint8Array | undefined {
    return this.#bytes.get(fingerprint)
  }

  forget({ key }: Found): void {
    this.#hops.delete(key)
  }

  /** The file, if every hop to it is kept and that time of its has not passed. */
  recall(target: Target, until: 'freshUntil' | 'usableUntil'): Found | undefined {
    const terms: Terms[] = []
    for (let { url } = target; terms.length <= this.#setup.limits.redirects; ) {
      target.guard.checkHost(url)
      const key = keyOf(target, url)
      const hop = this.#hops.get(key)
      if (!hop || hop[until] <= Date.now()) break
      terms.push(hop.terms)
      if (typeof hop.content !== 'string') return { ...hop.content, key, terms: strictest(terms) }
      url = new URL(hop.content)
    }
    return undefined
  }

  /** Asks for each hop that is not fresh, and with `needsBytes` for the file in any case. Undefined if it is missing. */
  async fetch(target: Target, needsBytes: boolean): Promise<Found | undefined> {
    const { redirects } = this.#setup.limits
    const download = new Download(target, this.#setup)
    const terms: Terms[] = []
    let staleReason: string | undefined
    try {
      for (let { url } = target; terms.length <= redirects; ) {
        target.guard.checkHost(url)
        const lookup = await this.#lookUp(target, url, needsBytes, download)
        if (!lookup) return undefined
        const { hop, bytes } = lookup
        terms.push(hop.terms)
        staleReason ??= lookup.staleReason
        if (typeof hop.content !== 'string')
          return { ...hop.content, key: keyOf(target, url), terms: strictest(terms), bytes, staleReason }
        url = new URL(hop.content)
      }
    } finally {
      download.close()
    }
    throw fetchFailed(target.name, `too many redirects for the limit redirects (${redirects})`, 'limits.redirects')
  }

  async #lookUp(target: Target, url: URL, needsBytes: boolean, download: Download): Promise<Lookup | undefined> {
    const key = keyOf(target, url)
    const known = this.#hops.get(key)
    const kept = needsBytes && typeof known?.content !== 'string' ? undefined : known
    const askedAt = Date.now()
    if (kept && kept.freshUntil > askedAt) return { hop: kept }

    let reply: Downloaded
    try {
      reply = await download.get(url, conditionsFor(kept))
      if (isPassingFault(reply.status)) throw refusedWith(reply.status, target.name)
    } catch (error) {
      const isOrigins = error instanceof OverprintError && error.code === 'fetch_failed'
      if (isOrigins && kept && kept.usableUntil > Date.now()) return { hop: kept, staleReason: error.message }
      throw error
    }

    this.#hops.delete(key)
    if (reply.status === 404 || reply.status === 410) return undefined
    const { status, bytes } = reply
    const confirmed = status === 304 ? kept : undefined
    const content = bytes
      ? { fingerprint: `remote ${this.#setup.digest(bytes)}`, size: bytes.length }
      : (confirmed?.content ?? redirectOf(reply, url, target.name))
    if (!content) throw refusedWith(status, target.name)
    const hop = hopOf(reply, content, askedAt, confirmed)
    if (target.partition === 'pages') Object.assign(hop, relaxed(hop))
    if (hop.isStorable) {
      this.#hops.set(key, hop)
      if (bytes && typeof content !== 'string') this.#bytes.set(content.fingerprint, bytes)
    }
    return { hop, bytes }
  }
}
