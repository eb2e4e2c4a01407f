import type { EngineSetup } from '../native/native-engine.ts'
import { RenderPool } from '../pool/pool.ts'

interface Pool extends Pick<RenderPool, 'render' | 'memory' | 'close'> {
  /** The calling process is one of its workers. */
  drawsHere?: boolean
}

export type OpenPool = (size: number, setup: EngineSetup) => Pool

interface Share {
  /** How many apps have not been closed. */
  users: number
  pool?: RenderPool
}

const shares = new Map<string, Share>()

/**
 * Render processes that start with the first render: a framework's build loads an app and renders nothing, and a batch
 * may have nothing to do. A development server runs the app's file again after each edit and closes nothing, so apps of
 * the same name and setup share them.
 */
export function sharedPool(name: string): OpenPool {
  return (size, setup) => {
    const key = JSON.stringify([name, size, setup])
    const share: Share = shares.get(key) ?? { users: 0 }
    shares.set(key, share)
    share.users++
    let isClosed = false
    return {
      async render(job) {
        if (isClosed) throw new Error('The app was closed')
        share.pool ??= new RenderPool(size, setup)
        return share.pool.render(job)
      },
      memory: () => share.pool?.memory() ?? 0,
      async close() {
        if (isClosed) return
        isClosed = true
        if (--share.users > 0) return
        shares.delete(key)
        await share.pool?.close()
      },
    }
  }
}
