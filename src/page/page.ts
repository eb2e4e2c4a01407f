import type { Facts } from './html/facts.ts'

export interface Page {
  /** Its file in the built folder, or the one that a live page would have there. */
  name: string
  url: string
  /** The front page of the site, or of one of its languages. */
  isHome: boolean
  facts: Facts
}

/** Why a page gets no card of its own. */
export type Skip = 'fragment' | 'redirect' | 'error page' | 'noindex' | 'opted out' | 'no title'

const ERROR_ROUTE = /^(40[0134]|410|50[0234]|50x|_not-found)$/

/** The name without `index.html` or `.html`, and without a first folder that is named for the page's language. */
export function routeOf({ name, facts }: Pick<Page, 'name' | 'facts'>): string {
  const parts = name.replace(/(^|\/)index\.html?$|\.html?$/i, '').split('/')
  const isLanguage = name.includes('/') && parts[0].toLowerCase().split(/[-_]/)[0] === facts.language?.split('-')[0]
  return parts.slice(isLanguage && /^\w{2,3}([-_]\w{2,4})?$/.test(parts[0]) ? 1 : 0).join('/')
}

export function pageOf(name: string, url: string, facts: Facts): Page {
  return { name, url, facts, isHome: routeOf({ name, facts }) === '' && !url.includes('?') }
}

/** A reason that holds whatever the user asks for. */
export function notAPage(page: Page): Skip | undefined {
  if (page.facts.isRedirect) return 'redirect'
  if (!page.facts.isDocument) return 'fragment'
  return ERROR_ROUTE.test(routeOf(page)) ? 'error page' : undefined
}

/** What the page's links are relative to. */
export function baseOf({ url, facts: { baseHref } }: Page): string {
  return (baseHref && URL.parse(baseHref, url)?.href) || url
}
