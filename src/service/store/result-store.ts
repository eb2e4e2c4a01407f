// Finished pictures that outlast the process, and that replicas share. Nothing that goes wrong here fails a request.
import manifest from '../../../package.json' with { type: 'json' }
import type { Options } from '../../config/config.ts'
import { OverprintError } from '../../errors.ts'
import { isBucket } from '../../ops/refs.ts'
import { s3Bucket } from '../../remote/s3.ts'
import type { Job, Rendered } from '../../render/job.ts'
import { privateFilesOf } from '../access/private-files.ts'
import { contentKey } from '../cache/content-key.ts'
import type { Metrics } from '../metrics.ts'
import { mayBeShared } from '../origins.ts'
import type { ParsedRequest } from '../parse-request.ts'
import type { Runtime } from '../runtime.ts'
import { packEntry, unpackEntry } from './entry.ts'
import { bucketShelf, MAX_ENTRY_BYTES, type Shelf } from './shelf.ts'

const [READ_LIMIT_MS, WRITE_LIMIT_MS] = [1000, 10_000]
/** A read seems slower than it is while the process is busy, and whatever takes this long to draw is kept. */
const SLOW_READ_MS = 20
/** After a failure it is left alone for this long, so that an outage does not slow every request. */
const REST_MS = 5000
/** A store that is slow to write holds no more of the memory than this. */
const MOST_UNWRITTEN_BYTES = 16_000_000
/** Anyone may ask for a page's card. In a bucket those share 16³ names, and each may be this large. */
const [SHARED_NAME_DIGITS, MAX_SHARED_BYTES] = [3, 500_000]

/** Where one picture is, or would be. */
export interface Place {
  key: string
  name: string
  maxBytes: number
}

async function sha256(text: string): Promise<string> {
  const hash = new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text)))
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, '0')).join('')
}

/** Undefined if there is no store. */
export function shelfOf({ store, limits }: Options, runtime: Runtime): Shelf | undefined {
  if (runtime.buckets?.store) return bucketShelf(runtime.buckets.store)
  if (!store) return undefined
  return isBucket(store)
    ? bucketShelf(s3Bucket(store, runtime.aws))
    : runtime.openStoreFolder?.(store, limits.storeBytes)
}

export class ResultStore {
  readonly #shelf: Shelf
  readonly #options: Options
  readonly #runtime: Runtime
  readonly #metrics: Metrics
  /** With the time at which each is given up, since a Worker may drop one without a word. */
  readonly #writes = new Map<Promise<void>, { until: number; size: number }>()
  readonly #restsUntil = { read: 0, write: 0 }
  /** The fastest of the recent reads. What is drawn faster still is not worth keeping. */
  #readMs = Infinity

  constructor(shelf: Shelf, options: Options, runtime: Runtime, metrics: Metrics) {
    this.#shelf = shelf
    this.#options = options
    this.#runtime = runtime
    this.#metrics = metrics
  }

  /** Undefined for a picture that stays out. */
  async placeOf(parsed: ParsedRequest, job: Job): Promise<Place | undefined> {
    // A client's hints are not covered by a signature.
    const isSigned = !parsed.forbidden && parsed.recipe.hints.length === 0
    const hasOwnName = this.#shelf.isBounded || isSigned
    if ((!hasOwnName && !parsed.isForPage) || this.#isPrivate(parsed, job)) return undefined
    const content = await contentKey(parsed, job, this.#runtime).catch(() => undefined)
    if (content === undefined) return undefined
    const key = await sha256(`${manifest.version}\n${this.#options.private}\n${content}`)
    if (hasOwnName) return { key, name: `${key}.result`, maxBytes: MAX_ENTRY_BYTES }
    return { key, name: `page-${key.slice(0, SHARED_NAME_DIGITS)}.result`, maxBytes: MAX_SHARED_BYTES }
  }

  async read({ key, name }: Place): Promise<Rendered | undefined> {
    return this.#attempt('read', READ_LIMIT_MS, async (signal) => {
      const started = performance.now()
      const entry = await this.#shelf.read(name, signal)
      this.#readMs = Math.min(performance.now() - started, this.#readMs * 1.02)
      const picture = entry && unpackEntry(key, entry, this.#runtime.digest)
      this.#metrics.store.add('read', picture ? 'hit' : entry ? 'unusable' : 'miss')
      return picture
    })
  }

  write({ key, name, maxBytes }: Place, picture: Rendered): Promise<void> {
    const { plan, paint, encode } = picture.timings
    // A Worker's clock stands still while it draws.
    const isCheap = plan + paint + encode < Math.min(this.#readMs, SLOW_READ_MS) && !this.#runtime.dropsWork
    for (const [write, { until }] of this.#writes) if (until < Date.now()) this.#writes.delete(write)
    const size = picture.bytes.length
    const unwritten = [...this.#writes.values()].reduce((sum, write) => sum + write.size, size)
    if (isCheap || size > maxBytes || unwritten > Math.min(MOST_UNWRITTEN_BYTES, this.#options.limits.inFlightBytes)) {
      this.#metrics.store.add('write', 'skipped')
      return Promise.resolve()
    }
    const writing = this.#attempt('write', WRITE_LIMIT_MS, async (signal) => {
      await this.#shelf.write(name, packEntry(key, picture, this.#runtime.digest), signal)
      this.#metrics.store.add('write', 'stored')
    }).finally(() => this.#writes.delete(writing))
    this.#writes.set(writing, { until: Date.now() + WRITE_LIMIT_MS, size })
    return writing
  }

  /** Waits for the writes that are under way. */
  async flush(): Promise<void> {
    await Promise.all(this.#writes.keys())
  }

  #isPrivate({ recipe }: ParsedRequest, job: Job): boolean {
    const { listed } = privateFilesOf(this.#options)
    const isProtected = [recipe.base, ...recipe.sources].some((ref) => ref?.kind === 'asset' && ref.protection)
    return (
      isProtected ||
      !mayBeShared(job) ||
      [job.base, ...job.sources.values()].some((file) => file && listed.hasFile(file))
    )
  }

  async #attempt<T>(
    action: 'read' | 'write',
    limitMs: number,
    work: (signal: AbortSignal) => Promise<T>,
  ): Promise<T | undefined> {
    if (Date.now() < this.#restsUntil[action]) return void this.#metrics.store.add(action, 'skipped')
    const controller = new AbortController()
    const timer = setTimeout(() => controller.abort(), limitMs)
    // A file system that hangs heeds no signal.
    const late = new Promise<never>((_, reject) => controller.signal.addEventListener('abort', reject))
    try {
      return await Promise.race([work(controller.signal), late])
    } catch (error) {
      const { code, cause } = error as { code?: string; cause?: { code?: string } }
      const known = error instanceof OverprintError ? error.message : (cause?.code ?? code ?? 'the connection broke')
      const problem = controller.signal.aborted ? `it took over ${limitMs} ms` : known
      if (Date.now() >= this.#restsUntil[action]) console.warn(`overprint: a ${action} of the store failed: ${problem}`)
      this.#restsUntil[action] = Date.now() + REST_MS
      return void this.#metrics.store.add(action, 'failed')
    } finally {
      clearTimeout(timer)
    }
  }
}
