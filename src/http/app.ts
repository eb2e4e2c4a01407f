import type { Handler, Hono } from 'hono'
import { HonoBase } from 'hono/hono-base'
import { TrieRouter } from 'hono/router/trie-router'
import { OverprintError } from '../errors.ts'
import type { PictureRequest } from '../service/request.ts'
import type { Service } from '../service/service.ts'
import { type AppContext, type AppEnv, type Received, receiveAt } from './context.ts'
import type { Host } from './host.ts'
import { designerPage, healthPage, metricsPage, robotsPage } from './pages.ts'
import { PictureRoutes } from './pictures.ts'
import { failure, methodNotAllowed, preflight, type ResponseParts, toResponse } from './respond.ts'
import { routePathOf } from './route-path.ts'

export interface Http {
  app: Hono
  /** The whole response to a request, if the cache has it ready. A server can send it without going through the app. */
  recall(method: string, request: PictureRequest): ResponseParts | undefined
}

function outsideOf(basePath: string): OverprintError {
  return new OverprintError('not_found', `This path is outside the basePath ${basePath}`, {
    expected: 'a basePath that is the path of the route',
  })
}

/** `basePath` is the prefix of every route. */
export function createHttp(service: Service, host: Host, basePath = '/'): Http {
  const pictures = new PictureRoutes(service, host)

  /** Counts and logs a response. `error` is the cause of a 500. */
  function finish({ method, request, started }: Received, response: ResponseParts, error?: unknown): ResponseParts {
    const { status, code, result, headers } = response
    service.metrics.requests.add(status)
    if (code) service.metrics.errors.add(code)
    const outcome = result?.isDegraded ? 'degraded' : headers['x-overprint-warning'] ? 'warned' : 'ok'
    if (result) service.metrics.pictures.add(result.parsed.card ?? '', outcome)
    if (host.onFinished)
      host.onFinished({ method, path: request.path, response, elapsed: performance.now() - started, error })
    else if (error) console.error(error)
    return response
  }

  function recall(received: Received): ResponseParts | undefined {
    const hit = pictures.cached(received)
    return hit && finish(received, hit)
  }

  /** One middleware, not two, since each costs a cache hit a few per cent. */
  const receiveOrRecall: Handler<AppEnv> = (c, next) => {
    const received = receiveAt(c, routePathOf(c.req))
    c.set('overprint', received)
    const hit = recall(received)
    return hit ? toResponse(hit) : next()
  }

  function answerError(error: unknown, c: AppContext): Response {
    const bug = error instanceof OverprintError ? undefined : error
    const received = c.get('overprint') ?? receiveAt(c, '/*')
    return toResponse(finish(received, failure(error, c.req.header('accept')), bug))
  }

  const route =
    (respond: (c: AppContext) => ResponseParts | Promise<ResponseParts>): Handler<AppEnv> =>
    async (c) =>
      toResponse(finish(c.get('overprint'), await respond(c)))
  const health = route(() => healthPage(service))
  const metrics = route((c) => metricsPage(c, service, host))
  const designer = route((c) => designerPage(c, service, host))
  const picture = route((c) => pictures.picture(c))
  const explain = route((c) => pictures.explain(c))
  // Under a mount prefix, Hono's own "/" would match /og but not /og/.
  const designerAtRoot: Handler<AppEnv> = (c, next) =>
    c.get('overprint').request.path === '/' ? designer(c, next) : next()

  // Hono's own class loads three routers, and compiles a pattern at the first request.
  const app = new HonoBase<AppEnv>({ router: new TrieRouter() })
    .basePath(basePath)
    .use('/*', receiveOrRecall)
    .options('/*', route(preflight))
    .get('/healthz', health)
    .get('/metrics', metrics)
    .get('/robots.txt', route(robotsPage))
    .on(['GET', 'POST'], '/card/:preset', picture)
    .post('/draft', picture)
    .on(['GET', 'POST'], '/explain/*', explain)
    .get('/*', designerAtRoot, picture)
    .all('/*', (c) => answerError(methodNotAllowed(c.get('overprint').request.path), c))
    .notFound((c) => answerError(outsideOf(basePath), c))
    .onError(answerError)

  return {
    app: app as unknown as Hono,
    recall: (method, request) => recall({ method, request, started: performance.now() }),
  }
}
