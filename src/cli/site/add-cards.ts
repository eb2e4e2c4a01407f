import { lstatSync, readFileSync, rmSync } from 'node:fs'
import { posix } from 'node:path'
import { attempt, catching } from '../../attempt.ts'
import { writeAtomically } from '../../node/files/write.ts'
import { FORMAT_BY_EXTENSION } from '../../ops/formats.ts'
import { type Choice, Chooser } from '../../page/choose.ts'
import { cardsAtOnce } from '../batch/options.ts'
import { mapWithProgress } from '../batch/progress.ts'
import { builtSite } from './built-site.ts'
import { CardCache } from './cards/cache.ts'
import { cardName, slugOf, slugOfCard } from './cards/files.ts'
import { CardMaker } from './cards/maker.ts'
import { type BuiltPage, readPage, taggedPage, writePage } from './page.ts'
import { precacheWarnings } from './precache.ts'
import type { Outcome, Report } from './report.ts'
import type { SiteRun } from './site-run.ts'
import { type FileSkip, imagesOtherThan, sharedImage } from './skips.ts'

/** Says whether the file had to be written. */
async function placeCard({ folder, isDryRun }: SiteRun, name: string, bytes: Uint8Array): Promise<boolean> {
  const path = folder.pathOf(name)
  const existing = lstatSync(path, { throwIfNoEntry: false })
  if (existing && !existing.isFile()) throw new Error(`its card's place, ${name}, is taken by a link or a folder`)
  if (existing && readFileSync(path).equals(bytes)) return false
  if (!isDryRun) await writeAtomically(path, bytes)
  return true
}

async function giveCard(run: SiteRun, maker: CardMaker, page: BuiltPage, choice: Choice): Promise<Outcome> {
  const { folder, extension } = run
  const { title, alt } = choice
  const { bytes, width, height, warnings, isRendered } = await maker.card(choice)
  const card = posix.join(run.out, cardName(page.name, bytes, extension))
  const type = `image/${FORMAT_BY_EXTENSION[extension]}`
  const tagged = taggedPage(folder, page, { image: folder.urlOf(card), width, height, type, title, alt })
  const stale = precacheWarnings(run, page, tagged)
  // The card goes first, so that no page ever names one that is not there.
  const isNew = await placeCard(run, card, bytes)
  if (tagged && !run.isDryRun) await writePage(folder, page, tagged)
  return {
    name: page.name,
    card,
    choice,
    isRendered,
    isChanged: isNew || tagged !== undefined,
    warnings: [...choice.warnings, ...warnings, ...stale],
  }
}

/** A page that had a card in an earlier run loses its tags. */
async function skipPage({ folder, isDryRun }: SiteRun, page: BuiltPage, skip: FileSkip): Promise<Outcome> {
  const untagged = page.facts.earlierCards.length > 0 && taggedPage(folder, page, undefined)
  if (untagged && !isDryRun) await writePage(folder, page, untagged)
  return { name: page.name, skip }
}

/** Cards of ours that no page names now. A page that failed keeps those that it may have. */
function staleCards({ folder, out }: SiteRun, pages: BuiltPage[], outcomes: Outcome[]): string[] {
  const filesAt = (addresses: string[], { url }: BuiltPage): string[] =>
    addresses.flatMap((address) => folder.fileAt(address, url) ?? [])
  const inUse = new Set([
    ...outcomes.flatMap((outcome) => ('card' in outcome ? outcome.card : [])),
    ...pages.flatMap((page) => filesAt(page.facts.images, page)),
  ])
  const failed = new Set(outcomes.filter((outcome) => 'error' in outcome).map(({ name }) => slugOf(name)))
  const candidates = new Set([
    ...[...folder.files].filter((name) => posix.dirname(name) === out),
    ...pages.flatMap((page) => filesAt(page.facts.earlierCards, page)),
  ])
  return [...candidates].filter((name) => {
    const slug = inUse.has(name) ? undefined : attempt(() => slugOfCard(folder, name))
    return slug !== undefined && !failed.has(slug)
  })
}

function notesOnImages({ replace, folder }: SiteRun, pages: BuiltPage[], outcomes: Outcome[]): string[] {
  const skipped = new Set(
    outcomes.flatMap((outcome) => ('skip' in outcome && outcome.skip === 'own image' ? outcome.name : [])),
  )
  const shared = sharedImage(pages.filter(({ name }) => skipped.has(name)))
  const isFresh = pages.every(({ facts }) => facts.earlierCards.length === 0)
  const unmatched = replace.filter((image) => {
    const others = imagesOtherThan([image], folder.base)
    return isFresh && pages.every((page) => others(page).length === page.facts.images.length)
  })
  return [
    ...unmatched.map((image) => `warning: no page has the image ${image}, which --replace names`),
    ...(shared
      ? [`${shared.count} pages share one image. To give them cards instead, add: --replace '${shared.path}'`]
      : []),
  ]
}

function notesOnVariables({ variables }: SiteRun, outcomes: Outcome[]): string[] {
  const choices = outcomes.flatMap((outcome) => ('choice' in outcome ? outcome.choice : []))
  const isUsed = (name: string): boolean => choices.some(({ preset }) => Object.hasOwn(preset.variables, name))
  const unused = choices.length > 0 ? Object.keys(variables).filter((name) => !isUsed(name)) : []
  return unused.map((name) => `warning: --var sets ${name}, but no page's preset has that variable`)
}

async function cardsFor(run: SiteRun, pages: BuiltPage[], maker: CardMaker): Promise<Outcome[]> {
  const chooser = new Chooser(await builtSite(run, pages, maker), run.options)
  const ownImages = imagesOtherThan(run.replace, run.folder.base)
  async function settle(page: BuiltPage): Promise<Outcome> {
    const skip = chooser.skipOf(page) ?? (ownImages(page).length > 0 ? 'own image' : undefined)
    const choice = skip ? undefined : chooser.choose(page)
    return choice ? giveCard(run, maker, page, choice) : skipPage(run, page, skip ?? 'no title')
  }
  const items = pages.filter(({ name }) => name === (run.only ?? name))
  const job = { label: 'Making cards', items, concurrency: cardsAtOnce(run.config), isQuiet: true }
  return mapWithProgress(job, (page) => settle(page).catch((error: Error) => ({ name: page.name, error })))
}

/** Reads every page first, since a site's name shows only in all of its titles together. */
export async function addCards(run: SiteRun): Promise<Report> {
  const { folder, isDryRun } = run
  const outcomes: Outcome[] = [
    ...folder.unreadable,
    ...folder.links.map((name): Outcome => ({ name, skip: 'symbolic link' })),
  ]
  const pages: BuiltPage[] = []
  await mapWithProgress(
    { label: 'Reading pages', items: folder.pages, concurrency: 1, isQuiet: true },
    async (name) => {
      const page = catching(Error, () => readPage(folder, name))
      if (page instanceof Error) outcomes.push({ name, error: page })
      else pages.push(page)
    },
  )

  const cache = new CardCache(run.cacheFolder, isDryRun)
  const maker = new CardMaker(run, cache, pages.length)
  outcomes.push(...(await cardsFor(run, pages, maker).finally(() => maker.close())))
  if (run.only) return { outcomes: outcomes.filter(({ name }) => name === run.only), removed: [], notes: [] }

  // The pages in a folder that cannot be read may name any card.
  const removed = folder.unreadable.length > 0 ? [] : staleCards(run, pages, outcomes)
  if (!isDryRun) for (const name of [...removed, ...folder.leftovers]) rmSync(folder.pathOf(name), { force: true })
  cache.prune()
  const notes = [...notesOnVariables(run, outcomes), ...notesOnImages(run, pages, outcomes)]
  if (cache.fault) notes.push(`warning: the cache cannot be written, so give --cache DIR: ${cache.fault.message}`)
  return { outcomes, removed, notes }
}
