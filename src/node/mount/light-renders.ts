import type { Render } from '../../render/job.ts'
import { LIGHT, orIfTooHeavy } from '../../render/light.ts'
import type { OpenPool } from './shared-pool.ts'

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
      drawsHere: true,
      async render(job) {
        engine ??= import('../native/native-engine.ts').then(({ createNativeEngine }) => createNativeEngine(setup))
        return orIfTooHeavy((await engine)({ light: LIGHT, ...job }), () => pool.render(job))
      },
    }
  }
}
