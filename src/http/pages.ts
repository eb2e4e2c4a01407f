import { OverprintError } from '../errors.ts'
import { METRICS_TYPE } from '../service/metrics.ts'
import type { Service } from '../service/service.ts'
import type { AppContext } from './context.ts'
import { fillDesigner } from './designer.ts'
import type { Host } from './host.ts'
import { type ResponseParts, text } from './respond.ts'

/** Unless the config says otherwise, the service shows its insides only to its own machine. */
export function checkShown(key: 'metrics' | 'playground', { options }: Service, isLocal = false): void {
  if (options[key] ?? isLocal) return
  throw new OverprintError('not_found', 'This page is turned off', { expected: `"${key}": true in the config` })
}

export function healthPage(service: Service): ResponseParts {
  const cause = service.whyStuck()
  return cause ? text(`The render queue is stuck: ${cause}\n`, 'text/plain', 503) : text('ok\n', 'text/plain')
}

export function robotsPage(): ResponseParts {
  return text('User-agent: *\nAllow: /\n', 'text/plain', 200, { 'cache-control': 'public, max-age=86400' })
}

export function metricsPage(c: AppContext, service: Service, host: Host): ResponseParts {
  checkShown('metrics', service, host.isLocal?.(c))
  return text(service.report(), METRICS_TYPE)
}

export async function designerPage(c: AppContext, service: Service, host: Host): Promise<ResponseParts> {
  checkShown('playground', service, host.isLocal?.(c))
  return text(fillDesigner(await host.designer(), service), 'text/html')
}
