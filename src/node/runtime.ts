import { resolve } from 'node:path'
import zlib from 'node:zlib'
import type { Config, Options } from '../config/config.ts'
import { OverprintError } from '../errors.ts'
import { isRemoteFolder } from '../ops/refs.ts'
import type { Render } from '../render/job.ts'
import type { Runtime } from '../service/runtime.ts'
import { Service } from '../service/service.ts'
import { openRole } from './aws-role.ts'
import { digest } from './digest.ts'
import { Folder } from './files/folder.ts'
import { aliasesIn } from './files/links.ts'
import { EACH_TIME, type Once } from './files/once.ts'
import { withSamples } from './files/samples.ts'
import { statOf } from './files/stat.ts'
import { storeFolder } from './files/store-folder.ts'
import { familyFiles } from './fonts/family-files.ts'
import { hashFonts, watchFonts } from './fonts/font-files.ts'
import { engineCacheBytes, processBytes } from './memory.ts'
import type { OpenPool } from './mount/shared-pool.ts'
import { checkPackageFiles, DEFAULT_ASSETS, DEFAULT_FONTS, SAMPLE_ASSETS } from './paths.ts'
import { RenderPool } from './pool/pool.ts'
import { type Project, watchProject } from './project/project.ts'
import { transport } from './transport.ts'

/** In one process, a second render can use the time that the first spends in libvips's threads. */
const IN_PROCESS_CONCURRENCY = 2

function folderAt(key: 'assets' | 'fonts', path: string): string {
  if (path === (key === 'assets' ? DEFAULT_ASSETS : DEFAULT_FONTS) || statOf(path)?.isDirectory()) return resolve(path)
  throw new OverprintError('invalid_config', `Invalid config at "${key}": there is no folder ${path}`, {
    parameter: key,
  })
}

export function foldersOf({ assets = SAMPLE_ASSETS, fonts }: Pick<Options, 'assets' | 'fonts'>): {
  assets: string
  fonts?: string
} {
  if (isRemoteFolder(assets) && !URL.canParse(assets))
    throw new OverprintError('invalid_config', 'Invalid config at "assets": that is no URL', { parameter: 'assets' })
  return {
    assets: isRemoteFolder(assets) ? SAMPLE_ASSETS : folderAt('assets', assets),
    fonts: fonts && folderAt('fonts', fonts),
  }
}

export interface NodeService {
  service: Service
  /** Finishes the writes to the store, and ends the render processes, if there are any. */
  close(): Promise<void>
}

interface Wiring {
  project?: () => Project
  openPool?: OpenPool
  once?: Once
  adapt?: (runtime: Runtime) => Runtime
}

export function createNodeService(config: Config, wiring: Wiring = {}): NodeService {
  const { project = watchProject(config), once = EACH_TIME, adapt = (runtime) => runtime } = wiring
  const openPool: OpenPool = wiring.openPool ?? ((size, setup) => new RenderPool(size, setup))
  checkPackageFiles()
  const { options } = project()
  const { limits, workers = 0 } = options
  const { assets, fonts } = foldersOf(config)
  const cacheBytes = engineCacheBytes(limits, workers)
  const setup = {
    assets,
    fonts,
    privateGlobs: options.private,
    limits,
    cacheBytes,
    processBytes: processBytes(options, cacheBytes),
  }
  const pool = workers > 0 ? openPool(workers, setup) : undefined
  let engine: Promise<Render> | undefined
  const fontsVersion = watchFonts(fonts)
  const aliases = aliasesIn([assets, fonts], once)
  const standsIn = (): boolean => config.assets === DEFAULT_ASSETS && !statOf(assets)
  const files = withSamples(new Folder(assets, aliases), aliases, standsIn)

  const runtime: Runtime = {
    assets: { find: (names, context, stem) => once(names[0], () => files.find(names, context, stem)) },
    aws: { env: process.env, openRole },
    openStoreFolder: (path, maxBytes) => storeFolder(resolve(path), maxBytes),
    fontFiles: fonts ? new Folder(fonts, aliases) : undefined,
    familyFiles: fonts ? familyFiles(fonts, fontsVersion) : undefined,
    fontsVersion: () => once(fontsVersion, fontsVersion),
    icons: async (prefix) => (await import('./icons.ts')).iconSet(prefix),
    currentOptions: () => once(project, project).options,
    fontsContent: hashFonts(fonts, fontsVersion),
    transport,
    zlib,
    digest,
    concurrency: workers || IN_PROCESS_CONCURRENCY,
    sendsAhead: pool && !pool.drawsHere,
    memory: () => ({ front: process.memoryUsage.rss(), ...(pool && { workers: pool.memory() }) }),
    async render(job) {
      if (pool) return pool.render(job)
      engine ??= import('./native/native-engine.ts').then(({ createNativeEngine }) => createNativeEngine(setup))
      return (await engine)(job)
    },
  }
  try {
    const service = new Service(options, adapt(runtime))
    return { service, close: () => service.flush().then(() => pool?.close()) }
  } catch (error) {
    pool?.close()
    throw error
  }
}
