import { getHeapStatistics, setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { lazy } from '../../lazy.ts'
import { heldBytes } from './held-bytes.ts'

const LOOK_EVERY_MS = 10
/** A collection is not worth its time until buffers have grown by this much since the last. */
const GROWTH_BYTES = 8 * 2 ** 20

const loadGc = lazy((): (() => void) => {
  setFlagsFromString('--expose-gc')
  return runInNewContext('gc')
})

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
