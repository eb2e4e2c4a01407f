import { LRUCache } from 'lru-cache'
import { busy, excerpt, OverprintError } from '../errors.ts'
import type { Limits } from '../limits.ts'
import type { Asset, LoadContext } from '../pixels/platform.ts'
import { FAILURE_LIFETIME_MS } from './freshness.ts'
import { Lease } from './lease.ts'
import { type Found, OriginCache, type OriginSetup, type Target } from './origin-cache.ts'
import { SingleFlight } from './single-flight.ts'

export interface RemoteAsset extends Asset, Pick<Found, 'terms' | 'staleReason'> {}

export function isRemoteAsset(asset: Asset | undefined): asset is RemoteAsset {
  return asset !== undefined && 'terms' in asset
}

const MAX_DOWNLOADS = 128

/** A redirect to a host that is not allowed is the site's doing, and costs a page only that picture. */
function asOutcome(error: unknown): OverprintError {
  if (!(error instanceof OverprintError) || error.status >= 429) throw error
  return error.code === 'host_not_allowed' ? new OverprintError('fetch_failed', error.message, error.details) : error
}

/** The stored pictures are the operator's, so no client is to blame, and a CDN may serve its stale copy. */
export function blamingOrigin(error: unknown): never {
  const isOrigins = error instanceof OverprintError && error.code === 'fetch_failed'
  throw isOrigins ? new OverprintError('origin_failed', error.message, { ...error.details, retryAfter: 5 }) : error
}

/** Remote files as assets, with one download for all the requests that want the same one. */
export class RemoteFiles {
  readonly #limits: Limits
  readonly #cache: OriginCache
  readonly #pending = new SingleFlight<Found | undefined>()
  /**
   * How the files for live pages failed lately: anyone may ask for those cards, and must not reach the site each time.
   * Also the stored pictures that are being used stale, so that not every request waits for an origin that is down.
   */
  readonly #failures = new LRUCache<string, { outcome: Found | OverprintError | undefined; until: number }>({
    max: 200,
  })

  constructor(setup: OriginSetup) {
    this.#limits = setup.limits
    this.#cache = new OriginCache(setup)
  }

  /** How many are under way. */
  get downloads(): number {
    return this.#pending.size
  }

  /** Undefined if the origin has no such file. */
  async get(target: Target, context: LoadContext): Promise<RemoteAsset | undefined> {
    const found = this.#cache.recall(target, 'freshUntil') ?? (await this.#refresh(target, context))
    return found && this.#assetOf(found, target, context)
  }

  /** The kept file, if its origin lets it be used while there is no answer. */
  getStale(target: Target, staleReason: string, context: LoadContext): RemoteAsset | undefined {
    const found = this.#cache.recall(target, 'usableUntil')
    return found && this.#assetOf({ ...found, staleReason }, target, context)
  }

  async #refresh(target: Target, context: LoadContext): Promise<Found | undefined> {
    if (target.partition === 'fetch') return this.#fetch(target, false, context)
    const isForPage = target.partition === 'pages'
    const key = `${target.partition} ${target.url.href}`
    const failure = this.#failures.get(key)
    const isRecent = failure !== undefined && failure.until > Date.now()
    const outcome = isRecent
      ? failure.outcome
      : await this.#fetch(target, false, context).catch(isForPage ? asOutcome : undefined)
    const isKept = outcome instanceof OverprintError || (outcome ? outcome.staleReason : isForPage)
    if (!isRecent && isKept) this.#failures.set(key, { outcome, until: Date.now() + FAILURE_LIFETIME_MS })
    if (outcome instanceof OverprintError) throw outcome
    return outcome
  }

  #fetch(target: Target, needsBytes: boolean, context: LoadContext): Promise<Found | undefined> {
    const key = `${needsBytes} ${target.partition} ${target.name} ${target.url.href}`
    let fetched = this.#pending.join(key)
    if (!fetched) {
      context.beforeFetch()
      if (this.downloads >= MAX_DOWNLOADS) throw busy('too many fetches are under way')
      const lease = new Lease(Date.now() + this.#limits.fetchMs)
      fetched = this.#pending.start(key, this.#cache.fetch(target, needsBytes), lease)
    }
    context.keepAlive?.(fetched)
    return target.partition === 'assets' ? fetched.catch(blamingOrigin) : fetched
  }

  #assetOf(found: Found, target: Target, context: LoadContext): RemoteAsset {
    const { fingerprint, size, terms, staleReason } = found
    let { bytes } = found
    if (bytes) context.hold(size)

    const read = async (): Promise<Uint8Array> => {
      if (bytes) return bytes
      context.hold(size)
      bytes = this.#cache.bytesOf(found)
      if (bytes) return bytes
      const again = await this.#fetch(target, true, context)
      if (!again?.bytes || again.fingerprint !== fingerprint) throw busy(`${excerpt(target.name)} has just changed`)
      bytes = again.bytes
      return bytes
    }
    const preload = async (): Promise<void> => void (await read())
    const forget = (): void => this.#cache.forget(found)
    return { name: target.name, fingerprint, size, terms, staleReason, read, preload, forget }
  }
}
