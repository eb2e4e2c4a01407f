import { readFile } from 'node:fs/promises'
import { collectBytes } from '../../bytes.ts'
import { isRemote } from '../../ops/refs.ts'
import { decodeHtml } from '../../page/html/decode.ts'
import { UsageError } from '../command.ts'

const CRAWLER = 'facebookexternalhit/1.1 (compatible; Overprint inspect)'
const TIMEOUT_MS = 10_000
const MAX_BYTES = 25 * 1024 * 1024

export interface Crawled {
  response: Response
  bytes: Uint8Array
}

/** Fetches as a link-preview crawler does. Throws a `UsageError` if there is no answer. */
export async function crawl(url: string): Promise<Crawled> {
  try {
    const headers = { 'user-agent': CRAWLER, accept: '*/*', 'accept-encoding': 'identity' }
    const response = await fetch(url, { headers, signal: AbortSignal.timeout(TIMEOUT_MS) })
    const bytes = await collectBytes(response.body, (size) => {
      if (size > MAX_BYTES) throw new Error('it is over 25 MB')
    })
    return { response, bytes }
  } catch (error) {
    const { name, message, cause } = error as Error & { cause?: { code?: string; message?: string } }
    const reason =
      name === 'TimeoutError' ? `no answer in ${TIMEOUT_MS / 1000} s` : (cause?.code ?? cause?.message ?? message)
    throw new UsageError(`${url} could not be fetched: ${reason}`)
  }
}

/** The text of a page at a URL or in a file, and its URL after any redirects. */
export async function readHtml(page: string): Promise<{ html: string; url?: string }> {
  const crawled = isRemote(page) ? await crawl(page) : undefined
  if (crawled && !crawled.response.ok) throw new UsageError(`${page} answered ${crawled.response.status}`)
  const missing = (): never => {
    throw new UsageError(`${page} is neither a readable file nor a URL that starts with http:// or https://`)
  }
  const bytes = crawled?.bytes ?? (await readFile(page).catch(missing))
  return { html: decodeHtml(bytes, crawled?.response.headers.get('content-type') ?? ''), url: crawled?.response.url }
}
