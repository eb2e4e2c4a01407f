// One reply on the way to a file, as the cache keeps it.
import { type Downloaded, fetchFailed } from './download.ts'
import { type CacheHeaders, type Freshness, freshnessOf, KEPT_HEADERS } from './freshness.ts'

export interface FileIdentity {
  fingerprint: string
  size: number
}

export interface Hop extends Freshness {
  status: number
  headers: CacheHeaders
  /** The URL that it redirects to, or else the file. This outlives the bytes, so a cached card needs no download. */
  content: string | FileIdentity
}

const REDIRECTS = [301, 302, 303, 307, 308]

export const isPassingFault = (status: number): boolean => status >= 500 || status === 408 || status === 429

/** The headers that ask whether a kept reply still holds. */
export function conditionsFor(kept: Hop | undefined): Record<string, string> {
  const { etag, 'last-modified': modified } = kept?.headers ?? {}
  // A redirect's validators cannot be relied on to change with its Location.
  if (typeof kept?.content === 'string') return {}
  return { ...(etag && { 'if-none-match': etag }), ...(modified && { 'if-modified-since': modified }) }
}

/** Undefined if the reply is no redirect. */
export function redirectOf({ status, header }: Downloaded, from: URL, name: string): string | undefined {
  // A Worker's fetch joins a header that was sent twice.
  const location = REDIRECTS.includes(status) && header('location')?.replace(/^(\S+), \1$/, '$1')
  if (!location) return undefined
  const next = URL.parse(location, from)
  if (!next || !/^https?:$/.test(next.protocol) || next.username || next.password)
    throw fetchFailed(name, 'it redirects to no plain http or https URL')
  next.hash = ''
  return next.href
}

/** `confirmed` is the kept reply that a 304 stands for. */
export function hopOf(reply: Downloaded, content: Hop['content'], askedAt: number, confirmed?: Hop): Hop {
  const status = confirmed?.status ?? reply.status
  const headers: CacheHeaders = {}
  for (const name of KEPT_HEADERS) headers[name] = reply.header(name) ?? confirmed?.headers[name]
  const timing = { date: reply.header('date'), age: reply.header('age') }
  return { status, headers, content, ...freshnessOf(status, { ...headers, ...timing }, askedAt) }
}

/** About how many bytes it takes. */
export function sizeOf({ headers, content }: Hop): number {
  return Object.values(headers).join('').length + (typeof content === 'string' ? content.length : 0) + 400
}
