import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener, type HttpBindings } from '@hono/node-server'
import type { Config } from '../config.ts'
import { createHttpApp, type Host } from '../http/app.ts'
import type { Runtime } from '../http/service.ts'
import type { Assets } from '../render/platform.ts'
import { nodeHost } from './host.ts'
import { createNodeService } from './service.ts'

export interface RunningServer {
  port: number
  /** Stops listening, lets the requests under way finish, and ends the render processes. */
  close(): Promise<void>
}

/**
 * Asks the file system once for each turn of the event loop. Every request handled in a turn had arrived
 * before the turn began, so none can miss an edit that was made before it was sent.
 */
function oncePerTurn(runtime: Runtime): Runtime {
  const seen = new Map<string, unknown>()
  const once = <T>(key: string, ask: () => T): T => {
    if (seen.size === 0) setImmediate(() => seen.clear())
    if (!seen.has(key)) seen.set(key, ask())
    return seen.get(key) as T
  }
  const assets: Assets = {
    find: (names, context, stem) => once(names[0], () => runtime.assets.find(names, context, stem)),
  }
  return { ...runtime, assets, fontsVersion: () => once('', runtime.fontsVersion) }
}

export async function startServer(
  config: Config & { port: number; host: string },
  onFinished?: Host['onFinished'],
): Promise<RunningServer> {
  const { service, close: closePool } = createNodeService(config, oncePerTurn)
  const { urlBytes, requestMs } = service.options.limits
  const app = createHttpApp(service, {
    ...nodeHost,
    onFinished,
    // Reading Node's own header object spares building a Headers for every request.
    header: (c, name) => (c.env as HttpBindings).incoming.headers[name.toLowerCase()]?.toString(),
  })
  const server = createServer(
    // Node's own cap on headers is far enough above ours that a long URL gets the error that names the limit.
    {
      maxHeaderSize: urlBytes + 112 * 1024,
      headersTimeout: 10_000,
      requestTimeout: 15_000,
      connectionsCheckingInterval: 2000,
      keepAliveTimeout: 65_000,
    },
    getRequestListener(app.fetch),
  )
  await new Promise<void>((resolve, reject) =>
    server.once('error', reject).listen(config.port, config.host, resolve),
  ).catch(async (error: unknown) => {
    await closePool()
    throw error
  })

  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      const sweep = setInterval(() => server.closeIdleConnections(), 20)
      const cutOff = setTimeout(() => server.closeAllConnections(), requestMs + 1000)
      await new Promise((resolve) => server.close(resolve))
      clearInterval(sweep)
      clearTimeout(cutOff)
      await closePool()
    },
  }
}
