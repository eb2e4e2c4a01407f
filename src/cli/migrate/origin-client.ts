import { setTimeout as wait } from 'node:timers/promises'
import manifest from '../../../package.json' with { type: 'json' }
import { collectBytes } from '../../bytes.ts'
import type { Config } from '../../config/config.ts'
import { excerpt } from '../../errors.ts'
import { allowsHost, HostRules } from '../../remote/hosts.ts'

/** How many requests an origin gets at once. */
export const CONNECTIONS = 4
const ATTEMPTS = 4
const FIRST_BACKOFF_MS = 400
const LONGEST_PAUSE_MS = 120_000
const SILENCE_MS = 30_000
const MAX_REDIRECTS = 5
const MAX_BYTES = 200 * 2 ** 20
/** After so many URLs in a row have used up their attempts, the origin is left alone. */
const FAILURES_WHEN_DOWN = 12
/** Cloudinary answers 420 at a rate limit, and 423 while it is still making a picture. */
const PASSING_STATUSES = [408, 420, 423, 425, 429]

export class OriginError extends Error {
  readonly status?: number
  /** Another attempt may succeed. */
  readonly isPassing: boolean

  constructor(message: string, { status, isPassing = false }: { status?: number; isPassing?: boolean } = {}) {
    super(message)
    this.status = status
    this.isPassing = isPassing
  }
}

interface Ask<T> {
  accept: string
  /** Judges a body. `hasLength` tells that the origin stated its length, so that it is surely all there. */
  read(bytes: Uint8Array, hasLength: boolean): T | Promise<T>
}

interface HostState {
  pausedUntil: number
  failures: number
}

function retryAfterMs(header: string | null): number {
  if (header === null) return 0
  return (/^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now()) || 0
}

/** Fetches politely: it retries with backoff, and one `Retry-After` holds back every request to that host. */
export class OriginClient {
  readonly #userAgent: string
  readonly #rules: HostRules
  readonly #hosts = new Map<string, HostState>()

  constructor({ userAgent = `Overprint/${manifest.version} (migrate)`, allowHosts = [] }: Config) {
    this.#userAgent = userAgent
    this.#rules = new HostRules(allowHosts)
  }

  async get<T>(address: string, { accept, read }: Ask<T>): Promise<T> {
    const url = new URL(address)
    const host = this.#hosts.get(url.host) ?? { pausedUntil: 0, failures: 0 }
    this.#hosts.set(url.host, host)
    if (host.failures >= FAILURES_WHEN_DOWN) throw new OriginError(`not tried, as ${url.host} keeps failing`)
    for (let attempt = 1; ; attempt++) {
      await this.#waitFor(host)
      try {
        const result = await read(...(await this.#request(url, accept, host)))
        host.failures = 0
        return result
      } catch (error) {
        const isPassing = error instanceof OriginError && error.isPassing
        if (!isPassing || attempt === ATTEMPTS) {
          host.failures = isPassing ? host.failures + 1 : 0
          throw error
        }
      }
      await wait(FIRST_BACKOFF_MS * 2 ** (attempt - 1))
    }
  }

  async #waitFor(host: HostState): Promise<void> {
    for (let left = host.pausedUntil - Date.now(); left > 0; left = host.pausedUntil - Date.now()) {
      if (left > LONGEST_PAUSE_MS)
        throw new OriginError(`the origin asks for a pause until ${new Date(host.pausedUntil).toUTCString()}`)
      await wait(left)
    }
  }

  #redirected(from: URL, location: string): URL {
    const to = URL.parse(location, from)
    if (!to || !/^https?:$/.test(to.protocol)) throw new OriginError('it redirects to an invalid address')
    if (to.host === from.host || allowsHost(this.#rules, to)) return to
    throw new OriginError(`it redirects to ${to.host}, which --allow-host does not list`)
  }

  async #follow(first: URL, accept: string, signal: AbortSignal): Promise<Response> {
    const headers = { accept, 'user-agent': this.#userAgent }
    for (let url = first, hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const response = await fetch(url, { headers, signal, redirect: 'manual' })
      const location = response.headers.get('location')
      if (response.status < 300 || response.status > 399 || location === null) return response
      await response.body?.cancel()
      url = this.#redirected(url, location)
    }
    throw new OriginError('it redirects too often')
  }

  async #request(url: URL, accept: string, host: HostState): Promise<[bytes: Uint8Array, hasLength: boolean]> {
    const silence = new AbortController()
    const timer = setTimeout(() => silence.abort(), SILENCE_MS)
    try {
      const { status, headers, body } = await this.#follow(url, accept, silence.signal)
      if (status !== 200) {
        await body?.cancel()
        const isPassing = status >= 500 || PASSING_STATUSES.includes(status)
        if (isPassing)
          host.pausedUntil = Math.max(host.pausedUntil, Date.now() + retryAfterMs(headers.get('retry-after')))
        const reason = headers.get('x-cld-error')
        throw new OriginError(`the origin answered ${status}${reason ? ` (${excerpt(reason, 200)})` : ''}`, {
          status,
          isPassing,
        })
      }
      const bytes = await collectBytes(body, (size) => {
        timer.refresh()
        if (size > MAX_BYTES) throw new OriginError(`it is over ${MAX_BYTES / 2 ** 20} MB`)
      })
      return [bytes, headers.has('content-length')]
    } catch (error) {
      if (error instanceof OriginError) throw error
      const { message, cause } = error as Error & { cause?: Error }
      const reason = silence.signal.aborted ? `no answer in ${SILENCE_MS / 1000} s` : cause?.message || message
      throw new OriginError(`the connection failed: ${reason}`, { isPassing: true })
    } finally {
      clearTimeout(timer)
    }
  }
}
