import type { Context } from 'hono'
import type { PictureRequest } from '../service/request.ts'
import { splitUrl } from '../url/syntax/address.ts'

/** A request as it was received, and when. */
export interface Received {
  method: string
  request: PictureRequest
  started: number
}

/** The key has our name, since an app that mounts this one shares the variables. */
export type AppEnv = { Variables: { overprint: Received } }
export type AppContext = Context<AppEnv>

/** The request under a `route` that ends in `/*`, without that prefix. Hono's own accessors would decode its path. */
export function receiveAt(c: Context, route: string): Received {
  const { path, query } = splitUrl(c.req.url)
  const depth = route.split('/').length - 1
  const ownPath = route === '/*' ? path : `/${path.split('/').slice(depth).join('/')}`
  return {
    method: c.req.method,
    request: { path: ownPath, query, header: (name) => c.req.header(name) },
    started: performance.now(),
  }
}
