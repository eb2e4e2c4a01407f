import { collectBytes } from '../bytes.ts'
import { excerpt, OverprintError } from '../errors.ts'
import { enforce, type Limits } from '../limits.ts'
import type { ByteBudget } from './byte-budget.ts'
import { codingsOf, inflaterFor, type Zlib } from './content-coding.ts'
import { Lease } from './lease.ts'

export interface Reply {
  status: number
  header(name: string): string | undefined
  /** As it was sent, still compressed. */
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>
}

/** Makes one request and follows no redirect. Where it can, it has `checkAddress` approve the address it connects to. */
export type Transport = (
  url: URL,
  options: { headers: Record<string, string>; signal: AbortSignal; checkAddress(address: string): void },
) => Promise<Reply>

export interface Guard {
  checkHost(url: URL): void
  checkAddress(url: URL, address: string): void
}

/** The operator's stored pictures, a URL that a request names, or a live site. */
export type OriginKind = 'assets' | 'fetch' | 'pages'

export interface Network {
  transport: Transport
  zlib: Zlib
  userAgent: string
  limits: Limits
  budget: ByteBudget
  /** Told of each request, with no status if it got no answer. */
  onReply?(kind: OriginKind, status: number | undefined): void
}

export interface Downloaded extends Omit<Reply, 'body'> {
  /** The file, if the status is that of one. */
  bytes?: Uint8Array
}

export interface Wanted {
  /** What messages call it, as the URL may be no business of the client's. */
  name: string
  guard: Guard
  /** Keeps apart what different guards have let through. Files for live pages are cached by `relaxed` rules. */
  partition: OriginKind
  /** In place of the network's. */
  transport?: Transport
  /** `sourceBytes` by default. */
  sizeLimit?: 'sourceBytes' | 'pageBytes'
}

const FILE_STATUSES = [200, 203]
const MAX_CODINGS = 2
const MAX_BUFFER_BYTES = 2 ** 31 - 1

export function fetchFailed(name: string, problem: string, parameter?: string): OverprintError {
  return new OverprintError('fetch_failed', `Fetching ${excerpt(name)} failed: ${problem}`, { parameter })
}

/** Says what became of a request, and passes on nothing of an unknown error but its code. */
export function asFetchFailure(error: unknown, name: string, signal: AbortSignal, { fetchMs }: Limits): OverprintError {
  if (error instanceof OverprintError) return error
  if (signal.aborted) return fetchFailed(name, `it timed out at the limit fetchMs (${fetchMs})`, 'limits.fetchMs')
  const { code, cause } = error as { code?: unknown; cause?: { code?: unknown } }
  const known = code ?? cause?.code
  return fetchFailed(name, typeof known === 'string' ? `the connection gave ${known}` : 'the connection broke')
}

/** The requests for one file, which share the limit on time. It must be closed. */
export class Download {
  readonly #wanted: Wanted
  readonly #sizeLimit: NonNullable<Wanted['sizeLimit']>
  readonly #lease: Lease
  readonly #network: Network
  readonly #controller = new AbortController()
  readonly #timer: ReturnType<typeof setTimeout>

  constructor(wanted: Wanted, network: Network) {
    this.#wanted = wanted
    this.#sizeLimit = wanted.sizeLimit ?? 'sourceBytes'
    this.#lease = new Lease(Date.now() + network.limits.fetchMs)
    this.#network = network
    this.#timer = setTimeout(() => this.#controller.abort(), network.limits.fetchMs)
  }

  /** One request, within the limits on time and bytes. */
  async get(url: URL, headers: Record<string, string>): Promise<Downloaded> {
    const { userAgent, limits, onReply } = this.#network
    const { guard, partition, transport = this.#network.transport } = this.#wanted
    const { signal } = this.#controller
    let reply: Reply | undefined
    try {
      reply = await transport(url, {
        headers: { 'user-agent': userAgent, accept: 'image/*,*/*;q=0.5', 'accept-encoding': 'identity', ...headers },
        signal,
        checkAddress: (address) => guard.checkAddress(url, address),
      })
      const { status, header } = reply
      return { status, header, bytes: FILE_STATUSES.includes(status) ? await this.#read(reply) : undefined }
    } catch (error) {
      throw asFetchFailure(error, this.#wanted.name, signal, limits)
    } finally {
      onReply?.(partition, reply?.status)
    }
  }

  close(): void {
    clearTimeout(this.#timer)
    // This closes the connections of redirects and of bodies that were not read.
    this.#controller.abort()
  }

  #checkSize(size: number): void {
    enforce(this.#network.limits, this.#sizeLimit, size, excerpt(this.#wanted.name))
  }

  async #read({ header, body }: Reply): Promise<Uint8Array> {
    const { budget } = this.#network
    this.#checkSize(Number(header('content-length')) || 0)
    const codings = codingsOf(header('content-encoding'))
    if (codings.length > MAX_CODINGS)
      throw fetchFailed(this.#wanted.name, `it is compressed ${codings.length} times over`)
    let bytes = await collectBytes(body, (size, added) => {
      this.#checkSize(size)
      budget.take(this.#lease, added)
    }).finally(() => budget.release(this.#lease))
    for (const coding of codings) bytes = this.#inflate(bytes, coding)
    return bytes
  }

  #inflate(bytes: Uint8Array, coding: string): Uint8Array {
    const { zlib, limits } = this.#network
    const inflate = inflaterFor(coding, bytes, zlib)
    if (!inflate) throw fetchFailed(this.#wanted.name, `its Content-Encoding, ${coding}, is not supported`)
    try {
      // A copy, as zlib may give a view of a larger buffer, which the cache would keep uncounted.
      return new Uint8Array(inflate(bytes, { maxOutputLength: Math.min(limits[this.#sizeLimit], MAX_BUFFER_BYTES) }))
    } catch (error) {
      if (error instanceof RangeError) this.#checkSize(Infinity)
      throw fetchFailed(this.#wanted.name, `it is not the ${coding} that its Content-Encoding names, or is cut short`)
    }
  }
}
