import { attempt } from '../../attempt.ts'
import { isRemote } from '../../ops/refs.ts'
import { dayAsShown } from '../dates.ts'
import type { Title } from './entry.ts'
import { type Described, readJsonLd } from './json-ld.ts'
import type { Markup } from './markup.ts'

/** A value, and where it was found, in words for the site's owner. */
export interface Sourced<T = string> {
  text: T
  source: string
}

export interface Details {
  authors: Sourced<string[]>
  /** As it was written. */
  date?: Sourced
  tags: Sourced<string[]>
}

/** What a page says of itself, by Open Graph, JSON-LD or plain HTML, in that order of trust. */
export interface Facts extends Details {
  isDocument: boolean
  isRedirect: boolean
  isNoindex: boolean
  /** Each title that it has, the best first. They may hold the site's name. */
  titles: Sourced[]
  /** The text of `<title>`, and of each `<h1>`. */
  windowTitle?: string
  headings: string[]
  /** The only `<h1>`, if it heads the only `<article>`. */
  articleHeading?: string
  description?: Sourced
  /** What its tags call the site: the best name, and all. */
  siteName?: Sourced
  siteNames: string[]
  publisher?: string
  /** Its details without what only the body shows, which may be of a post that the page lists. */
  declared: Details
  /** The title that the body's date or tags stand with. */
  entryTitle?: Title
  section?: Sourced
  /** A valid language tag. */
  language?: string
  direction?: string
  canonical?: string
  baseHref?: string
  /** The addresses of pictures that a card could show. */
  picture?: Sourced
  leadPicture?: Sourced
  avatar?: Sourced
  logo?: Sourced
  /** The attributes of its links to icons. */
  icons: Markup['links']
  manifest?: string
  themeColors: string[]
  /** The addresses in its own og:image and twitter:image tags, and in those that an earlier run wrote. */
  images: string[]
  earlierCards: string[]
  /** Its `overprint:` meta tags, by the rest of their names in lower case. */
  choices: Record<string, string>
}

/** A place to look, and what it holds. */
type Candidate = [source: string, texts: (string | undefined)[]]

export const HEADING = '<h1>'
const JSON_LD = 'JSON-LD'
const IMAGE_KEYS = ['og:image', 'og:image:url', 'og:image:secure_url', 'twitter:image', 'twitter:image:src']
const DATE_KEYS = ['date', 'dc.date', 'dc.date.issued', 'dcterms.date', 'dcterms.created', 'dcterms.issued']
const CHOICE_PREFIX = 'overprint:'
/** A refresh without an address reloads the page, and one after minutes ends a session. */
const REDIRECT = /^\d{0,2}(\.\d*)?\s*[;,\s]\s*[^\s;,]/
const REDIRECT_TITLE = /^redirecting(\W*| to (\/|https?:)\S*)$/i
/** Not a mask-icon, which is a silhouette. */
const ICON = /(^|\s)(apple-touch-)?icon(-precomposed)?(\s|$)/i
const MOST_HEADINGS = 20
/** More than any card shows. It bounds the time that later patterns take. */
const MOST_CHARACTERS = 2000

/** Of a robots meta tag, or an X-Robots-Tag header. */
export const saysNoindex = (directives: string): boolean => /(^|,)\s*none\b|\bnoindex\b/i.test(directives)

export const tidy = (text = ''): string =>
  text
    .replace(/[ \p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, MOST_CHARACTERS)
const distinct = (texts: (string | undefined)[]): string[] => [...new Set(texts.map(tidy))].filter(Boolean)
const first = (...texts: (string | undefined)[]): string | undefined => distinct(texts)[0]

function languageTag(text: string | undefined): string | undefined {
  return text && attempt(() => new Intl.Locale(text.trim().replaceAll('_', '-')).baseName)
}

/** All that the first place with anything in it holds. */
function firstFilled(candidates: Candidate[]): Sourced<string[]> {
  const all = candidates.map(([source, texts]) => ({ text: distinct(texts), source }))
  return all.find(({ text }) => text.length > 0) ?? { text: [], source: '' }
}

function sourced(...candidates: Candidate[]): Sourced | undefined {
  const { text, source } = firstFilled(candidates)
  return text.length > 0 ? { text: text[0], source } : undefined
}

function contentsOf({ metas }: Markup, keys: string[], ofOurs = false): string[] {
  return keys.flatMap((key) =>
    metas.filter((tag) => tag.isOurs === ofOurs && tag.keys.includes(key)).map(({ content }) => content),
  )
}

const tagged = (markup: Markup, ...keys: string[]): Candidate[] => keys.map((key) => [key, contentsOf(markup, [key])])

/** On a page that lists posts, the headings, dates, authors and tags in the body are theirs. */
const isListing = ({ articles }: Markup): boolean => articles > 1

function detailsOf(authors: Candidate[], date: Candidate[], tags: Candidate[]): Details {
  const names = authors.map(([source, texts]): Candidate => [source, texts.filter((name) => !isRemote(name ?? ''))])
  return { authors: firstFilled(names), date: sourced(...date), tags: firstFilled(tags) }
}

function readDetails(markup: Markup, described: Described, siteNames: string[]): Details & Pick<Facts, 'declared'> {
  const { found, articles, lead } = markup
  const keywords = contentsOf(markup, ['keywords']).flatMap((words) => words.split(/[,，、]/))
  const authors: Candidate[] = [
    ...tagged(markup, 'article:author'),
    [JSON_LD, described.authors],
    ...tagged(markup, 'author'),
  ]
  const dates: Candidate[] = [
    ...tagged(markup, 'article:published_time'),
    [JSON_LD, [described.date]],
    ...tagged(markup, ...DATE_KEYS),
  ]
  const tags: Candidate[] = [...tagged(markup, 'article:tag'), [JSON_LD, described.tags], ['keywords', keywords]]
  const declared = detailsOf(authors, dates, tags)
  if (isListing(markup)) return { ...declared, declared }

  const only = (texts: string[]): string[] => (distinct(texts).length === 1 ? texts : [])
  // Minima and its kin mark the link to the home page as rel="author".
  const bylines = found.author.filter((name) => !siteNames.includes(tidy(name)))
  const details = detailsOf(
    [...authors, ['the byline', only(bylines)]],
    [...dates, ['datePublished', only(found.published)], ['<time>', articles === 1 ? found.time : only(found.time)]],
    [...tags, ['rel="tag"', found.tag]],
  )
  const shown = details.date && dayAsShown(details.date.text, lead, found.time)
  return { ...details, date: shown ? { text: shown, source: 'the visible page' } : details.date, declared }
}

function readTitles(markup: Markup, described: Described): Pick<Facts, 'titles' | 'headings' | 'articleHeading'> {
  const { found, articles, hasArticleHeading } = markup
  // Themes put a link to each heading inside it.
  const headings = distinct(found.heading.map((text) => text.replace(/(\s#|[¶\u200b])\s*$/, '')))
  // The first may be the site's name.
  const ownHeadings = isListing(markup) && found.title.length > 0 ? [] : headings.slice(0, 2)
  const candidates: Candidate[] = [
    ...tagged(markup, 'og:title', 'twitter:title'),
    [JSON_LD, [described.title]],
    ['<title>', [found.title[0]]],
    [HEADING, ownHeadings],
  ]
  const all = candidates.flatMap(([source, texts]) => distinct(texts.slice(0, 2)).map((text) => ({ text, source })))
  // Readers see what a script puts in place of {{ name }}.
  const isOwn = articles === 1 && hasArticleHeading && headings.length === 1 && !/\{\{.*\}\}/.test(headings[0])
  return {
    titles: all.filter(({ text }, at) => all.findIndex((other) => other.text === text) === at),
    headings: headings.slice(0, MOST_HEADINGS),
    articleHeading: isOwn ? headings[0] : undefined,
  }
}

export function readFacts(markup: Markup): Facts {
  const { isDocument, root, metas, found, links, lead, entryTitle } = markup
  const meta = (...keys: string[]): string[] => contentsOf(markup, keys)
  const described = readJsonLd(found.jsonLd)
  const choices = metas.flatMap(({ keys, content }) =>
    keys
      .filter((key) => key.startsWith(CHOICE_PREFIX))
      .map((key) => [key.slice(CHOICE_PREFIX.length), content] as const),
  )
  const names: Candidate[] = [
    ...tagged(markup, 'og:site_name'),
    [JSON_LD, [described.site]],
    ...tagged(markup, 'application-name'),
  ]
  const siteNames = distinct(names.flatMap(([, texts]) => texts))
  const languages = [root.lang, root['xml:lang'], ...meta('og:locale', 'content-language'), described.language]
  const windowTitle = first(found.title[0])

  return {
    isDocument,
    isRedirect:
      meta('refresh').some((content) => REDIRECT.test(content)) ||
      markup.leavesAtOnce === true ||
      REDIRECT_TITLE.test(windowTitle ?? ''),
    isNoindex: meta('robots').some(saysNoindex),
    ...readTitles(markup, described),
    windowTitle,
    description: sourced(
      ...tagged(markup, 'og:description', 'twitter:description'),
      [JSON_LD, [described.description]],
      ...tagged(markup, 'description'),
    ),
    siteName: sourced(...names),
    siteNames,
    publisher: first(described.publisher),
    ...readDetails(markup, described, siteNames),
    entryTitle: entryTitle && { text: tidy(entryTitle.text), isLinkedHeading: entryTitle.isLinkedHeading },
    section: sourced(...tagged(markup, 'article:section'), [JSON_LD, [described.section]]),
    language: languages.map(languageTag).find(Boolean),
    direction: first(root.dir?.toLowerCase()),
    canonical: first(...found.canonical, ...meta('og:url')),
    baseHref: found.base[0],
    picture: sourced([JSON_LD, [described.picture]]),
    leadPicture: sourced(['the lead picture', isListing(markup) ? [] : [lead.picture]]),
    avatar: sourced([JSON_LD, [described.avatar]]),
    logo: sourced(...tagged(markup, 'og:logo'), [JSON_LD, [described.logo]]),
    icons: links.filter(({ rel = '', href }) => href && !href.startsWith('data:') && ICON.test(rel)),
    manifest: links.find(({ rel = '' }) => /\bmanifest\b/i.test(rel))?.href,
    themeColors: meta('theme-color'),
    images: distinct(meta(...IMAGE_KEYS)),
    earlierCards: distinct(contentsOf(markup, IMAGE_KEYS, true)),
    choices: Object.fromEntries(choices),
  }
}
