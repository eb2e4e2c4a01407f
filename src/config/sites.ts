import * as v from 'valibot'
import { ConfigFault, closedObject } from '../card/fault.ts'
import { described } from '../card/step-schema.ts'

/** A live site whose pages have cards under `/page/`. */
export interface SiteDefinition {
  /** Its home page, such as `https://example.com`. */
  url: string
  /** The keys of a query that tell its pages apart, such as `p`. None by default. */
  query?: string[]
}

const SiteUrl = v.pipe(
  v.string(),
  v.regex(
    /^https?:\/\/[^/@*?#\s]+(\/[^?#]*)?$/,
    'Invalid site: Expected an address such as https://example.com, with no query, password or *',
  ),
)

const SiteSchema = closedObject({
  url: v.pipe(SiteUrl, v.description('Its home page, such as https://example.com')),
  query: described(v.array(v.string()), 'The keys of a query that tell its pages apart'),
})

export const SitesSchema = described(
  v.array(v.union([SiteUrl, SiteSchema])),
  'Live sites whose pages have cards under /page/',
)

/** A site as the service knows it. */
export interface ListedSite {
  /** Its path ends in a slash. */
  home: URL
  query: string[]
}

export function resolveSites(sites: (string | SiteDefinition)[] = []): ListedSite[] {
  return sites.map((site, at) => {
    const { url, query = [] } = typeof site === 'string' ? { url: site } : site
    if (!URL.canParse(url)) throw new ConfigFault(['sites', at], 'that is no URL')
    return { home: new URL(url.replace(/\/*$/, '/')), query }
  })
}
