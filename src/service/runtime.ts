import type { Options } from '../config/config.ts'
import type { Assets } from '../pixels/platform.ts'
import type { Bucket } from '../remote/bucket.ts'
import type { Zlib } from '../remote/content-coding.ts'
import type { Transport } from '../remote/download.ts'
import type { Aws } from '../remote/s3.ts'
import type { Render } from '../render/job.ts'
import type { IconSets } from './icons.ts'
import type { Shelf } from './store/shelf.ts'

/** What Node and the Worker each supply. */
export interface Runtime {
  /** Used unless the `assets` option is a URL. */
  assets: Assets
  /** A Worker's R2 bindings. The first is searched before `assets`. */
  buckets?: { assets?: Bucket; store?: Bucket }
  aws: Aws
  /** Absent where there is no file system. */
  openStoreFolder?(path: string, maxBytes: number): Shelf
  /** The user's font files by their paths. */
  fontFiles?: Assets
  icons: IconSets
  /** The names among `fontFiles` that make up the family of this `familyKey`. */
  familyFiles?(key: string): Promise<string[]>
  /** Changes when the user's fonts do. Never empty. */
  fontsVersion(): string
  /** Like `fontsVersion`, but the same for a copy of the fonts. */
  fontsContent?(): string
  /** The options with the card files as they now are; the same object until one changes. Absent if none can. */
  currentOptions?(): Options
  transport: Transport
  zlib: Zlib
  digest(bytes: Uint8Array): string
  render: Render
  /** How many renders may run at once. */
  concurrency: number
  /** Behind each `light` render, it can send the next one ahead. */
  sendsAhead?: boolean
  /** The runtime may drop a request's work midway, so that a render neither ends nor fails. */
  dropsWork?: boolean
  memory(): Record<string, number>
}

/** The share of `limits.imageCacheBytes` for remote files. The render engines have the rest. */
export const REMOTE_CACHE_SHARE = 0.25
