import { SIZE, sizeVariable } from '../../card/sizes.ts'
import type { Options } from '../../config/config.ts'
import type { ListedSite } from '../../config/sites.ts'
import { isRemote } from '../../ops/refs.ts'
import { BY_RULE, type Choice, Chooser, type Site, takesBrand } from '../../page/choose.ts'
import { readFacts } from '../../page/html/facts.ts'
import { scanMarkup } from '../../page/html/markup.ts'
import { firstPageOf } from '../../page/listings.ts'
import { baseOf, notAPage, type Page, pageOf, type Skip } from '../../page/page.ts'
import { DEFAULT_LIFETIME_MS, OPEN_TERMS, strictest } from '../../remote/freshness.ts'
import { allowsHost } from '../../remote/hosts.ts'
import { lookup } from '../../spelling.ts'
import { hasLocalAsset } from '../load.ts'
import { checkLength } from '../parse-request.ts'
import type { PictureRequest } from '../request.ts'
import type { RequestScope } from '../request-scope.ts'
import type { PageReport, PictureResult } from '../result.ts'
import type { Stores } from '../stores.ts'
import { Brands, type Draw } from './brands.ts'
import { type Answer, PageCache } from './page-cache.ts'
import type { PageAddress } from './sites.ts'

/** The card that an address gets. */
interface PageCard {
  request: PictureRequest
  pageReport(): PageReport
  warnings: string[]
  lacksLogo: boolean
  /** Undefined for the site's own card. */
  freshUntil?: number
}

/** What one request knows of the site. */
interface Setting {
  site: ListedSite
  home: Page | undefined
  isDown: boolean
  scope: RequestScope
}

interface Chosen {
  page: Page
  choice: Choice
  chooser: Chooser
}

const SKIPS: Record<Skip, string> = {
  fragment: 'it is no whole HTML page',
  redirect: 'it only redirects',
  'error page': 'it is an error page',
  noindex: 'it is noindex',
  'opted out': 'a rule or a tag skips it',
  'no title': 'it has no title',
}

/** Stands in for a home page that can have no card. It has only the site's name. */
function barePage({ home }: ListedSite, { defaults = {} }: Options): Page {
  const facts = readFacts(scanMarkup('<html>'))
  const name = lookup(defaults, 'site')
  facts.titles = [name ? { text: String(name), source: '"defaults"' } : { text: home.hostname, source: 'the host' }]
  return pageOf('index.html', home.href, facts)
}

function resolved(address: string, page: Page): URL | undefined {
  const url = URL.parse(address, baseOf(page))
  return url && isRemote(url.href) ? url : undefined
}

/** A card's own variable of that name could draw the request's words, and a shop's `size=xl` is the page's own. */
function applySize(choice: Choice, size: string | undefined): void {
  if (!size || !sizeVariable(choice.preset.definition)?.choices?.includes(size)) return
  choice.values[SIZE] = { text: size, source: 'the query' }
  choice.variables[SIZE] = size
}

function reportOf({ page, choice, chooser }: Chosen, skipped: string | undefined): PageReport {
  return {
    url: page.url,
    card: choice.preset.name,
    cardSource: choice.presetSource,
    values: choice.variables,
    sources: Object.fromEntries(Object.entries(choice.values).map(([name, { source }]) => [name, source])),
    read: chooser.allValues(page),
    skipped,
  }
}

function warningsOf({ problem }: Answer, skipped: string | undefined): string[] {
  if (skipped) return [`The page gets the site's own card: ${skipped}`]
  return problem ? [`${problem}; an earlier copy is used`] : []
}

/** The cards of live pages: fetch the page and its site's home page, choose as `overprint site` does, and draw. */
export class PageCards {
  readonly #stores: Stores
  readonly #currentOptions: () => Options
  readonly #draw: Draw
  readonly #pages: PageCache
  readonly #brands: Brands

  constructor(stores: Stores, currentOptions: () => Options, draw: Draw) {
    this.#stores = stores
    this.#currentOptions = currentOptions
    this.#draw = draw
    this.#pages = new PageCache(stores.sites, stores.network)
    this.#brands = new Brands(stores, draw)
  }

  async picture(address: PageAddress, outer: PictureRequest, scope: RequestScope): Promise<PictureResult> {
    const { request, pageReport, warnings, freshUntil, lacksLogo } = await this.card(address, outer, scope)
    const result = await this.#draw(request, scope)
    // With half a second over, so that the header says a whole minute.
    const expires = freshUntil ?? Date.now() + DEFAULT_LIFETIME_MS + 500
    const terms = strictest([{ ...OPEN_TERMS, expires }, result.terms ?? OPEN_TERMS])
    return { ...result, pageReport, pageWarnings: warnings, terms, isDegraded: result.isDegraded || lacksLogo }
  }

  async card(address: PageAddress, outer: PictureRequest, scope: RequestScope): Promise<PageCard> {
    checkLength(outer, this.#currentOptions())
    const [answer, atHome] = await Promise.all(
      [address.url, address.site.home].map((url) => this.#pages.get(address.site, url, scope)),
    )
    if (answer.refusal) throw answer.refusal
    const { site = address.site, page } = answer.read ?? {}
    const home = await this.#properPage(site, site.home.href, scope)
    const setting = { site, home, isDown: atHome.problem !== undefined, scope }
    const own = page ? await this.#ownCard(page.url === home?.url ? home : page, setting) : `${answer.problem}`
    const skipped = typeof own === 'string' ? own : undefined
    const chosen = typeof own === 'string' ? await this.#sitesCard(setting) : own

    applySize(chosen.choice, address.size)
    const { language, warnings, preset, variables } = chosen.choice
    const { problem } = chosen.chooser.site.brand
    const logo = lookup(preset.variables, 'logo')
    const lacksLogo = Boolean(problem && logo && !logo.default && variables.logo === undefined)
    const body = new Map(Object.entries(variables))
    return {
      request: { ...outer, path: `/card/${preset.name}.jpg`, query: '', body, language, isForPage: true },
      pageReport: () => reportOf(chosen, skipped),
      warnings: [...warningsOf(answer, skipped), ...warnings, ...(lacksLogo ? [`${problem}`] : [])],
      lacksLogo,
      freshUntil: skipped ? undefined : answer.freshUntil,
    }
  }

  /** Or why the page has none. */
  async #ownCard(page: Page, setting: Setting): Promise<Chosen | string> {
    const { site, home, scope } = setting
    const list = await this.#properPage(site, firstPageOf(page), scope)
    const chooser = await this.#chooser([home, list, page], setting)
    const skip = chooser.skipOf(page)
    const choice = skip ? undefined : chooser.choose(page)
    return choice ? { page, choice, chooser } : SKIPS[skip ?? 'no title']
  }

  /** The home page's card, or failing that one with only the site's name. */
  async #sitesCard(setting: Setting): Promise<Chosen> {
    const { site, home } = setting
    const chooser = await this.#chooser([home], setting)
    const choice = home && !chooser.skipOf(home) ? chooser.choose(home) : undefined
    if (home && choice) return { page: home, choice, chooser }
    const page = barePage(site, this.#currentOptions())
    return { page, choice: chooser.choose(page) as Choice, chooser }
  }

  async #properPage(site: ListedSite, url: string | undefined, scope: RequestScope): Promise<Page | undefined> {
    const { read } = url?.startsWith(site.home.href) ? await this.#pages.get(site, new URL(url), scope) : {}
    if (!read || notAPage(read.page)) return undefined
    // A home page may redirect, as to /en/ or /welcome.
    return { ...read.page, isHome: read.page.isHome || url === site.home.href }
  }

  /** The brand is that of the first page that there is. */
  async #chooser(known: (Page | undefined)[], { site, isDown, scope }: Setting): Promise<Chooser> {
    const options = this.#currentOptions()
    const pages = known.filter((page) => page !== undefined)
    const brand =
      pages.length > 0 && takesBrand(options, {}) ? await this.#brands.get(site.home, pages[0], isDown, scope) : {}
    const pictures = { pictureAt: this.#pictureAt, pictureSet: this.#pictureSet }
    return new Chooser({ pages, brand, preset: 'basic', variables: {}, ...pictures }, options)
  }

  readonly #pictureAt: Site['pictureAt'] = (address, page) => {
    const url = resolved(address, page)
    // An SEO plug-in may give the page's card as its picture.
    if (!url || url.username || url.pathname.includes(`/page/${new URL(page.url).host}`)) return undefined
    return allowsHost(this.#stores.rules, url) ? url.href : undefined
  }

  /** It is a link on the page, unless it has no extension or is among the assets. */
  readonly #pictureSet: Site['pictureSet'] = ({ text, source }, page) => {
    // A bucket is not asked: there a rule means an id, and a tag a link.
    const isStored = (): boolean =>
      this.#stores.assets.isRemote ? source === BY_RULE : hasLocalAsset(this.#stores, text)
    const isId = !/^\.{0,2}\//.test(text) && (!/\.\w+(\?|$)/.test(text) || isStored())
    return isId ? text : (resolved(text, page)?.href ?? text)
  }
}
