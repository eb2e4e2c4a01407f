import { OverprintError } from './errors.ts'

const MB = 1024 * 1024
const MP = 1_000_000

/** Past one of these, a request gets an error that names it. */
export type Limits = { -readonly [Name in keyof typeof LIMIT_TABLE]: number }

export type LimitName = keyof Limits

/** Each limit with its default on Node and, where it differs, in a Worker. Editors show the comments for `Limits`. */
export const LIMIT_TABLE = {
  /** Bytes in a URL or a JSON body. 16 KB by default. */
  urlBytes: { node: 16 * 1024, meaning: 'Bytes in a URL or a JSON body' },
  /** Characters in one text layer or variable. 2000 by default. */
  textLength: { node: 2000, meaning: 'Characters in one text layer or variable' },
  /** Components after presets are expanded. 200 by default. */
  components: { node: 200, meaning: 'Components after cards are expanded' },
  /** Layers. 50 by default. */
  layers: { node: 50, meaning: 'Layers' },
  /** Layers inside layers. 4 by default. */
  nesting: { node: 4, meaning: 'Layers inside layers' },
  /** Pixels on a side of any canvas. 8192 by default. */
  canvasSide: { node: 8192, meaning: 'Pixels on a side of any canvas' },
  /** Pixels in any canvas. 25 MP by default; 4 MP in a Worker. */
  canvasPixels: { node: 25 * MP, worker: 4 * MP, meaning: 'Pixels in any canvas' },
  /** Pixel work of one request, summed over its steps. 400 MP by default; 60 MP in a Worker. */
  workPixels: { node: 400 * MP, worker: 60 * MP, meaning: 'Pixel work of one request, summed over its steps' },
  /** Bytes in one source file. 25 MB by default; 10 MB in a Worker. */
  sourceBytes: { node: 25 * MB, worker: 10 * MB, meaning: 'Bytes in one source file' },
  /** Bytes in the HTML of a live page. 4 MB by default; 2 MB in a Worker. */
  pageBytes: { node: 4 * MB, worker: 2 * MB, meaning: 'Bytes in the HTML of a live page' },
  /** Pixels in one source picture. 100 MP by default; 12.5 MP in a Worker. */
  sourcePixels: { node: 100 * MP, worker: 12.5 * MP, meaning: 'Pixels in one source image' },
  /** Bytes that decoding one source would hold at once. 300 MB by default; 64 MB in a Worker. */
  decodeBytes: { node: 300 * MB, worker: 64 * MB, meaning: 'Bytes that decoding one source would hold at once' },
  /** Bytes that one render would hold at once. 4096 MB by default; 56 MB in a Worker. */
  renderBytes: { node: 4096 * MB, worker: 56 * MB, meaning: 'Bytes that one render would hold at once' },
  /** Bytes of remote sources held for unfinished requests. 128 MB by default; 12 MB in a Worker. */
  inFlightBytes: { node: 128 * MB, worker: 12 * MB, meaning: 'Bytes of remote sources held for unfinished requests' },
  /** Milliseconds for one fetch, redirects included. 5000 by default. */
  fetchMs: { node: 5000, meaning: 'Milliseconds for one fetch, redirects included' },
  /** Milliseconds to wait for a picture that a card can do without. 2000 by default. */
  optionalMs: { node: 2000, meaning: 'Milliseconds to wait for an image that a card can do without' },
  /** Redirects of one fetch. 3 by default. */
  redirects: { node: 3, meaning: 'Redirects of one fetch' },
  /** Milliseconds for a whole request. 10,000 by default. */
  requestMs: { node: 10_000, meaning: 'Milliseconds for a whole request' },
  /** Renders waiting for their turn. 256 by default; 32 in a Worker. */
  queue: { node: 256, worker: 32, meaning: 'Renders waiting for their turn' },
  /** Bytes of cached responses. 16 MB by default; 2 MB in a Worker. */
  responseCacheBytes: { node: 16 * MB, worker: 2 * MB, meaning: 'Bytes of cached responses' },
  /** Bytes of cached sources, pictures and glyphs, in all. 256 MB by default; 16 MB in a Worker. */
  imageCacheBytes: { node: 256 * MB, worker: 16 * MB, meaning: 'Bytes of cached sources, images and glyphs, in all' },
  /** Bytes in a `store` that is a folder. 1024 MB by default. */
  storeBytes: { node: 1024 * MB, meaning: 'Bytes in a store that is a folder' },
} as const satisfies Record<string, { node: number; worker?: number; meaning: string }>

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
