import manifest from '../../package.json' with { type: 'json' }
import { SAMPLES } from '../card/samples.ts'
import type { Options } from '../config/config.ts'
import type { Limits } from '../limits.ts'
import { isBucket, isRemoteFolder } from '../ops/refs.ts'
import type { Assets } from '../pixels/platform.ts'
import type { ByteBudget } from '../remote/byte-budget.ts'
import type { Guard, Network } from '../remote/download.ts'
import { HostRules, trusting } from '../remote/hosts.ts'
import { folderAt, folderIn, remoteAssets } from '../remote/remote-assets.ts'
import { RemoteFiles } from '../remote/remote-files.ts'
import { s3Bucket } from '../remote/s3.ts'
import type { Metrics } from './metrics.ts'
import { Sites } from './pages/sites.ts'
import { REMOTE_CACHE_SHARE, type Runtime } from './runtime.ts'

/** Everywhere that a request's files can come from. */
export interface Stores extends Pick<Runtime, 'assets' | 'fontFiles' | 'familyFiles' | 'icons'> {
  remote: RemoteFiles
  sites: Sites
  network: Network
  rules: Guard
  limits: Limits
}

function assetsOf({ assets = '', limits }: Options, runtime: Runtime, remote: RemoteFiles, rules: Guard): Assets {
  if (!isRemoteFolder(assets))
    return runtime.buckets?.assets
      ? remoteAssets(folderIn(runtime.buckets.assets, limits), remote, runtime.assets)
      : runtime.assets
  const folder = isBucket(assets) ? folderIn(s3Bucket(assets, runtime.aws), limits) : folderAt(assets, rules)
  const samples: Assets = {
    find: (names, ...rest) => (names[0].startsWith(SAMPLES) ? runtime.assets.find(names, ...rest) : undefined),
  }
  return remoteAssets(folder, remote, samples)
}

export function createStores(options: Options, runtime: Runtime, budget: ByteBudget, metrics: Metrics): Stores {
  const { limits, userAgent = `Overprint/${manifest.version} (image service)` } = options
  const { transport, zlib, digest, fontFiles, familyFiles, icons } = runtime
  const sites = new Sites(options.listedSites)
  const origins = sites.all.map(({ home }) => home.origin)
  const rules = trusting(origins, new HostRules(options.allowHosts))
  const cacheBytes = Math.floor(limits.imageCacheBytes * REMOTE_CACHE_SHARE)
  const network = { transport, zlib, userAgent, limits, budget, onReply: metrics.countReply }
  const remote = new RemoteFiles({ ...network, digest, cacheBytes })
  const assets = assetsOf(options, runtime, remote, rules)
  return { assets, fontFiles, familyFiles, icons, remote, sites, network, rules, limits }
}
