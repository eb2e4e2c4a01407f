// Node's own answers fall short. os.availableParallelism() ignores a CPU quota on Node 20, and on Node 24 misses some
// of cgroup v1. process.constrainedMemory() takes a reservation for a limit.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { attempt } from '../attempt.ts'

/** Infinity where there is no limit. */
export interface CgroupLimits {
  cores: number
  memoryBytes: number
}

const read = (...path: string[]): string => attempt(() => readFileSync(join(...path), 'utf8').trim()) ?? ''

/** No limit is written "max" in cgroup v2 and -1 in v1. */
const limitOf = (amount: number): number => (amount > 0 ? amount : Infinity)

/**
 * The folders of this process's group and its parents, since all their limits apply. A container may see its own
 * group at the top, under a path that is the host's; the folders between are then missing.
 */
function groupFolders(root: string, controller: string): string[] {
  const lines = read(root, 'proc/self/cgroup').split('\n')
  const groups = lines.map((line) => /^\d+:([^:]*):(.*)/.exec(line)).filter((match) => match !== null)
  const v1 = groups.find(([, controllers]) => controllers.split(',').includes(controller))
  const group = v1 ?? groups.find(([, controllers]) => controllers === '')
  if (!group) return []
  const top = join(root, 'sys/fs/cgroup', v1 ? controller : '')
  const names = group[2].split('/').filter(Boolean)
  return [top, ...names.map((_, at) => join(top, ...names.slice(0, at + 1)))]
}

function coresIn(folder: string): number {
  const v2 = read(folder, 'cpu.max')
  const [quota, period] = v2 ? v2.split(' ') : [read(folder, 'cpu.cfs_quota_us'), read(folder, 'cpu.cfs_period_us')]
  return limitOf(Number(quota) / Number(period))
}

function memoryIn(folder: string): number {
  const files = ['memory.max', 'memory.high', 'memory.limit_in_bytes']
  return Math.min(...files.map((file) => limitOf(Number(read(folder, file)))))
}

/** The CPU quota and memory limit of this process, by cgroup v1 or v2. `root` holds `proc` and `sys`. */
export function cgroupLimits(root = '/'): CgroupLimits {
  return {
    cores: Math.min(...groupFolders(root, 'cpu').map(coresIn)),
    memoryBytes: Math.min(...groupFolders(root, 'memory').map(memoryIn)),
  }
}
