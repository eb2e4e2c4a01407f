import * as v from 'valibot'
import { closedObject } from '../card/fault.ts'
import { DefaultsSchema } from '../card/preset-schema.ts'
import { described } from '../card/step-schema.ts'
import type { Value } from '../ops/list.ts'

/** What `overprint site` and `/page/` do for some pages. All rules that match a page apply, and a later one wins. */
export interface PageRule {
  /** Globs of paths in the built folder or on the site, such as `blog/**`. */
  match: string | string[]
  /** The preset of their cards. `--preset` or `basic` by default. */
  preset?: string
  /** Values that win over those read from a page. None by default. */
  variables?: Record<string, Value>
  /** Give them no card. Off by default. */
  skip?: boolean
}

const Glob = v.pipe(
  v.string(),
  v.regex(/^(?!!|https?:)./, 'Invalid glob: Expected a path such as blog/**; not a URL or a !'),
)

const PageRuleSchema = closedObject({
  match: v.pipe(
    v.union([Glob, v.array(Glob)]),
    v.description('Globs of paths in the built folder or on the site, such as blog/**'),
  ),
  preset: described(v.string(), 'The preset of their cards'),
  variables: described(DefaultsSchema, 'Values that win over those read from a page'),
  skip: described(v.boolean(), 'Give them no card'),
})

export const PagesSchema = described(
  v.array(PageRuleSchema),
  'Presets and values by path, for overprint site and /page/',
)
