import type { RequestListener, Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { HttpBindings } from '@hono/node-server'
import type { Config, Options } from '../../config/config.ts'
import { OverprintError } from '../../errors.ts'
import type { Host } from '../../http/host.ts'
import { failure, text, toResponse } from '../../http/respond.ts'
import { METRICS_TYPE } from '../../service/metrics.ts'
import type { Service } from '../../service/service.ts'
import { oncePerTurn } from '../files/once.ts'
import { createNodeService } from '../runtime.ts'
import { nodeHost } from './host.ts'
import { createHttpServer } from './http-server.ts'
import { isDirect, isLoopback } from './loopback.ts'
import { invalidRequest } from './malformed.ts'

export interface RunningServer {
  port: number
  /** Stops listening, lets the requests under way finish, and ends the render processes. */
  close(): Promise<void>
}

export async function createListener(service: Service, host: Host): Promise<RequestListener> {
  // These load while the render processes start.
  const [{ getRequestListener, RequestError }, { createHttp }] = await Promise.all([
    import('@hono/node-server'),
    import('../../http/app.ts'),
  ])
  const { app, recall } = createHttp(service, host)
  const throughApp = getRequestListener(app.fetch, {
    // HTTP/1.0 needs no Host, and balancers' health checks send none.
    hostname: 'localhost',
    errorHandler: (error) =>
      toResponse(failure(error instanceof RequestError ? invalidRequest(error.message) : error, undefined)),
  })
  return (request, response) => {
    const { method = '', url = '', headers } = request
    const mark = url.indexOf('?')
    const [path, query] = mark < 0 ? [url, ''] : [url.slice(0, mark), url.slice(mark + 1)]
    const hit = recall(method, { path, query, header: (name) => headers[name]?.toString() })
    if (hit) response.writeHead(hit.status, hit.headers).end(hit.body)
    else throughApp(request, response)
  }
}

/** Resolves to the port that was taken. */
export async function listen(server: Server, port: number, host: string): Promise<number> {
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, host, resolve))
  return (server.address() as AddressInfo).port
}

/** A port of its own can be kept from the world by the network, so it asks nothing of who comes. */
function metricsListener(service: Service): RequestListener {
  return ({ url = '' }, response) => {
    const { status, headers, body } = /^\/metrics(\?|$)/.test(url)
      ? text(service.report(), METRICS_TYPE)
      : failure(new OverprintError('not_found', 'This port has only /metrics'), undefined)
    response.writeHead(status, headers).end(body)
  }
}

export async function startServer(
  config: Config & { port: number; host: string },
  onFinished?: Host['onFinished'],
): Promise<RunningServer & { options: Options; isOnLoopback: boolean }> {
  const { metricsPort } = config
  const own = metricsPort === undefined ? config : { ...config, metrics: false }
  const { service, close: closePool } = createNodeService(own, { once: oncePerTurn() })
  const { urlBytes, requestMs } = service.options.limits
  const isLocal: Host['isLocal'] = (c) => isOnLoopback && isDirect((c.env as HttpBindings).incoming)
  const listener = await createListener(service, { ...nodeHost, isLocal, onFinished })
  const { server, drain } = createHttpServer(listener, urlBytes)
  const metrics = metricsPort === undefined ? undefined : createHttpServer(metricsListener(service), urlBytes)
  async function close(): Promise<void> {
    await Promise.all([drain(requestMs + 1000), metrics?.drain(0)])
    await closePool()
  }
  const ports = [
    listen(server, config.port, config.host),
    metrics && listen(metrics.server, metricsPort ?? 0, config.host),
  ]
  const [port = 0, takenForMetrics] = await Promise.all(ports).catch(async (error: unknown) => {
    await close()
    throw error
  })
  const isOnLoopback = isLoopback((server.address() as AddressInfo).address)

  return { port, options: { ...service.options, metricsPort: takenForMetrics }, isOnLoopback, close }
}
