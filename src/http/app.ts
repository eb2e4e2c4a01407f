import { type Context, Hono } from 'hono'
import { routePath } from 'hono/route'
import { OverprintError } from '../errors.ts'
import { splitUrl } from '../url/address.ts'
import { parseCardAddress } from '../url/card-address.ts'
import { readValues } from './body.ts'
import { explanationOf, infoOf } from './explain.ts'
import { fillPlayground } from './playground.ts'
import { clientOf, RateLimit } from './rate-limit.ts'
import { failure, json, type Outcome, picture, preflight, text } from './respond.ts'
import type { Service } from './service.ts'

export interface Finished {
  method: string
  path: string
  outcome: Outcome
  elapsed: number
  /** The cause of a 500. */
  error?: unknown
}

/** What the app needs from the server around it. */
export interface Host {
  /** The address of the other end of the connection. */
  peer(c: Context): string | undefined
  playground(): Promise<string>
  /** Reads a request header; the default is the standard way. */
  header?(c: Context, name: string): string | undefined
  onFinished?(finished: Finished): void
}

const EXPLAIN = '/explain/'

/** The path as received, without the prefix that the app is mounted under. Hono's own accessors decode it. */
function ownPath(c: Context, path: string): string {
  const route = routePath(c)
  if (route === '/*') return path
  const depth = route.split('/').length - 1
  return `/${path.split('/').slice(depth).join('/')}`
}

export function createHttpApp(service: Service, host: Host): Hono {
  const { options } = service
  const rateLimit = options.rateLimit && new RateLimit(options.rateLimit)
  const switchedOff = (key: string): OverprintError =>
    new OverprintError('not_found', 'This page is turned off', { expected: `"${key}": true in the config` })

  async function page(path: string): Promise<Outcome> {
    if (path === '/healthz') return text('ok\n', 'text/plain')
    if (path === '/robots.txt')
      return text('User-agent: *\nAllow: /\n', 'text/plain', 200, { 'cache-control': 'public, max-age=86400' })
    if (path === '/metrics' && options.metrics) return text(service.report(), 'text/plain; version=0.0.4')
    if (path === '/' && options.playground)
      return text(await fillPlayground(await host.playground(), service), 'text/html')
    throw switchedOff(path === '/' ? 'playground' : 'metrics')
  }

  async function route(c: Context, fullPath: string, query: string, started: number): Promise<Outcome> {
    const { method } = c.req
    if (method === 'OPTIONS') return preflight()
    const isExplain = fullPath.startsWith(EXPLAIN)
    const path = isExplain ? fullPath.slice(EXPLAIN.length - 1) : fullPath
    const isPost = method === 'POST' && parseCardAddress(path, '') !== undefined
    if (method !== 'GET' && method !== 'HEAD' && !isPost)
      throw new OverprintError('method_not_allowed', 'This method is not allowed here', {
        expected: 'GET or HEAD, or POST to /card/<preset>',
      })
    if (fullPath === '/' || fullPath === '/healthz' || fullPath === '/metrics' || fullPath === '/robots.txt')
      return page(fullPath)

    const header = (name: string): string | undefined => (host.header ? host.header(c, name) : c.req.header(name))
    const answer = await service.answer({
      path,
      query,
      header,
      body: isPost ? await readValues(c.req.raw, options.limits) : undefined,
      isFresh: isExplain,
      beforeWork:
        rateLimit && (() => rateLimit.charge(clientOf(host.peer(c), header('x-forwarded-for'), options.trustProxy))),
    })
    if (isExplain) return json(explanationOf(answer))
    if (answer.order.recipe.getInfo) return json(infoOf(answer))
    return picture(answer, isPost ? undefined : header('if-none-match'), options.maxAge, performance.now() - started)
  }

  return new Hono().all('/*', async (c) => {
    const started = performance.now()
    const { path, query } = splitUrl(c.req.url)
    let error: unknown
    const outcome = await route(c, ownPath(c, path), query, started).catch((cause: unknown) => {
      if (!(cause instanceof OverprintError)) error = cause
      return failure(cause, c.req.header('accept'))
    })
    service.metrics.countRequest(outcome.status)
    if (host.onFinished)
      host.onFinished({ method: c.req.method, path, outcome, elapsed: performance.now() - started, error })
    else if (error) console.error(error)
    return new Response(outcome.body as Uint8Array<ArrayBuffer> | null, {
      status: outcome.status,
      headers: outcome.headers,
    })
  })
}
