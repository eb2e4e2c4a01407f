import { getHeapStatistics, setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { lazy } from '../../lazy.ts'
import { heldBytes } from './held-bytes.ts'

const LOOK_EVERY_MS = 10
/** A collection is not worth its time until buffers have grown by this much since the last. */
const GROWTH_BYTES = 8 * 2 ** 20

/** What some ten cards leave behind. Emptying the young generation takes about 0.4 ms. */
const YOUNG_BYTES = 6 * 2 ** 20

/**
 * Sets flags that a later V8 may lack. To be called once most is loaded: while any flag differs from its default, Node
 * compiles its own modules afresh.
 */
export function tuneHeap(...flags: string[]): void {
  if (Number.parseInt(process.versions.v8, 10) <= 13) for (const flag of flags) setFlagsFromString(flag)
}

const loadGc = lazy((): NodeJS.GCFunction => {
  if (globalThis.gc) return globalThis.gc
  setFlagsFromString('--expose-gc')
  const gc = runInNewContext('gc')
  setFlagsFromString('--no-expose-gc')
  return gc
})

let leastAllocated = Infinity

/**
 * For renders in a process that is not ours. V8 would let their garbage fill a young generation of up to 128 MB, and
 * keep that memory. Emptying it early leaves those pages untouched, and the host's heap settings alone.
 */
export function scavengeIfDue(): void {
  const { used_heap_size, external_memory } = getHeapStatistics()
  const allocated = used_heap_size + external_memory
  leastAllocated = Math.min(leastAllocated, allocated)
  if (allocated < leastAllocated + YOUNG_BYTES || process.versions.bun || process.versions.deno) return
  loadGc()({ type: 'minor' })
  leastAllocated = Infinity
}

/**
 * Gives a function that collects garbage if this process holds over `bytes`. Left to itself, V8 does so only after
 * 64 MB more of pixels, which a small machine does not have.
 */
export function collectorAbove(bytes: number): (isUrgent?: boolean) => void {
  let lookedAt = 0
  let least = Infinity
  return (isUrgent = false) => {
    if (!isUrgent && performance.now() < lookedAt + LOOK_EVERY_MS) return
    const buffers = getHeapStatistics().external_memory
    least = Math.min(least, buffers)
    if ((isUrgent || buffers > least + GROWTH_BYTES) && heldBytes(process.pid) > bytes) {
      loadGc()()
      least = buffers
    }
    lookedAt = performance.now()
  }
}
