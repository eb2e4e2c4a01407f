import { excerpt } from '../../errors.ts'
import { type Meta, scanMarkup } from '../../page/html/markup.ts'
import type { Report } from './problem.ts'

type Tag = Meta & { key: string }

export const ABSOLUTE = /^https?:\/\//i
const NEEDED = {
  'og:title': 'previews will guess a title',
  'og:image': 'most previews will have no picture',
  'twitter:card': 'X will show no large picture; set it to summary_large_image',
}
const CARD_TYPES = ['summary', 'summary_large_image', 'app', 'player']
/** WhatsApp's limit, the lowest that a crawler documents. */
const READ_BYTES = 300_000

/** Of a repeated tag the first counts, but of twitter:card the last. */
function valuesOf(all: Tag[]): Record<string, string> {
  const tags: Record<string, string> = {}
  let images = 0
  for (const { key, content } of all) {
    if (key === 'og:image') images++
    // What follows a second og:image describes that one.
    if (images < 2 || !key.startsWith('og:image')) tags[key] ??= content
    if (key === 'twitter:card') tags[key] = content
  }
  return tags
}

function checkPlaces(all: Tag[], html: string, report: Report): void {
  const firsts = all.filter(({ key }, at) => all.findIndex((other) => other.key === key) === at)
  const outside = firsts.filter(({ isInHead }) => !isInHead).map(({ key }) => key)
  const late = firsts.filter(({ end }) => Buffer.byteLength(html.slice(0, end)) > READ_BYTES).map(({ key }) => key)
  const head = 'Crawlers read only the head, which ends at the first element of the body'
  if (outside.length > 0) report('outside_head', `${head}. After it: ${outside.join(', ')}`)
  if (late.length > 0)
    report('late_tags', `WhatsApp reads only the first 300 KB of a page. After that: ${late.join(', ')}`)
}

function checkCardType(all: Tag[], report: Report): void {
  const types = all.filter(({ key }) => key === 'twitter:card').map(({ content }) => excerpt(content))
  const last = types.at(-1) ?? ''
  if (new Set(types).size > 1) report('card_type', `twitter:card is given as ${types.join(' and ')}; X takes the last`)
  if (last && !CARD_TYPES.includes(last))
    report('card_type', `twitter:card is ${last}, but X knows only ${CARD_TYPES.join(', ')}`)
}

/** The Open Graph and Twitter tags of a page. It reports what is wrong with them. */
export function readTags(html: string, report: Report): Record<string, string> {
  const all = scanMarkup(html).metas.flatMap((meta) =>
    meta.keys.filter((key) => /^(og|twitter):/.test(key)).map((key) => ({ ...meta, key })),
  )
  const tags = valuesOf(all)
  for (const [key, effect] of Object.entries(NEEDED))
    if (!tags[key]) report('missing_tag', `${key} is missing: ${effect}`)
  for (const key of ['og:image', 'twitter:image', 'og:url'])
    if (tags[key] && !ABSOLUTE.test(tags[key]))
      report('relative_url', `${key} is a relative URL (${tags[key]}); crawlers need an absolute one`)
  checkPlaces(all, html, report)
  checkCardType(all, report)
  return tags
}
