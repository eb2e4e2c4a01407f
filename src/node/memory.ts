// Shares `memory` out among the processes and their caches. The sizes are of what the kernel cannot reclaim.
import { availableParallelism } from 'node:os'
import { type Config, type Options, resolveLimits } from '../config/config.ts'
import { lazy } from '../lazy.ts'
import { LIMIT_TABLE, type LimitName, type Limits } from '../limits.ts'
import { REMOTE_CACHE_SHARE } from '../service/runtime.ts'
import { type CgroupLimits, cgroupLimits } from './cgroup.ts'
import { collectorAbove } from './pool/collector.ts'

const MB = 2 ** 20
/** The front process and a render process under load, without their caches and pictures. */
const [FRONT_BYTES, ENGINE_BYTES] = [80 * MB, 80 * MB]
/** A remote file in flight is held as chunks, whole, and in a message, until these are collected. */
const IN_FLIGHT_COPIES = 2.5
/** A render process is added only if each then has this much, which is enough to work on 24 MP. */
const WORKER_BYTES = 340 * MB
/** A card needs this much, so no share of `memory` makes `renderBytes` less. */
const LEAST_RENDER_BYTES = 32 * MB
/** The most that the config takes. */
const MAX_WORKERS = 256
const COLLECT_EVERY_MS = 25

const ownContainer = lazy(cgroupLimits)

/** Infinity where nothing limits it. */
export function memoryBytesOf({ memory }: Config, container: CgroupLimits = ownContainer()): number {
  return memory === undefined ? container.memoryBytes : memory * MB
}

/** The config's limits, with these in the place of larger defaults. */
function lowered(config: Config, most: Partial<Limits>): Config {
  const limits = { ...config.limits }
  for (const [name, bytes] of Object.entries(most) as [LimitName, number][])
    if (bytes < LIMIT_TABLE[name].node) limits[name] ??= Math.floor(bytes)
  return { ...config, limits }
}

function withCaches(config: Config, bytes: number): Config {
  return lowered(config, { responseCacheBytes: bytes / 32, inFlightBytes: bytes / 24, imageCacheBytes: bytes / 8 })
}

const frontCacheBytes = (limits: Limits): number =>
  limits.responseCacheBytes + REMOTE_CACHE_SHARE * limits.imageCacheBytes

function bytesForWorkers(config: Config, bytes: number): number {
  const limits = resolveLimits(withCaches(config, bytes), 'node')
  return bytes - FRONT_BYTES - frontCacheBytes(limits) - IN_FLIGHT_COPIES * limits.inFlightBytes
}

/** One render process for each whole core that may be used, as far as the memory goes, and at least one. */
export function defaultWorkers(config: Config, container = ownContainer(), hostCores = availableParallelism()): number {
  const byMemory = bytesForWorkers(config, memoryBytesOf(config, container)) / WORKER_BYTES
  return Math.max(1, Math.floor(Math.min(hostCores, container.cores, byMemory, MAX_WORKERS)))
}

/** One engine's part of `imageCacheBytes`. */
export function engineCacheBytes({ imageCacheBytes }: Limits, workers: number): number {
  return Math.floor((imageCacheBytes * (1 - REMOTE_CACHE_SHARE)) / Math.max(1, workers))
}

/** The config with the limits that follow from its memory, where it does not set them. */
export function withinMemory(config: Config, container = ownContainer()): Config {
  const bytes = memoryBytesOf(config, container)
  const cached = withCaches(config, bytes)
  const { workers = 0 } = config
  const room = bytesForWorkers(config, bytes) / Math.max(1, workers) - ENGINE_BYTES
  // A render of over half of `renderBytes` empties the caches, and a smaller one must fit beside them.
  const besideCaches = room - engineCacheBytes(resolveLimits(cached, 'node'), workers)
  return lowered(cached, { renderBytes: Math.max(LEAST_RENDER_BYTES, Math.min(room, 2 * besideCaches)) })
}

/** The most that a render process may hold, if memory is limited. Limits that were set by hand can make it more. */
export function processBytes({ memory, workers = 0, limits }: Options, cacheBytes: number): number | undefined {
  const bytes = memoryBytesOf({ memory })
  if (bytes === Infinity) return undefined
  const planned = ENGINE_BYTES + Math.max(limits.renderBytes, cacheBytes + limits.renderBytes / 2)
  return Math.max(planned, bytesForWorkers({ limits }, bytes) / Math.max(1, workers))
}

/** Where memory is limited, collects what downloads and messages leave behind in the front process. */
export function collectInFront({ memory, limits }: Options): void {
  if (memoryBytesOf({ memory }) < Infinity)
    setInterval(collectorAbove(FRONT_BYTES + frontCacheBytes(limits)), COLLECT_EVERY_MS).unref()
}
