import type { Hono } from 'hono'
import { type Config, validateConfig } from '../../config/config.ts'
import { accessFrom } from '../../config/environment.ts'
import { createHttp } from '../../http/app.ts'
import type { Host } from '../../http/host.ts'
import { keepHeapSmall } from '../heap.ts'
import { memoryBytesOf } from '../memory.ts'
import { createNodeService, type NodeService } from '../runtime.ts'
import { nodeHost } from '../server/host.ts'
import { readBasePath } from './base-path.ts'
import { withLightRendersHere } from './light-renders.ts'
import { type OpenPool, sharedPool } from './shared-pool.ts'

/** What `createApp` takes. */
export interface AppConfig extends Config {
  /** The path that the app answers under, such as `/og`. None by default; Hono's `route()` needs none. */
  basePath?: string
}

/** What Astro and SvelteKit give to an endpoint. */
interface RouteEvent {
  request: Request
  /** Astro's. */
  readonly clientAddress?: string
  /** SvelteKit's. */
  getClientAddress?(): string
}

export type App = Hono & {
  /** An endpoint for Astro or SvelteKit. */
  handler(event: RouteEvent): Promise<Response>
  /** A route handler for Next.js, or for Nuxt's `fromWebHandler`. It stands last, as Next.js checks only the last. */
  handler(request: Request): Promise<Response>
  /** Ends the render processes. They never keep the calling process alive. */
  close(): Promise<void>
}

function clientAddressOf(event: RouteEvent): string | undefined {
  try {
    return event.getClientAddress?.() ?? event.clientAddress
  } catch {
    // Both throw where the adapter cannot tell.
    return undefined
  }
}

const host: Host = {
  ...nodeHost,
  peer(c) {
    const event = (c.env as { routeEvent?: RouteEvent } | undefined)?.routeEvent
    return event ? clientAddressOf(event) : nodeHost.peer(c)
  },
}

/** Below this, the calling process cannot draw beside a render process. */
const BYTES_FOR_TWO_ENGINES = 512 * 2 ** 20

function openService(config: Config, prefix: string | undefined): NodeService {
  const open = (workers: number, openPool?: OpenPool): NodeService =>
    createNodeService({ ...config, workers }, { openPool })
  // The calling process is the user's, so its heap is held down only for a limit that they have stated.
  if (config.memory !== undefined) keepHeapSmall(memoryBytesOf(config))
  const openPool = sharedPool(prefix ?? '')
  if (config.workers !== undefined) return open(config.workers, prefix === undefined ? undefined : openPool)
  return memoryBytesOf(config) < BYTES_FOR_TWO_ENGINES ? open(1, openPool) : open(2, withLightRendersHere(openPool))
}

/** The whole service as a Hono app. Mount it with Hono's `route()`, or give it a `basePath` and export its `handler`. */
export function createApp(given: AppConfig = {}): App {
  const { basePath, ...others } = { ...given }
  // What is no object is left as it is, for the check of the config to name.
  const isObject = typeof given === 'object' && given !== null && !Array.isArray(given)
  const config = isObject ? { ...accessFrom(process.env), ...others } : given
  const prefix = readBasePath(basePath)
  const { service, close } = openService(validateConfig(config), basePath === undefined ? undefined : prefix)
  const { app } = createHttp(service, host, prefix)
  const handler = async (input: Request | RouteEvent): Promise<Response> =>
    'request' in input ? app.fetch(input.request, { routeEvent: input }) : app.fetch(input)
  return Object.assign(app, { handler, close })
}
