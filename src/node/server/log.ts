import { write } from 'node:fs'
import type { Finished } from '../../http/host.ts'

const MAX_BACKLOG = 4_000_000
const BATCH_MS = 20

/** Signatures, and the queries and credentials of remote URLs, would let a reader of the log repeat a request. */
function redact(path: string): string {
  return path
    .slice(0, 400)
    .replace(/(?:s|%(?:25)*73)(?:-|%(?:25)*2D){2}[^/]*(?:-|%(?:25)*2D){2}/i, 's--...--')
    .replace(/(_fetch(?::|%3A))[^,/]*/gi, '$1...')
    .replace(/(https?(?::|%3A)(?:\/|%2F)+)[^/]*(?:@|%40)/gi, '$1...@')
    .replace(/(https?(?::|%3A).*?%(?:25)?3F).*/i, '$1...')
}

const field = (name: string, value: unknown): string =>
  value === undefined ? '' : `,"${name}":${JSON.stringify(value)}`

/** The fields that only some lines have. A client's own mistakes are many, so only their code is kept. */
function remarksOn({ status, headers, code, result }: Finished['response'], error: unknown): string {
  const cause = error ? ((error as Error).stack ?? String(error)) : status >= 500 ? headers['x-cld-error'] : undefined
  return (
    field('cache', headers['x-cache']) +
    field('stored', result?.isStored) +
    field('card', result?.parsed.card) +
    field('degraded', result?.isDegraded || undefined) +
    field('warning', headers['x-overprint-warning']) +
    field('code', code) +
    field('error', cause)
  )
}

/** Writes to standard output in batches, off the main thread. If nobody reads, lines are dropped, not requests. */
export class Log {
  #backlog = ''
  #writing: Promise<void> | undefined
  #clock = { now: 0, text: '' }
  #last = { path: '', json: '""' }

  line(text: string): void {
    if (this.#backlog.length < MAX_BACKLOG) this.#backlog += `${text}\n`
    this.#writing ??= this.#drain()
  }

  readonly request = ({ method, path, response, elapsed, error }: Finished): void => {
    const now = Date.now()
    if (now !== this.#clock.now) this.#clock = { now, text: new Date(now).toISOString() }
    if (path !== this.#last.path) this.#last = { path, json: JSON.stringify(redact(path)) }
    const { status, body } = response
    const measures = `"status":${status},"bytes":${body?.length ?? 0},"ms":${Math.round(elapsed * 10) / 10}`
    this.line(
      `{"time":"${this.#clock.text}","method":"${method}","path":${this.#last.json},${measures}${remarksOn(response, error)}}`,
    )
  }

  async #drain(): Promise<void> {
    let rest = Buffer.alloc(0)
    while (this.#backlog || rest.length > 0) {
      await new Promise((resolve) => setTimeout(resolve, BATCH_MS))
      if (rest.length === 0) [rest, this.#backlog] = [Buffer.from(this.#backlog), '']
      const written = await new Promise<number>((resolve) =>
        write(1, rest, (error, count) => resolve(error ? (error.code === 'EAGAIN' ? 0 : rest.length) : count)),
      )
      rest = rest.subarray(written)
    }
    this.#writing = undefined
  }

  async flush(): Promise<void> {
    await Promise.race([this.#writing, new Promise((resolve) => setTimeout(resolve, 1000).unref())])
  }
}
