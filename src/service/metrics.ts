import type { OriginKind } from '../remote/download.ts'
import type { Rendered } from '../render/job.ts'

export const METRICS_TYPE = 'text/plain; version=0.0.4'
const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10]

export interface Gauges {
  queueDepth: number
  running: number
  downloads: number
  inFlightBytes: number
  cacheBytes: number
  /** Resident bytes by process, where the runtime can tell. */
  memory: Record<string, number>
}

type Sample = [suffix: string, value: number]
type StoreOutcome = 'hit' | 'miss' | 'unusable' | 'stored' | 'skipped' | 'failed'

/** Counts by one label or two. No label comes from a request unchecked, so there are only so many. */
class Tally<First, Second = void> {
  readonly #labels: string[]
  readonly #counts = new Map<First, Map<Second, number>>()

  constructor(...labels: string[]) {
    this.#labels = labels
  }

  add(first: First, second: Second): void {
    const counts = this.#counts.get(first) ?? new Map<Second, number>()
    this.#counts.set(first, counts.set(second, (counts.get(second) ?? 0) + 1))
  }

  get samples(): Sample[] {
    const written = (...values: unknown[]): string => `{${this.#labels.map((name, at) => `${name}="${values[at]}"`)}}`
    return [...this.#counts].flatMap(([first, counts]) =>
      [...counts].map(([second, count]): Sample => [written(first, second), count]),
    )
  }
}

/** Plain counters, so that a cache hit pays next to nothing for them on any runtime. */
export class Metrics {
  hits = 0
  misses = 0
  readonly requests = new Tally<number>('status')
  readonly errors = new Tally<string>('code')
  /** The card is empty for a picture's URL. `degraded` lacks a picture, and `warned` differs in some other way. */
  readonly pictures = new Tally<string, 'ok' | 'warned' | 'degraded'>('card', 'outcome')
  readonly store = new Tally<'read' | 'write', StoreOutcome>('action', 'outcome')
  readonly #replies = new Tally<OriginKind, string>('origin', 'status')
  readonly #renders = BUCKETS.map(() => 0)
  #renderCount = 0
  #renderSeconds = 0

  readonly countReply = (kind: OriginKind, status: number | undefined): void => {
    this.#replies.add(kind, status ? `${Math.floor(status / 100)}xx` : 'failed')
  }

  countRender({ plan, paint, encode }: Rendered['timings']): void {
    const seconds = (plan + paint + encode) / 1000
    this.#renderCount++
    this.#renderSeconds += seconds
    BUCKETS.forEach((bound, at) => {
      if (seconds <= bound) this.#renders[at]++
    })
  }

  /** The Prometheus text format. */
  report({ queueDepth, running, downloads, inFlightBytes, cacheBytes, memory }: Gauges): string {
    const family = (name: string, type: string, help: string, samples: Sample[]): string[] => [
      `# HELP overprint_${name} ${help}`,
      `# TYPE overprint_${name} ${type}`,
      ...samples.map(([suffix, value]) => `overprint_${name}${suffix} ${value}`),
    ]
    const lines = [
      family('requests_total', 'counter', 'Requests by status', this.requests.samples),
      family('errors_total', 'counter', 'Errors by code', this.errors.samples),
      family('pictures_total', 'counter', 'Pictures by card, and by whether all went well', this.pictures.samples),
      family('origin_requests_total', 'counter', 'Requests for remote files and pages', this.#replies.samples),
      family('store_total', 'counter', 'Reads and writes of the store', this.store.samples),
      family('cache_hits_total', 'counter', 'Pictures served without a render of their own', [['', this.hits]]),
      family('cache_misses_total', 'counter', 'Pictures that needed a render', [['', this.misses]]),
      family('cache_bytes', 'gauge', 'Size of the response cache', [['', cacheBytes]]),
      family('render_seconds', 'histogram', 'Time to plan, paint and encode a picture', [
        ...BUCKETS.map((bound, at): [string, number] => [`_bucket{le="${bound}"}`, this.#renders[at]]),
        ['_bucket{le="+Inf"}', this.#renderCount],
        ['_sum', this.#renderSeconds],
        ['_count', this.#renderCount],
      ]),
      family('queue_depth', 'gauge', 'Renders waiting for their turn', [['', queueDepth]]),
      family('renders_running', 'gauge', 'Renders under way', [['', running]]),
      family('downloads_running', 'gauge', 'Downloads under way', [['', downloads]]),
      family('in_flight_bytes', 'gauge', 'Remote sources held for unfinished requests', [['', inFlightBytes]]),
      family(
        'memory_bytes',
        'gauge',
        'Memory in use',
        Object.entries(memory).map(([part, bytes]) => [`{part="${part}"}`, bytes]),
      ),
    ]
    return `${lines.flat().join('\n')}\n`
  }
}
