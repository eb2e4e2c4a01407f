import type { PresetDefinition } from '../card/definition.ts'
import { shapeFault } from '../card/fault.ts'
import type { Presets } from '../card/preset.ts'
import { type Cards, resolvePresets } from '../card/resolve.ts'
import { assignDefined } from '../defined.ts'
import { defaultLimits, type Limits } from '../limits.ts'
import type { TextStyles } from '../ops/build/compilation.ts'
import type { Value } from '../ops/list.ts'
import { isBucket } from '../ops/refs.ts'
import type { PageRule } from './pages.ts'
import { ConfigSchema } from './schema.ts'
import { type ListedSite, resolveSites, type SiteDefinition } from './sites.ts'
import { resolveTextStyles, type TextStyleDefinition } from './text-styles.ts'

/** What `createApp`, `createRenderer`, `createWorker` and `overprint.config.json` take. */
export interface Config {
  /** The stored pictures: a folder, the URL of one, or `s3://bucket/prefix`. The bundled samples by default. */
  assets?: string
  /** A folder or an `s3://` URL in which finished pictures outlast the process. None by default. */
  store?: string
  /** A folder of font files. None by default. */
  fonts?: string
  /** A folder of card files, each of which is a preset. None by default, but `./cards` in the commands. */
  cards?: string
  /** Replace the default of each variable of that name, in every preset. None by default. */
  defaults?: Record<string, Value>
  /** Named transformations and cards. `true` turns a built-in one on under `strict`; `false` turns it off. */
  presets?: Record<string, string | boolean | PresetDefinition>
  /** Stored text styles by id, for `l_text:<id>:<text>`. A string is the `style` alone. None by default. */
  textStyles?: Record<string, string | TextStyleDefinition>
  /** Live sites whose pages have cards under `/page/`. They turn `signed` on. None by default. */
  sites?: (string | SiteDefinition)[]
  /** Presets and values by path, for `overprint site` and `/page/`. None by default. */
  pages?: PageRule[]
  /** Checks signed URLs, and turns `signed` on. Without one, every signed URL is refused. */
  secret?: string
  /** Earlier secrets, whose URLs are still served. Nothing is signed with them. None by default. */
  previousSecrets?: string[]
  /** URLs need a signature, but for presets with `signed: false`. On by default with a secret, a site or a bucket. */
  signed?: boolean
  /** Serve only signed URLs and the config's own presets. Off by default. */
  strict?: boolean
  /** Globs of the ids that a request may name only in a signed URL, such as `invoices/**`. None by default. */
  private?: string[]
  /** Hosts that pictures may be fetched from: `host[:port]`, `*.host` or `*`. None by default. */
  allowHosts?: string[]
  /** The `User-Agent` of fetches. `Overprint/<version> (image service)` by default. */
  userAgent?: string
  /** Limits on requests and caches. Each that is left out keeps its default. */
  limits?: Partial<Limits>
  /** Serve the designer at `/` to all, or to none. By default only `serve` on loopback has it, unless it is `strict`. */
  playground?: boolean
  /** Serve `/metrics` to all, or to none. By default only `serve` on loopback has it. */
  metrics?: boolean
  /** Have `overprint serve` answer `/metrics` on this port, and on no other. None by default. */
  metricsPort?: number
  /** Fetches and renders allowed to each client; `burst` is `perMinute` by default. No limit by default. */
  rateLimit?: { perMinute: number; burst?: number }
  /** How many proxies in front add to `X-Forwarded-For`; `true` is 1. With the default, 0, the header is ignored. */
  trustProxy?: number | boolean
  /** Seconds for which clients may keep a picture whose URL has no version. 3600 by default. */
  maxAge?: number
  /** Let `f_auto` send AVIF to browsers. Off by default, and always in a Worker, which cannot write it. */
  autoAvif?: boolean
  /** The port of `overprint serve`. 3000 by default; 0 takes any free one. */
  port?: number
  /** The address that `overprint serve` listens on. 127.0.0.1 by default. */
  host?: string
  /** Render processes. With 0 the calling process renders. The commands have one for each usable core by default. */
  workers?: number
  /** MB for all processes together. Workers, caches and `renderBytes` follow from it. A container's limit by default. */
  memory?: number
  /** Have `overprint serve` write a JSON line for each request. On by default. */
  log?: boolean
}

/** A config with its defaults filled in and its presets parsed. */
export interface Options extends Omit<Config, 'presets' | 'textStyles' | 'limits'> {
  presets: Presets
  textStyles: TextStyles
  limits: Limits
  signed: boolean
  /** All that a signature may have been made with. */
  secrets: string[]
  listedSites: ListedSite[]
  allowHosts: string[]
  maxAge: number
}

export function validateConfig(config: unknown): Config {
  const fault = shapeFault(ConfigSchema, config)
  if (fault) throw fault
  return config as Config
}

export function resolveLimits(config: Config, runtime: 'node' | 'worker'): Limits {
  return assignDefined(defaultLimits(runtime), config.limits ?? {})
}

export const secretsOf = ({ secret, previousSecrets = [] }: Config): string[] =>
  secret === undefined ? previousSecrets : [secret, ...previousSecrets]

export function needsSignatures(config: Config): boolean {
  const { signed, sites = [], assets = '' } = config
  return signed ?? (secretsOf(config).length > 0 || sites.length > 0 || isBucket(assets))
}

/** `cards` are the definitions in the card files. */
export function resolveConfig(given: unknown, runtime: 'node' | 'worker', cards: Cards = new Map()): Options {
  const config = validateConfig(given)
  const limits = resolveLimits(config, runtime)
  const textStyles = resolveTextStyles(config.textStyles)
  return {
    ...config,
    limits,
    textStyles,
    presets: resolvePresets(config, cards, limits, textStyles),
    signed: needsSignatures(config),
    secrets: secretsOf(config),
    listedSites: resolveSites(config.sites),
    allowHosts: config.allowHosts ?? [],
    playground: config.playground ?? (config.strict ? false : undefined),
    maxAge: config.maxAge ?? 3600,
    autoAvif: runtime === 'node' && config.autoAvif,
  }
}
