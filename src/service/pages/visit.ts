// One fetch of a live page, of which only its facts are kept.

import type { ListedSite } from '../../config/sites.ts'
import { excerpt, OverprintError } from '../../errors.ts'
import { decodeHtml } from '../../page/html/decode.ts'
import { readFacts, saysNoindex } from '../../page/html/facts.ts'
import { scanMarkup } from '../../page/html/markup.ts'
import { type Page, pageOf } from '../../page/page.ts'
import { Download, type Downloaded, fetchFailed, type Network } from '../../remote/download.ts'
import { conditionsFor, type Hop, hopOf, isPassingFault, redirectOf } from '../../remote/hop.ts'
import { TRUSTING_ALL } from '../../remote/hosts.ts'
import { nameOf, type Sites } from './sites.ts'

export interface ReadPage {
  page: Page
  /** A redirect may have led to another than was asked. */
  site: ListedSite
  /** The reply's validators and freshness. */
  hop: Hop
}

const HTML_TYPE = /^\s*(text\/html|application\/xhtml\+xml)\b/i
const ACCEPT = 'text/html,application/xhtml+xml'

/** A form for logging in is told where to go afterwards, as in `?next=/account/`. */
function leadsBack(next: URL, from: URL): boolean {
  const isBack = (value: string): boolean =>
    /^(https?:)?\//.test(value) && URL.canParse(value, from) && new URL(value, from).pathname === from.pathname
  return next.pathname !== from.pathname && [...next.searchParams.values()].some(isBack)
}

function readPage(bytes: Uint8Array, { header }: Downloaded, site: ListedSite, url: URL): Page {
  // A copy, since a piece of a string keeps the whole in memory.
  const facts = structuredClone(readFacts(scanMarkup(decodeHtml(bytes, header('content-type')))))
  facts.isNoindex ||= saysNoindex(header('x-robots-tag') ?? '')
  return pageOf(nameOf(site, url), url.href, facts)
}

/**
 * The page, or why the site says that there is none. It throws `fetch_failed` if the site is down, and
 * `host_not_allowed` for a redirect that leaves the listed sites.
 */
export async function visit(
  start: URL,
  kept: ReadPage | undefined,
  sites: Sites,
  network: Network,
): Promise<ReadPage | string> {
  const { limits } = network
  // A listed site is trusted at any address.
  const guard = TRUSTING_ALL
  const sizeLimit = limits.pageBytes < limits.sourceBytes ? 'pageBytes' : 'sourceBytes'
  const name = 'the page'
  const download = new Download({ name, guard, sizeLimit, partition: 'pages' }, network)
  try {
    for (let url = start, redirects = 0; redirects <= limits.redirects; redirects++) {
      const site = sites.siteOf(url)
      const same = kept?.page.url === url.href ? kept : undefined
      const askedAt = Date.now()
      const reply = await download.get(url, { accept: ACCEPT, ...conditionsFor(same?.hop) })
      const { status, bytes, header } = reply
      if (isPassingFault(status)) throw fetchFailed(name, `the site answered ${status}`)
      if (status === 304 && same) return { ...same, hop: hopOf(reply, same.hop.content, askedAt, same.hop) }
      const next = redirectOf(reply, url, name)
      if (next) {
        if (leadsBack(new URL(next), url)) return 'it is behind a log-in'
        url = new URL(next)
        continue
      }
      if (status !== 200 || !bytes) return `the site answered ${status}`
      const type = header('content-type') ?? 'text/html'
      if (!HTML_TYPE.test(type)) return `it is ${excerpt(type, 40)}, not HTML`
      const hop = hopOf(reply, { fingerprint: '', size: bytes.length }, askedAt)
      return { page: readPage(bytes, reply, site, url), site, hop }
    }
    return `it has too many redirects for the limit redirects (${limits.redirects})`
  } catch (error) {
    if (error instanceof OverprintError && error.code === 'limit_exceeded') return error.message
    throw error
  } finally {
    download.close()
  }
}
