// Tells a page's own title from the site's name.
import { groupBy } from '../group.ts'
import { type Cut, cutsOf } from './cuts.ts'
import { type Facts, HEADING, type Sourced } from './html/facts.ts'
import { asTag, firstPageOf, withoutPageNumber } from './listings.ts'
import type { Page } from './page.ts'
import { asRead, plainText } from './plain-text.ts'
import { withoutTex } from './tex.ts'

export interface Naming {
  title?: Sourced
  site?: Sourced
}

/** What a site's pages, taken together, tell of one of them. */
interface Known {
  /** The site's names, the likeliest first. */
  learnt: string[]
  /** One that another page's tags give. */
  tagged?: Sourced
  /** One that the user gave. */
  stated?: string
  homeTitles: string[]
}

/** The share of a site's titles that must start or end alike, with the home page's title as a witness and without. */
const SHARE_WITH_HOME = 0.5
const SHARE_ALONE = 0.75
const IN_TITLES = "the site's titles"

/** One form for the spellings that typographers and templates make of the same words. */
const fold = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[‘’ʼ]/g, "'")
    .replace(/[“”„]/g, '"')
    .replace(/\p{Pd}+/gu, '-')
const lettersOf = (text: string): string => fold(text).replace(/[^\p{L}\p{N}]/gu, '')
const withoutVersion = (text: string): string => fold(text).replace(/\bv?\d+(\.\w+)+\b/g, '0')

/** The docs of each release have its version in their name. */
const isAmong = (names: string[], text: string): boolean =>
  names.some((name) => withoutVersion(name) === withoutVersion(text))

/** Whether a title is the site's name, or has it as a part. */
export function holdsName(title: string, name: string): boolean {
  return [title, ...cutsOf(title, []).map(({ piece }) => piece)].some((part) => fold(part) === fold(name))
}

function saysTheSame(title: string, heading: string): boolean {
  const letters = lettersOf(heading)
  return letters !== '' && (lettersOf(title) === letters || lettersOf(plainText(title)) === letters)
}

/** What most titles start or end with, the likeliest name first. */
function learnNames(pages: Page[]): string[] {
  const homeTitles = pages.flatMap(({ isHome, facts }) => (isHome && facts.windowTitle) || [])
  const titles = new Set<string>()
  const counts = new Map<string, number>()
  for (const { facts } of pages) {
    const whole = facts.windowTitle ?? facts.titles.at(0)?.text ?? ''
    const title = withoutPageNumber(whole)
    if (!title || titles.has(title)) continue
    titles.add(title)
    const pieces = cutsOf(title, facts.headings).map(({ piece }) => piece)
    for (const piece of new Set([title, ...pieces])) counts.set(piece, (counts.get(piece) ?? 0) + 1)
  }
  const isName = ([piece, count]: [string, number]): boolean => {
    const least = homeTitles.some((title) => title.includes(piece)) ? SHARE_WITH_HOME : SHARE_ALONE
    return count > 1 && (homeTitles.includes(piece) || count >= least * titles.size)
  }
  return [...counts]
    .filter(isName)
    .sort(([a, countOfA], [b, countOfB]) => countOfB - countOfA || b.length - a.length)
    .map(([piece]) => piece)
}

/** Where the site's name is in a title: it is a known one, or else it is what follows the page's heading. */
function nameIn(title: string, names: string[], headings: string[]): Cut | undefined {
  const cuts = cutsOf(title, headings)
  const named = cuts.filter(({ piece }) => isAmong(names, piece)).sort((a, b) => b.piece.length - a.piece.length)
  if (named.length > 0 || headings.some((heading) => saysTheSame(title, heading))) return named[0]
  return cuts.find(({ rest, isSuffix }) => isSuffix && headings.some((heading) => saysTheSame(rest, heading)))
}

/** The heading, where it is the page's own. Tags may be stale, torn or full of markup, and readers see none of that. */
function bestTitle(titles: Sourced[], headings: string[], articleHeading?: string): Sourced | undefined {
  const stated = titles.filter(({ source }) => source !== HEADING)
  const heading = headings.find((text) => stated.some((title) => saysTheSame(title.text, text))) ?? articleHeading
  const best = heading ? { text: heading, source: HEADING } : titles.at(0)
  return best && { ...best, text: best.source === HEADING ? withoutTex(best.text) : asRead(best.text) }
}

function siteOf(facts: Facts, names: string[], { learnt, tagged }: Known): Sourced | undefined {
  if (facts.siteName) return facts.siteName
  const usual = learnt.length > 0 ? { text: learnt[0], source: IN_TITLES } : tagged
  const title = withoutPageNumber(facts.windowTitle ?? '')
  const own = isAmong(names, title) ? title : nameIn(title, names, facts.headings)?.piece
  // A version of the docs, such as "Kelp latest", starts as the usual name does.
  const firstWord = (name: string): string => fold(name).split(' ')[0]
  const isOwn = own && (usual ? own !== usual.text && firstWord(own) === firstWord(usual.text) : own !== title)
  return isOwn ? { text: own, source: '<title>' } : usual
}

function namingOf(page: Page, known: Known): Naming {
  const { facts, isHome } = page
  const { siteNames, publisher, titles, headings, articleHeading } = facts
  const { stated, learnt, tagged, homeTitles } = known
  const names = [stated, ...siteNames, publisher, ...learnt, tagged?.text].filter((name) => name !== undefined)
  const site = siteOf(facts, names, known)
  if (isHome) return { title: bestTitle(titles.slice(0, 1), headings), site }

  // Some themes give every page the site's name, or the home page's title, as its og:title.
  const isOwn = (title: string): boolean => title !== '' && !isAmong([...names, ...homeTitles], title)
  const ownHeadings = headings.filter(isOwn)
  const ownTitles = titles
    .filter(({ text }) => isOwn(text))
    .map(({ text, source }) => ({ text: nameIn(text, names, headings)?.rest ?? text, source }))
    .map(({ text, source }) => ({ text: withoutPageNumber(text) || text, source }))
  const title =
    bestTitle(
      ownTitles,
      ownHeadings,
      ownHeadings.find((heading) => heading === articleHeading),
    ) ?? bestTitle(titles, [])
  return { title: title && { ...title, text: asTag(title.text, page) ?? title.text }, site }
}

/** Gives a function that names any of these pages. `stated` is a name of the site that the user gave. */
export function namesOf(pages: Page[]): (page: Page, stated?: string) => Naming {
  const ofAll = learnNames(pages)
  const languages = [...groupBy(pages, ({ facts }) => facts.language)]
  const byLanguage = new Map(languages.map(([language, own]) => [language, learnNames(own)]))
  const homeTitles = pages
    .filter(({ isHome }) => isHome)
    .flatMap(({ facts }) => [facts.titles.at(0)?.text ?? [], facts.windowTitle ?? []].flat())
  const tagged = pages.find(({ facts }) => facts.siteName)?.facts.siteName
  const byUrl = new Map(pages.map((page) => [page.url.replace(/\/$/, ''), page]))

  return (page, stated) => {
    const named = byUrl.get(firstPageOf(page)?.replace(/\/$/, '') ?? '') ?? page
    const learnt = [...(byLanguage.get(named.facts.language) ?? []), ...ofAll]
    const { title, site } = namingOf(named, { learnt, tagged, stated, homeTitles })
    return { title: named === page ? title : title && { ...title, source: "the list's first page" }, site }
  }
}
