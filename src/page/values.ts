import { LRUCache } from 'lru-cache'
import { shorten } from '../card/format/shorten.ts'
import type { VariableDefinition } from '../card/variable-definition.ts'
import type { Limits } from '../limits.ts'
import { isRightToLeft } from '../ops/direction.ts'
import { joinList } from '../ops/list.ts'
import { dayFormat, dayOf, isoDayOf, isTimestamp } from './dates.ts'
import type { Sourced } from './html/facts.ts'
import type { Naming } from './names.ts'
import type { Page } from './page.ts'
import { asRead } from './plain-text.ts'

/** The variables that a page's own words and pictures fill, by their names. */
export interface PageValues {
  words: Record<string, Sourced<string | string[] | undefined> | undefined>
  /** Addresses, as the page writes them, the best first. */
  pictures: Record<string, (Sourced | undefined)[]>
  /** In ISO 8601, for a `date` of that type. */
  day?: string
}

const RIGHT_TO_LEFT_MARK = '\u200f'
/** What `<time>` and date tags hold besides days: a time of day, a duration, seconds since 1970, or a faulty day. */
const NO_DAY = /^(\d\d?:\d\d[\d:.Z+-]*$|PT?\d|\d{9,}$|\d{4}-\d\d-\d\d)/
const dateFormats = new LRUCache<string, Intl.DateTimeFormat>({ max: 100 })

/** The day as it was written, whatever the time zone and the language of this machine. */
function writeDate(text: string, language = 'en'): string | undefined {
  const day = isTimestamp(text) ? dayOf(text) : undefined
  if (!day) return NO_DAY.test(text) ? undefined : text
  const format = dateFormats.get(language) ?? dayFormat([language, 'en'])
  dateFormats.set(language, format)
  return format.format(day)
}

function descriptionOf({ description, titles }: Page['facts'], title: Sourced | undefined): Sourced | undefined {
  if (!description) return undefined
  // A summary that was made from the post's start keeps its paragraphs' tags.
  const text = asRead(description.text.replace(/\s*<\/?p>\s*/g, ' ').trim())
  // Generators fall back on the title for a page that has no description.
  const isTitle = [title, ...titles].some((other) => other?.text === text || other?.text === description.text)
  return isTitle ? undefined : { ...description, text }
}

export function valuesOf({ facts, url }: Page, { title, site }: Naming): PageValues {
  const { section, language, picture, leadPicture, logo, avatar, date } = facts
  const isRtl = facts.direction === 'rtl' || (facts.direction !== 'ltr' && isRightToLeft('', language))
  // Only this way round: themes say lang="en" on pages in any language, and a card can tell Arabic by itself.
  const directed = (words: Sourced | undefined): Sourced | undefined =>
    words?.text && isRtl && !isRightToLeft(words.text) ? { ...words, text: RIGHT_TO_LEFT_MARK + words.text } : words
  const description = directed(descriptionOf(facts, title))
  return {
    words: {
      title: directed(title),
      description,
      summary: description,
      site,
      author: facts.authors,
      date: date && { ...date, text: writeDate(date.text, language) },
      tags: facts.tags,
      section,
      category: section,
      lang: { text: language, source: "the page's language" },
      url: { text: url, source: "the page's address" },
    },
    day: date && isoDayOf(date.text),
    pictures: { photo: [picture, leadPicture], picture: [picture, leadPicture], logo: [logo], avatar: [avatar] },
  }
}

/** A page's words as a variable can take them: its author did not write them for the card. Empty if it cannot. */
export function fitted(words: string | string[], variable: VariableDefinition, limits: Limits): string {
  const { type = 'text', choices, maxLength = limits.textLength } = variable
  const entries = [words].flat()
  if (choices) return entries.find((entry) => choices.includes(entry)) ?? ''
  if (type !== 'list' || variable.fields) return type === 'text' ? shorten(entries.join(', '), maxLength) : ''
  while ([...joinList(entries)].length > maxLength) entries.pop()
  return joinList(entries)
}
