import type { Options } from '../config/config.ts'
import { ByteBudget } from '../remote/byte-budget.ts'
import type { Job, Rendered } from '../render/job.ts'
import { contentKey } from './cache/content-key.ts'
import { RequestCache } from './cache/request-cache.ts'
import { cacheKey, ResponseCache } from './cache/response-cache.ts'
import { Metrics } from './metrics.ts'
import { negotiate } from './negotiate.ts'
import { mayBeShared, staleWarnings, termsOf } from './origins.ts'
import type { PageCards } from './pages/page-cards.ts'
import { type ParsedRequest, parseRequest } from './parse-request.ts'
import { RenderQueue } from './queue/render-queue.ts'
import type { PictureRequest } from './request.ts'
import { RequestScope } from './request-scope.ts'
import type { PictureResult } from './result.ts'
import type { Runtime } from './runtime.ts'
import { type Loaded, Sources } from './sources.ts'
import { ResultStore, shelfOf } from './store/result-store.ts'
import { createStores, type Stores } from './stores.ts'

interface Prepared {
  parsed: ParsedRequest
  loaded: Loaded
  job: Job
}

/** The way from a URL to a picture: parse and authorise, load, look in the cache, render. */
export class Service {
  readonly options: Options
  readonly stores: Stores
  readonly metrics = new Metrics()
  readonly #runtime: Runtime
  readonly #budget: ByteBudget
  readonly #requests: RequestCache
  readonly #responses: ResponseCache
  readonly #renders: RenderQueue
  #pages: PageCards | undefined
  readonly #store: ResultStore | undefined

  constructor(options: Options, runtime: Runtime) {
    const { limits } = options
    this.options = options
    this.#runtime = runtime
    this.#budget = new ByteBudget(limits.inFlightBytes)
    this.stores = createStores(options, runtime, this.#budget, this.metrics)
    const shelf = shelfOf(options, runtime)
    this.#store = shelf && new ResultStore(shelf, options, runtime, this.metrics)
    this.#requests = new RequestCache(() => this.currentOptions())
    this.#responses = new ResponseCache(limits.responseCacheBytes, runtime.fontsVersion)
    this.#renders = new RenderQueue(runtime, limits, (key, picture, job) => {
      this.metrics.countRender(picture.timings)
      if (mayBeShared(job)) this.#responses.set(key, picture)
    })
  }

  picture(request: PictureRequest): Promise<PictureResult> {
    return this.#inScope(request, async (scope) => {
      const page = this.stores.sites.read(request)
      return page ? (await this.#pageCards()).picture(page, request, scope) : this.#draw(request, scope)
    })
  }

  /** What `picture` would give for a GET, if it can be had without waiting for anything. */
  recall(request: PictureRequest): PictureResult | undefined {
    const parsed = this.#requests.get(request)
    const result = parsed && this.#responses.recall(parsed, negotiate(parsed, request, this.options.autoAvif))
    if (result) this.metrics.hits++
    return result
  }

  /** A string that stays the same for as long as the picture does, also in a copy of its files. Nothing is rendered. */
  identify(request: PictureRequest): Promise<string> {
    return this.#inScope(request, async (scope) => {
      const sources = new Sources(this.stores, scope)
      const page = this.stores.sites.read(request)
      const card = page ? (await (await this.#pageCards()).card(page, request, scope)).request : request
      const { parsed, job } = await this.#prepare(card, sources, scope)
      const { replaced, dropped } = sources.unavailable
      const lacking = [...replaced.keys(), ...dropped.keys()].sort()
      return [await contentKey(parsed, job, this.#runtime), ...lacking].join('\n')
    })
  }

  /** As `options`, but with the presets of the card files as they now are. */
  currentOptions(): Options {
    return this.#runtime.currentOptions?.() ?? this.options
  }

  /** Waits for the writes to the store. */
  async flush(): Promise<void> {
    await this.#store?.flush()
  }

  /** Why no new picture can be rendered, if that is so. */
  whyStuck(): string | undefined {
    return this.#renders.whyStuck()
  }

  /** The metrics, in the Prometheus text format. */
  report(): string {
    return this.metrics.report({
      queueDepth: this.#renders.waiting,
      running: this.#renders.running,
      downloads: this.stores.remote.downloads,
      inFlightBytes: this.#budget.used,
      cacheBytes: this.#responses.bytes,
      memory: this.#runtime.memory(),
    })
  }

  async #draw(request: PictureRequest, scope: RequestScope): Promise<PictureResult> {
    const sources = new Sources(this.stores, scope)
    // Only a render finds out that a file is no picture. Each turn that gives nothing has ruled out one more.
    for (;;) {
      const prepared = await this.#prepare(request, sources, scope)
      const { parsed, loaded, job } = prepared
      const made = await this.#make(prepared, request, sources, scope).catch((error: unknown) =>
        sources.doWithoutCause(error, parsed.recipe, loaded),
      )
      if (made)
        return {
          picture: made.picture,
          isHit: made.isHit,
          isStored: made.isStored,
          parsed,
          terms: termsOf(job),
          staleWarnings: staleWarnings(job),
          isDegraded: sources.losses > 0,
        }
    }
  }

  /** From the cache or the store, or else rendered. Undefined if one more source has turned out to be unavailable. */
  async #make(
    { parsed, loaded, job }: Prepared,
    { isFresh, isTrusted }: PictureRequest,
    sources: Sources,
    scope: RequestScope,
  ): Promise<Pick<PictureResult, 'picture' | 'isHit' | 'isStored'> | undefined> {
    const key = cacheKey(parsed, job)
    const { losses } = sources
    const lookUp = (): Rendered | Promise<Rendered> | undefined =>
      isFresh ? undefined : (this.#responses.get(key) ?? this.#renders.join(key))
    let shared = lookUp()
    const store = shared || isFresh || isTrusted || losses > 0 ? undefined : this.#store
    const place = store && (await store.placeOf(parsed, job))
    if (place) {
      scope.charge()
      const picture = await store.read(place)
      if (picture) {
        this.#responses.set(key, picture)
        this.metrics.hits++
        return { picture, isHit: true, isStored: true }
      }
    }
    if (store) shared = lookUp()
    if (!shared && termsOf(job)) {
      await sources.preload(parsed.recipe, loaded)
      if (sources.losses > losses) return undefined
      shared = lookUp()
    }
    if (shared) {
      const picture = shared instanceof Promise ? await scope.byDeadline(shared) : shared
      if (losses === 0) this.#responses.remember(parsed, key, job, loaded)
      this.metrics.hits++
      return { picture, isHit: true }
    }

    scope.charge()
    this.metrics.misses++
    const rendering = this.#renders.start(key, job)
    if (place)
      scope.keepAlive(
        rendering.then(
          (picture) => store.write(place, picture),
          () => {},
        ),
      )
    return { picture: await scope.byDeadline(rendering), isHit: false }
  }

  /** Reads the URL and finds its files, and does so again for as long as that rules out some of them. */
  async #prepare(request: PictureRequest, sources: Sources, scope: RequestScope): Promise<Prepared> {
    const { losses, unavailable } = sources
    const parsed = await (losses === 0
      ? this.#requests.parse(request)
      : parseRequest(request, this.currentOptions(), unavailable))
    const loaded = await sources.load(parsed)
    if (sources.losses > losses) return this.#prepare(request, sources, scope)
    const { ops, output, hasText } = parsed.recipe
    // Any file may turn out to be an SVG with text.
    const mayUseFonts = hasText || loaded.base !== undefined || loaded.sources.size > 0
    const job: Job = {
      ops,
      output,
      base: loaded.base,
      sources: loaded.sources,
      ...negotiate(parsed, request, this.options.autoAvif),
      fontsVersion: mayUseFonts ? this.#runtime.fontsVersion() : '',
      deadline: scope.deadline,
      findsColor: request.findsColor,
    }
    return { parsed, loaded, job }
  }

  /** Loaded for the first page, as it brings an HTML parser and the tables of every encoding. */
  async #pageCards(): Promise<PageCards> {
    const { PageCards } = await import('./pages/page-cards.ts')
    this.#pages ??= new PageCards(
      this.stores,
      () => this.currentOptions(),
      (request, scope) => this.#draw(request, scope),
    )
    return this.#pages
  }

  async #inScope<T>(request: PictureRequest, work: (scope: RequestScope) => Promise<T>): Promise<T> {
    const scope = new RequestScope(request, this.options.limits, this.#budget)
    try {
      return await work(scope)
    } finally {
      scope.close()
    }
  }
}
