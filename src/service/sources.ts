import { OverprintError } from '../errors.ts'
import type { Unavailable } from '../ops/build/fallbacks.ts'
import { type SourceRef, sourceKey } from '../ops/ops.ts'
import { located } from '../ops/origin.ts'
import type { Recipe } from '../ops/recipe.ts'
import type { Asset } from '../pixels/platform.ts'
import { fetchFailed } from '../remote/download.ts'
import { checkFamilies, find, nameOf, remoteTarget, type Search, stillHolds } from './load.ts'
import type { ParsedRequest } from './parse-request.ts'
import type { RequestScope } from './request-scope.ts'
import type { Stores } from './stores.ts'

export interface Loaded {
  base: Asset | undefined
  sources: Map<string, Asset | undefined>
  /** Whether the same files would be found now. False whenever that cannot be told at once. */
  isCurrent(): boolean
}

/** Faults of the picture itself. A refused host or a private file is none. */
const PICTURE_FAULTS = ['not_found', 'fetch_failed', 'bad_source', 'unsupported', 'limit_exceeded']
/** The share of `optionalMs` that is added for a remote default, which is asked for only after the first has failed. */
const TIME_FOR_DEFAULTS = 0.2
const LATE = Symbol('late')

const refsOf = ({ base, sources }: Recipe): SourceRef[] => (base ? [base, ...sources] : sources)

/** The files of one request. It notes those that the picture must do without, after which the URL is read again. */
export class Sources {
  readonly unavailable: Unavailable = { replaced: new Map(), dropped: new Map() }
  readonly #stores: Stores
  readonly #scope: RequestScope
  readonly #started = Date.now()
  readonly #checks: Search['checks'] = []
  /** No file is fetched twice, however often the URL is read. */
  readonly #found = new Map<string, Promise<Asset | undefined>>()

  constructor(stores: Stores, scope: RequestScope) {
    this.#stores = stores
    this.#scope = scope
  }

  /** How many times the picture has had to do without a file. */
  get losses(): number {
    return this.unavailable.replaced.size + this.unavailable.dropped.size
  }

  /** Finds every file of a recipe, unless it adds to `losses`. Local ones are not read; remote ones are fetched. */
  load(parsed: ParsedRequest): Promise<Loaded> {
    const loading = this.#findAll(parsed)
    return refsOf(parsed.recipe).some((ref) => this.#isRemote(ref)) ? this.#scope.byDeadline(loading) : loading
  }

  /** Fetches again those optional files of which the cache has kept only the fingerprint. It may add to `losses`. */
  async preload(recipe: Recipe, loaded: Loaded): Promise<void> {
    const files = this.#filesOf(recipe, loaded).filter(({ ref }) => this.#remedyFor(recipe, sourceKey(ref)))
    const loading = this.#each(recipe, files, async ({ ref, asset }, isHurried) => {
      const reading = asset?.preload?.()
      if (reading && (await (isHurried ? this.#inTime(reading) : reading)) === LATE) throw this.#tooSlow(ref)
    })
    await this.#scope.byDeadline(loading)
  }

  /** Adds to `losses` if a render failed on a file that the picture can do without; otherwise throws the error. */
  doWithoutCause(error: unknown, recipe: Recipe, loaded: Loaded): void {
    if (!(error instanceof OverprintError) || !error.details.source) throw error
    const alike = this.#filesOf(recipe, loaded).filter(({ asset }) => asset?.fingerprint === error.details.source)
    // One error page may have come from several URLs.
    const cause = alike.find(({ asset }) => asset?.name === error.details.sourceName) ?? alike[0]
    const note = cause && this.#remedyFor(recipe, sourceKey(cause.ref))
    if (!note || !PICTURE_FAULTS.includes(error.code)) throw error
    note(error.message)
  }

  #isRemote(ref: SourceRef): boolean {
    return ref.kind === 'remote' || this.#stores.assets.isRemote === true
  }

  #filesOf(recipe: Recipe, { base, sources }: Loaded): { ref: SourceRef; asset: Asset | undefined }[] {
    return refsOf(recipe).map((ref) => ({ ref, asset: ref === recipe.base ? base : sources.get(sourceKey(ref)) }))
  }

  async #findAll(parsed: ParsedRequest): Promise<Loaded> {
    const { recipe, forbidden, isForPage } = parsed
    const forbiddenFor: Search['forbiddenFor'] = (ref) =>
      recipe.namedByPreset.get(sourceKey(ref)) ? undefined : forbidden
    const search: Search = { context: this.#scope, forbiddenFor, isSigned: !forbidden, isForPage, checks: this.#checks }
    await checkFamilies(parsed, this.#stores, search)
    const files = refsOf(recipe).map((ref) => ({ ref }))
    const assets = await this.#each(recipe, files, ({ ref }, isHurried) => this.#find(ref, isHurried, search))
    const base = recipe.base && assets.shift()
    const sources = new Map(recipe.sources.map((ref, at) => [sourceKey(ref), assets[at]]))
    return { base, sources, isCurrent: stillHolds(this.#checks) }
  }

  async #find(ref: SourceRef, isHurried: boolean, search: Search): Promise<Asset | undefined> {
    // What a preset may name, the request may not.
    const key = `${Boolean(search.forbiddenFor(ref))} ${sourceKey(ref)}`
    const finding = this.#found.get(key) ?? find(ref, this.#stores, search)
    this.#found.set(key, finding)
    const found = await (isHurried ? this.#inTime(finding) : finding)
    if (found !== LATE) return found
    const error = this.#tooSlow(ref)
    const target = ref.kind === 'remote' && remoteTarget(ref.url, this.#stores, search.isForPage)
    const stale = target && this.#stores.remote.getStale(target, error.message, this.#scope)
    if (!stale) throw error
    this.#found.set(key, Promise.resolve(stale))
    return stale
  }

  /** Works on all the files at once. A failure that has a remedy is noted, and gives undefined. */
  #each<F extends { ref: SourceRef }, T>(
    recipe: Recipe,
    files: F[],
    work: (file: F, isHurried: boolean) => Promise<T>,
  ): Promise<(T | undefined)[]> {
    return Promise.all(
      files.map((file) => {
        const key = sourceKey(file.ref)
        const note = this.#remedyFor(recipe, key)
        // A base with only a `d_` is what the URL is for, so it gets all of `fetchMs`.
        const isWhatItIsFor = file.ref === recipe.base && !recipe.optional.has(key)
        // Nor is a card drawn without the operator's own picture because the bucket is slow.
        const isHurried = note !== undefined && !isWhatItIsFor && file.ref.kind === 'remote'
        return work(file, isHurried).catch((error: unknown) => {
          if (!note || !(error instanceof OverprintError)) throw located(error, recipe.origins.get(key))
          const isMissing = error.details.missing !== undefined
          if (!PICTURE_FAULTS.includes(error.code) && !isMissing && !(isHurried && error.code === 'busy')) throw error
          note(error.message)
          return undefined
        })
      }),
    )
  }

  /** Each remedy is tried once, `d_` first: a file that is still needed after them is needed by something else. */
  #remedyFor(recipe: Recipe, key: string): ((reason: string) => void) | undefined {
    const { replaced, dropped } = this.unavailable
    const isBase = recipe.base !== undefined && sourceKey(recipe.base) === key
    const hasStandIn = recipe.standIns.has(key) || (isBase && recipe.fallback !== undefined)
    if (hasStandIn && !replaced.has(key)) return (reason) => replaced.set(key, reason)
    const value = recipe.optional.get(key)
    return value === undefined || dropped.has(value) ? undefined : (reason) => dropped.set(value, reason)
  }

  /** The work goes on if it is late, so that the next request has its result. */
  #inTime<T>(work: Promise<T>): Promise<T | typeof LATE> {
    const { optionalMs, requestMs } = this.#stores.limits
    const allowed = Math.min(optionalMs, requestMs / 2) * (this.losses > 0 ? 1 + TIME_FOR_DEFAULTS : 1)
    this.#scope.keepAlive(work)
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => resolve(LATE), Math.max(0, this.#started + allowed - Date.now()))
      work.then(resolve, reject).finally(() => clearTimeout(timer))
    })
  }

  #tooSlow(ref: SourceRef): OverprintError {
    const problem = `it took longer than the limit optionalMs (${this.#stores.limits.optionalMs})`
    return fetchFailed(nameOf(ref), problem, 'limits.optionalMs')
  }
}
