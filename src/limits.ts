import { OverprintError } from './errors.ts'

const MB = 1024 * 1024
const MP = 1_000_000

/** Each limit with its default on Node and, where it differs, in a Worker. */
export const LIMIT_TABLE = {
  urlBytes: { node: 16 * 1024, meaning: 'Bytes in a URL or a JSON body' },
  textLength: { node: 2000, meaning: 'Characters in one text layer or variable' },
  components: { node: 200, meaning: 'Components after presets are expanded' },
  layers: { node: 50, meaning: 'Layers' },
  nesting: { node: 4, meaning: 'Layers inside layers' },
  canvasSide: { node: 8192, meaning: 'Pixels on a side of any canvas' },
  canvasPixels: { node: 25 * MP, worker: 4 * MP, meaning: 'Pixels in any canvas' },
  workPixels: { node: 400 * MP, worker: 60 * MP, meaning: 'Pixel work of one request, summed over its steps' },
  sourceBytes: { node: 25 * MB, worker: 10 * MB, meaning: 'Bytes in one source file' },
  sourcePixels: { node: 100 * MP, worker: 12.5 * MP, meaning: 'Pixels in one source picture' },
  decodeBytes: { node: 300 * MB, worker: 64 * MB, meaning: 'Bytes that decoding one source would hold at once' },
  inFlightBytes: { node: 128 * MB, worker: 24 * MB, meaning: 'Bytes of remote sources held for unfinished requests' },
  fetchMs: { node: 5000, meaning: 'Milliseconds for one fetch, redirects included' },
  redirects: { node: 3, meaning: 'Redirects of one fetch' },
  requestMs: { node: 10_000, meaning: 'Milliseconds for a whole request' },
  queue: { node: 256, worker: 32, meaning: 'Renders waiting for their turn' },
  responseCacheBytes: { node: 64 * MB, worker: 8 * MB, meaning: 'Bytes of cached responses' },
  imageCacheBytes: { node: 256 * MB, worker: 16 * MB, meaning: 'Bytes of cached sources, pictures and glyphs, in all' },
} as const satisfies Record<string, { node: number; worker?: number; meaning: string }>

export type LimitName = keyof typeof LIMIT_TABLE
export type Limits = Record<LimitName, number>

export function defaultLimits(runtime: 'node' | 'worker'): Limits {
  const entries = Object.entries(LIMIT_TABLE).map(([name, row]) => [
    name,
    runtime === 'worker' && 'worker' in row ? row.worker : row.node,
  ])
  return Object.fromEntries(entries) as Limits
}

/** Throws the error that names `name` when `amount` is over it. */
export function enforce(limits: Limits, name: LimitName, amount: number, subject: string): void {
  if (amount <= limits[name]) return
  throw new OverprintError('limit_exceeded', `${subject} is over the limit ${name} (${limits[name]})`, {
    parameter: `limits.${name}`,
  })
}
