import { createHash } from 'node:crypto'
import zlib from 'node:zlib'
import { type Config, resolveConfig } from '../config/config.ts'
import { accessFrom } from '../config/environment.ts'
import { OverprintError } from '../errors.ts'
import { createHttp } from '../http/app.ts'
import type { Host } from '../http/host.ts'
import { failure, toResponse } from '../http/respond.ts'
import { lazy } from '../lazy.ts'
import type { Asset } from '../pixels/platform.ts'
import type { Transport } from '../remote/download.ts'
import { createEngine } from '../render/engine.ts'
import { privateFilesOf } from '../service/access/private-files.ts'
import { OFFLINE } from '../service/load.ts'
import { REMOTE_CACHE_SHARE } from '../service/runtime.ts'
import { Service } from '../service/service.ts'
import { lookup } from '../spelling.ts'
import { prepareOutlines } from '../text/fonts/harfbuzz.ts'
import { fetchStaged, readIndex, type StaticAssets, stagedAssets, stagedFonts, stagedIcons } from './bindings.ts'
import { codec } from './codec.ts'
import { detection } from './detection.ts'
import { graphics } from './graphics.ts'
import { kernels } from './kernels.ts'
import { type R2Binding, r2Bucket } from './r2.ts'
import { resvg } from './resvg.ts'
import { shaperHeap } from './shaper.ts'
import { heapSizes } from './wasm.ts'

export type { Config } from '../config/config.ts'

export interface Env {
  /** The folder that `overprint stage` fills. */
  ASSETS: StaticAssets
  /** An R2 bucket that is searched before the staged assets. None by default. */
  TEMPLATES?: R2Binding
  /** An R2 bucket in which finished pictures are kept. None by default. */
  STORE?: R2Binding
  /** The config's `secret`. Without it, every signed URL is refused. */
  OVERPRINT_SECRET?: string
}

export interface Worker {
  /** The Worker's fetch handler. */
  fetch(request: Request, env: Env, context: { waitUntil(work: Promise<unknown>): void }): Promise<Response>
}

type RequestContext = Parameters<Worker['fetch']>[2]
/** The app has the request's context as its `env`. */
type Handler = (request: Request, context: RequestContext) => Response | Promise<Response>

const digest = (bytes: Uint8Array): string => createHash('sha1').update(bytes).digest('base64url')

// A Worker may compile WebAssembly only while it starts.
prepareOutlines()

/** A Worker has no way to learn the address that it connects to, so `checkAddress` goes unused. */
const transport: Transport = async (url, { headers, signal }) => {
  // Left to itself, fetch would inflate some codings and not others, and leave the header on both.
  const init = { headers, signal, redirect: 'manual', encodeResponseBody: 'manual' } as const
  // Cloudflare's cache has lifetimes of its own, and would answer our revalidations in the origin's place.
  const response = await fetch(url, { ...init, cache: 'no-store' })
  const body = (response.body ?? []) as AsyncIterable<Uint8Array>
  return { status: response.status, header: (name) => response.headers.get(name) ?? undefined, body }
}

const host: Omit<Host, 'designer'> = {
  peer: (c) => c.req.header('cf-connecting-ip'),
  waitUntil: (c, work) => (c.env as RequestContext).waitUntil(work),
}

async function start(overrides: Config, env: Env): Promise<Handler> {
  const { ASSETS, TEMPLATES, STORE } = env
  if (!ASSETS)
    throw new OverprintError('invalid_config', 'The Worker has no ASSETS binding', {
      expected: 'an [assets] section in wrangler.toml',
    })
  const index = await readIndex(ASSETS)
  const config = { ...index.config, secret: undefined, ...accessFrom({ ...env }), ...overrides }
  // CF-Connecting-IP is already the client, so all that X-Forwarded-For could add is the client's own claim.
  const options = { ...resolveConfig(config, 'worker', new Map(Object.entries(index.cards))), trustProxy: 0 }
  const { limits } = options
  const assets = stagedAssets(ASSETS, index.assets)
  const fontFiles = stagedAssets(ASSETS, index.fontFiles)
  const familyFiles = (key: string): string[] => lookup(index.familyFiles, key) ?? []
  const isPrivate = (name: string): boolean => {
    const file = fontFiles.find([name], OFFLINE) as Asset | undefined
    return file !== undefined && privateFilesOf(options).fonts?.hasFile(file) === true
  }
  const isPrivateFamily = (key: string): boolean => familyFiles(key).some(isPrivate)
  const fallbacks = index.fallbacks.filter((key) => !isPrivateFamily(key))
  const fonts = {
    ...stagedFonts(ASSETS, index.families, fallbacks),
    isPrivate: async (key: string) => isPrivateFamily(key),
  }
  const cacheBytes = limits.imageCacheBytes * (1 - REMOTE_CACHE_SHARE)
  const service = new Service(options, {
    assets,
    buckets: { assets: TEMPLATES && r2Bucket(TEMPLATES), store: STORE && r2Bucket(STORE) },
    aws: { env: { ...env } },
    fontFiles,
    icons: stagedIcons(ASSETS, index.icons),
    familyFiles: async (key) => familyFiles(key),
    fontsVersion: () => 'staged',
    fontsContent: lazy(() => digest(new TextEncoder().encode(JSON.stringify([index.families, fallbacks])))),
    transport,
    zlib,
    digest,
    render: createEngine({
      graphics,
      codec,
      svgRenderer: resvg,
      kernels,
      detection,
      digest,
      limits,
      cacheBytes,
      fonts: () => fonts,
      shaperHeap,
    }),
    // The isolate has one thread, so a second render would only double the memory in use.
    concurrency: 1,
    dropsWork: true,
    memory: () => ({ ...heapSizes(), kernels: kernels.bytes.length }),
  })
  const designer = async (): Promise<string> => (await fetchStaged(ASSETS, index.designer)).text()
  return createHttp(service, { ...host, designer }).app.fetch
}

/** The Worker. Its config is the staged config file, with `overrides` on top. */
export function createWorker(overrides: Config = {}): Worker {
  let handler: Handler | undefined
  async function respond(request: Request, env: Env, context: RequestContext): Promise<Response> {
    try {
      // A promise cannot be shared here: it would die with the request that made it.
      const started = handler ?? (await start(overrides, env))
      handler ??= started
      return await handler(request, context)
    } catch (error) {
      console.error(error)
      return toResponse(failure(error, request.headers.get('accept') ?? undefined))
    }
  }
  return {
    fetch(request, env, context) {
      const response = respond(request, env, context)
      // A request whose client leaves must still run to its end, to give back what it holds.
      context.waitUntil(response)
      return response
    },
  }
}

export default createWorker()
