import { OverprintError } from '../../errors.ts'
import type { Render } from '../../render/job.ts'
import type { OpenPool } from './shared-pool.ts'

/** A step of this much work takes up to some 50 ms, and the event loop turns between steps. */
const LIGHT = { stepWork: 4_500_000, work: 50_000_000, bytes: 32 * 2 ** 20 }

/**
 * Makes the calling process one of a pool's workers, for the renders that cannot hold up its event loop. Nearly all
 * cards are such, and another process would add a third to their CPU.
 */
export function withLightRendersHere(openPool: OpenPool): OpenPool {
  return (size, setup) => {
    const pool = openPool(size - 1, setup)
    let engine: Promise<Render> | undefined
    return {
      ...pool,
      async render(job) {
        engine ??= import('../native/native-engine.ts').then(({ createNativeEngine }) =>
          createNativeEngine(setup, { light: LIGHT }),
        )
        return (await engine)(job).catch((error: unknown) => {
          if (error instanceof OverprintError && error.code === 'busy') return pool.render(job)
          throw error
        })
      },
    }
  }
}
