import { basename } from 'node:path'
import type { Preset } from '../../card/preset.ts'
import { fieldsOf } from '../../card/variable-definition.ts'
import { LineError } from '../../line-error.ts'
import { joinList } from '../../ops/list.ts'
import { dayOf, isoDayOf } from '../../page/dates.ts'
import { asRead } from '../../page/plain-text.ts'
import { lookup } from '../../spelling.ts'
import { formatDate } from './front-matter/dates.ts'
import { lineOfKey } from './front-matter/read.ts'
import { wikilinkIn, withoutShorthand } from './front-matter/source-markup.ts'
import { asText, type Data, firstValue, valueAt } from './front-matter/values.ts'
import { dateInName, headingOf, type Post, titleInName } from './post.ts'

/** What site generators call the same thing. */
const SYNONYMS: Record<string, string[]> = {
  date: ['pubDate', 'publishDate', 'pubDatetime', 'published', 'publishedAt', 'publishedDate', 'datePublished'],
  description: ['summary', 'excerpt'],
  author: ['authors'],
  category: ['categories'],
}
/** These may have markup. Another variable may hold code or a URL. */
const PROSE = [
  'title',
  'subtitle',
  'headline',
  'tagline',
  'description',
  'summary',
  'excerpt',
  'author',
  'category',
  'tags',
]

export interface VariableRules {
  preset: Preset
  /** For posts that have no value of their own. */
  defaults: Record<string, string>
  dates?: Intl.DateTimeFormat
}

function keyFor(name: string, values: Data): string | undefined {
  return [name, ...(lookup(SYNONYMS, name) ?? [])].find((key) => {
    const value = valueAt(values, key)
    // `published` is as often a switch.
    return key === 'published' && name === 'date' ? dayOf(asText(value) ?? '') : value !== undefined
  })
}

/** What a post says outside its front matter. */
function impliedValue(name: string, post: Post): string | undefined {
  if (name === 'date') return dateInName(post.path)
  if (name !== 'title') return undefined
  return headingOf(post) ?? (dateInName(post.path) && titleInName(post.path))
}

/** A section's settings, or a fragment that other pages include. */
export function isUntitledPart(post: Post, values: Data): boolean {
  const couldBePart = !post.matter.syntax || basename(post.path).startsWith('_index.')
  return couldBePart && !keyFor('title', values) && !impliedValue('title', post)
}

/** Where a set of keys has the value of a variable: Astro's `{ src, alt }`, and MkDocs's `{ created, updated }`. */
function innerKeys(name: string, type: string | undefined): string[] {
  if (type === 'image') return ['src', 'image']
  return type === 'date' || name === 'date' ? ['created', 'published'] : []
}

/** An entry that is only text is the first field, as a speaker's name is. */
function recordOf(entry: unknown, fields: ReturnType<typeof fieldsOf>, pictureId: (name: string) => string): object {
  const values = fields.map(([name, { type }], at) => {
    const text = asText(typeof entry === 'object' ? valueAt(entry, name) : at === 0 ? entry : undefined)
    if (!text) return [name, undefined]
    return [name, type === 'image' ? pictureId(text) : (wikilinkIn(text)?.label ?? text)]
  })
  return Object.fromEntries(values)
}

/** `pictureId` gives the id to render for a picture that the post names. */
export function variablesOf(
  post: Post,
  values: Data,
  { preset, defaults, dates }: VariableRules,
  pictureId: (name: string) => string,
): Record<string, string> {
  const variables = { ...defaults }
  for (const [name, { type, fields, markdown }] of Object.entries(preset.variables)) {
    // A post's `size` is not meant for the choice among a card's sizes.
    if (!Object.hasOwn(preset.definition.variables, name)) continue
    // The image key names the card itself.
    const key = name === 'image' ? undefined : keyFor(name, values)
    const value = key === undefined ? impliedValue(name, post) : valueAt(values, key)
    if (value === undefined) continue
    if (fields && Array.isArray(value)) {
      variables[name] = JSON.stringify(value.map((entry) => recordOf(entry, fieldsOf({ fields }), pictureId)))
      continue
    }
    const text = asText(firstValue(value, innerKeys(name, type)) ?? value)
    if (text === undefined)
      throw new LineError(`${key} is a set of keys, not text`, lineOfKey(post.text, post.matter, key ?? ''))
    const clean = (each = ''): string => {
      if (!PROSE.includes(name)) return wikilinkIn(each)?.label ?? each
      return markdown ? withoutShorthand(each) : asRead(withoutShorthand(each))
    }
    if (type === 'list' && Array.isArray(value)) variables[name] = joinList(value.map((item) => clean(asText(item))))
    else if (type === 'date') variables[name] = isoDayOf(clean(text)) ?? text
    else if (name === 'date') variables[name] = formatDate(clean(text), dates)
    else variables[name] = type === 'image' ? pictureId(text) : clean(text)
  }
  return variables
}
