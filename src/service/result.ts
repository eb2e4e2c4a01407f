import type { Terms } from '../remote/freshness.ts'
import type { Rendered } from '../render/job.ts'
import type { ParsedRequest } from './parse-request.ts'

/** How a live page came by its card. */
export interface PageReport {
  /** The page that the values are from, after any redirects. */
  url: string
  /** Why the address gets the site's own card, if it does. */
  skipped?: string
  /** The preset, and what chose it. */
  card: string
  cardSource: string
  /** The values of its variables, as a POST to `/card/<card>` takes them. The others have their defaults. */
  values: Record<string, string>
  /** Where each of those came from. */
  sources: Record<string, string>
  /** All that was read from the page, for any other card. The date is in ISO 8601. */
  read: Record<string, string | string[]>
}

/** A picture, with what its headers and its explanation need. */
export interface PictureResult {
  parsed: ParsedRequest
  picture: Rendered
  /** This request did not render it. */
  isHit: boolean
  /** It was read from the store. */
  isStored?: boolean
  /** What the origins of its remote sources allow. */
  terms?: Terms
  /** One for each remote source that is used past its time. */
  staleWarnings?: string[]
  /** A source could not be had, and the picture was made with another or with none. */
  isDegraded?: boolean
  /** Only `/explain` asks for it. */
  pageReport?(): PageReport
  pageWarnings?: string[]
}
