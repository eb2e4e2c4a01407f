import { existsSync, readFileSync, watchFile } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { migrateDefinition } from '../card/migrate.ts'
import { type Config, resolveLimits, validateConfig } from '../config/config.ts'
import { accessFrom, readSwitch } from '../config/environment.ts'
import { LineError } from '../line-error.ts'
import { decodeText, parseJson } from '../node/files/text.ts'
import { DEFAULT_FONTS } from '../node/paths.ts'
import { DEFAULT_CARDS } from '../node/project/project.ts'
import { isRemoteFolder } from '../ops/refs.ts'
import { type Given, printWarnings, UsageError } from './command.ts'

const CONFIG_FILE = 'overprint.config.json'
/** Only a process that will never answer takes this long over one picture. */
const BATCH_REQUEST_MS = 10 * 60_000
/**
 * What Kubernetes puts in OVERPRINT_PORT for a Service named overprint, and Docker for a link. Their other variables
 * end in _SERVICE_HOST, _PORT, _NAME and the like, so a setting that is named that way must ignore this form.
 */
const SERVICE_LINK = /^(tcp|udp|sctp):\/\/([\d.]+|\[[\da-f:.]+\]):\d+$/

export const CONFIG_FLAG = {
  config: { value: 'FILE', meaning: `Config file; ${CONFIG_FILE} if there is one` },
} as const

export const CARDS_FLAG = {
  cards: { value: 'DIR', meaning: 'Card files; ./cards by default' },
} as const

export const SOURCE_FLAGS = {
  assets: {
    value: 'DIR|URL',
    meaning: 'Stored pictures, also in s3://bucket; ./assets if there is one, else the samples',
  },
  fonts: { value: 'DIR', meaning: 'Font files; ./fonts by default' },
  ...CARDS_FLAG,
  'allow-host': {
    value: 'HOST[:PORT]',
    repeats: true,
    meaning: 'A host to fetch pictures from; *.example.com and * work',
  },
  ...CONFIG_FLAG,
} as const

export const PROCESS_FLAGS = {
  workers: { value: 'N', meaning: 'Render processes; by default one for each core, as far as the memory goes' },
  memory: { value: 'MB', meaning: "Memory for all processes together; by default a container's limit" },
} as const

type SettingFlags = Given<typeof SOURCE_FLAGS & typeof PROCESS_FLAGS> & {
  port?: string
  store?: string
  host?: string
  secret?: string
  strict?: boolean
}

function readConfigFile(path: string): Config {
  if (!existsSync(path)) throw new UsageError(`There is no config file ${path}`)
  let config: Config
  try {
    const stored = parseJson(decodeText(readFileSync(path)).text)
    for (const preset of Object.values(Object(stored).presets ?? {})) migrateDefinition(preset)
    config = validateConfig(stored)
  } catch (error) {
    throw error instanceof LineError ? new UsageError(`${path}:${error.line}: ${error.message}`) : error
  }
  for (const key of ['assets', 'store', 'fonts', 'cards'] as const) {
    const folder = config[key]
    if (folder && !isRemoteFolder(folder)) config[key] = resolve(dirname(path), folder)
  }
  return config
}

function wholeNumber(name: string, text: string | undefined): number | undefined {
  if (text !== undefined && !/^\d+$/.test(text)) throw new UsageError(`${name} must be a whole number, not "${text}"`)
  return text === undefined ? undefined : Number(text)
}

function fromEnvironment(): Config {
  const read = (name: string): string | undefined => process.env[name] || undefined
  const number = (name: string): number | undefined => wholeNumber(name, read(name))
  const port = (name: string): number | undefined => (SERVICE_LINK.test(read(name) ?? '') ? undefined : number(name))
  return {
    ...accessFrom(process.env),
    port: port('OVERPRINT_PORT') ?? number('PORT'),
    metricsPort: port('OVERPRINT_METRICS_PORT'),
    store: read('OVERPRINT_STORE'),
    host: read('OVERPRINT_HOST'),
    assets: read('OVERPRINT_ASSETS'),
    fonts: read('OVERPRINT_FONTS'),
    cards: read('OVERPRINT_CARDS'),
    allowHosts: (read('OVERPRINT_ALLOW_HOSTS') ?? read('OVERPRINT_ALLOW_HOST'))?.split(/[\s,]+/).filter(Boolean),
    workers: number('OVERPRINT_WORKERS'),
    memory: number('OVERPRINT_MEMORY'),
    log: readSwitch(process.env, 'OVERPRINT_LOG'),
    trustProxy: number('OVERPRINT_TRUST_PROXY'),
  }
}

const namedConfigFile = (flags: SettingFlags): string | undefined =>
  flags.config ?? (process.env.OVERPRINT_CONFIG || undefined)

/** Cards and pictures are read afresh, so a user may well think that a new `private` or `secret` holds at once too. */
export function reportConfigChanges(flags: SettingFlags): void {
  const path = namedConfigFile(flags) ?? CONFIG_FILE
  watchFile(path, { persistent: false, interval: 500 }, (now, before) => {
    // A file that is not there is reported once, with no change.
    if (now.mtimeMs !== before.mtimeMs || now.ino !== before.ino)
      printWarnings([`${path} has changed. The old config holds until you restart`], 'overprint: ')
  })
}

/** Flags win over the environment, which wins over the config file. */
export function loadConfig(flags: SettingFlags): Config {
  const path = namedConfigFile(flags) ?? (existsSync(CONFIG_FILE) ? CONFIG_FILE : undefined)
  const { assets, store, fonts, cards, host, secret, strict } = flags
  const layers: Config[] = [
    {
      assets: existsSync('assets') ? 'assets' : undefined,
      fonts: DEFAULT_FONTS,
      cards: DEFAULT_CARDS,
    },
    path === undefined ? {} : readConfigFile(path),
    fromEnvironment(),
    {
      assets,
      store,
      fonts,
      cards,
      host,
      secret,
      strict,
      allowHosts: flags['allow-host'],
      port: wholeNumber('--port', flags.port),
      workers: wholeNumber('--workers', flags.workers),
      memory: wholeNumber('--memory', flags.memory),
    },
  ]
  return validateConfig(Object.fromEntries(layers.flatMap(Object.entries).filter(([, value]) => value !== undefined)))
}

/**
 * For commands that write files. No crawler is waiting, so renders wait their turn on a busy machine, whatever the
 * service's `requestMs` and `queue` are, and an optional picture has as long as any other.
 */
export function unhurried(config: Config): Config {
  const { fetchMs, requestMs } = resolveLimits(config, 'node')
  const patience = { requestMs: Math.max(requestMs, BATCH_REQUEST_MS), queue: Number.MAX_SAFE_INTEGER }
  return { ...config, limits: { optionalMs: fetchMs, ...config.limits, ...patience } }
}
