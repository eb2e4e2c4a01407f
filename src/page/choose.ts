import picomatch from 'picomatch/posix.js'
import { BUILT_IN_PRESETS } from '../card/built-in.ts'
import type { Preset } from '../card/preset.ts'
import type { Options } from '../config/config.ts'
import type { PageRule } from '../config/pages.ts'
import { findPreset } from '../ops/build/compilation.ts'
import { asText, type Value } from '../ops/list.ts'
import { lookup } from '../spelling.ts'
import type { Brand } from './brand.ts'
import { type Sourced, tidy } from './html/facts.ts'
import { ownDetailsOf } from './listings.ts'
import { holdsName, namesOf } from './names.ts'
import { notAPage, type Page, type Skip } from './page.ts'
import { fitted, type PageValues, valuesOf } from './values.ts'

/** A built folder or a live site. */
export interface Site {
  /** Those of its pages that are known. */
  pages: Page[]
  brand: Brand
  /** For pages that choose none. */
  preset: string
  /** For pages that have no value of their own. */
  variables: Record<string, string>
  /** The value of an image variable for an address on a page. Undefined if there is no such picture to be had. */
  pictureAt(address: string, page: Page): string | undefined
  /** The same for a picture that the user set, which may be an id as well as an address. */
  pictureSet(value: ChosenValue, page: Page, variable: string): string
}

/** A variable's value. */
export interface ChosenValue extends Sourced {
  /** Whom the user set it for. Absent if it was read, and a picture has then been looked for already. */
  setFor?: 'page' | 'site'
}

export interface Choice {
  preset: Preset
  presetSource: string
  /** For those of the preset's variables that get one. */
  values: Record<string, ChosenValue>
  /** The same, as a request gives them. */
  variables: Record<string, string>
  language?: string
  /** The page's title, and the one on its card. */
  title: string
  alt: string
  warnings: string[]
}

type Rule = Omit<PageRule, 'match'>

const SWITCHES = ['preset', 'skip']
export const BY_RULE = 'a rule in "pages"'
/** These are the same on every page, so whoever sets one means it to be used. */
const BRAND = ['site', 'logo', 'accent']
const STOCK_ACCENTS = new Set(Object.values(BUILT_IN_PRESETS).map(({ variables }) => variables?.accent?.default))

/** Whether the config or the card gives a brand variable. The colour that a built-in card comes in is nobody's brand. */
function isBranded(name: string, { variables, definition }: Preset, { defaults }: Options): boolean {
  const own = lookup(variables, name)?.default
  const isStated = lookup({ ...defaults, ...definition.defaults }, name) !== undefined
  return BRAND.includes(name) && (isStated || (Boolean(own) && !(name === 'accent' && STOCK_ACCENTS.has(own))))
}

/** Whether a site's logo or colour can show on any card, and so is worth looking for. */
export function takesBrand(options: Options, given: Site['variables']): boolean {
  const isOpen = (name: string, preset: Preset): boolean =>
    Object.hasOwn(preset.variables, name) && !Object.hasOwn(given, name) && !isBranded(name, preset, options)
  return [...options.presets.values()].some((preset) => isOpen('logo', preset) || isOpen('accent', preset))
}

/** Whether the card would say the site's name twice, as a home page's does, and can do without the second. */
function repeatsName({ variables }: Preset, site: string, title: string): boolean {
  const isOptional = lookup(variables, 'site')?.default !== undefined
  return isOptional && Object.hasOwn(variables, 'title') && holdsName(title, site)
}

function setBy(source: string, setFor: ChosenValue['setFor'], values: Record<string, Value> = {}): Choice['values'] {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, { text: asText(value), source, setFor }]),
  )
}

function taggedValues({ facts }: Page, { variables }: Preset): Choice['values'] {
  const entries = Object.keys(variables).flatMap((name) => {
    const text = lookup(facts.choices, name.toLowerCase())
    // A template writes the tag with nothing in it for a page that sets nothing.
    return text ? [[name, { text, source: `overprint:${name}`, setFor: 'page' }]] : []
  })
  return Object.fromEntries(entries)
}

function strayTags({ facts }: Page, preset: Preset): string[] {
  const known = [...SWITCHES, ...Object.keys(preset.variables).map((name) => name.toLowerCase())]
  return Object.entries(facts.choices)
    .filter(([name, value]) => value && !known.includes(name))
    .map(([name]) => `the preset ${preset.name} has no variable for the tag overprint:${name}`)
}

/** Settles which card each page of a site gets, if any. */
export class Chooser {
  readonly site: Site
  readonly #options: Options
  readonly #rules: { rule: PageRule; matches(path: string): boolean }[]
  readonly #nameOf: ReturnType<typeof namesOf>
  readonly #withOwnDetails: (page: Page) => Page

  constructor(site: Site, options: Options) {
    this.site = site
    this.#options = options
    const proper = site.pages.filter((page) => !notAPage(page))
    this.#nameOf = namesOf(proper)
    this.#withOwnDetails = ownDetailsOf(proper, (page) => this.#nameOf(page).title?.text)
    this.#rules = (options.pages ?? []).map((rule) => {
      const globs = [rule.match].flat().map((glob) => glob.normalize().replace(/^\.?\/|\/$/g, '') || 'index.html')
      return { rule, matches: picomatch(globs, { dot: true }) }
    })
  }

  skipOf(page: Page): Skip | undefined {
    const { isNoindex, choices } = page.facts
    const isOptedOut = choices.skip === undefined ? this.#ruleFor(page).skip : choices.skip.toLowerCase() !== 'false'
    return notAPage(page) ?? (isNoindex ? 'noindex' : isOptedOut ? 'opted out' : undefined)
  }

  /** Undefined for a page without a title. */
  choose(page: Page): Choice | undefined {
    const { choices, language } = page.facts
    const rule = this.#ruleFor(page)
    const preset = findPreset(this.#options.presets, choices.preset || rule.preset || this.site.preset, '/card/')
    const forSite = setBy('--var', 'site', this.site.variables)
    const forPage = { ...setBy(BY_RULE, 'page', rule.variables), ...taggedValues(page, preset) }
    const siteName = (forPage.site ?? forSite.site)?.text ?? lookup(preset.variables, 'site')?.default ?? ''
    const naming = this.#nameOf(page, siteName || undefined)
    const alt = tidy(forPage.title?.text) || naming.title?.text
    if (!alt) return undefined

    const read = this.#readValues(page, preset, valuesOf(this.#withOwnDetails(page), naming))
    if (repeatsName(preset, read.site?.text ?? siteName, alt)) read.site = { text: '', source: 'the title has it' }
    const values = Object.entries({ ...forSite, ...read, ...forPage }).filter(([key]) => lookup(preset.variables, key))
    const textOf = (name: string, value: ChosenValue): string =>
      value.setFor && value.text && preset.variables[name].type === 'image'
        ? this.site.pictureSet(value, page, name)
        : value.text
    return {
      preset,
      presetSource: choices.preset ? 'overprint:preset' : rule.preset ? BY_RULE : 'the default',
      values: Object.fromEntries(values),
      variables: Object.fromEntries(values.map(([name, value]) => [name, textOf(name, value)])),
      language,
      title: naming.title?.text ?? alt,
      alt,
      warnings: strayTags(page, preset),
    }
  }

  /** All that was read from a page, by the names of the variables that it would fill. The date is in ISO 8601. */
  allValues(page: Page): Record<string, string | string[]> {
    const { words, pictures, day } = valuesOf(this.#withOwnDetails(page), this.#nameOf(page))
    const entries = [
      ...Object.entries(words).map(([name, found]) => [name, (name === 'date' && day) || found?.text]),
      ...Object.keys(pictures).map((name) => [name, this.#picture(name, pictures, page)?.text]),
      ['accent', this.site.brand.accent?.text],
    ]
    return Object.fromEntries(entries.filter(([, value]) => value?.length))
  }

  /** All the rules that match, the later winning. */
  #ruleFor({ name }: Page): Rule {
    const paths = [name, name.replace(/\/index\.html?$|\.html?$/i, '')].map((path) => path.normalize())
    const rules = this.#rules.filter(({ matches }) => paths.some((path) => matches(path))).map(({ rule }) => rule)
    return Object.assign({}, ...rules, { variables: Object.assign({}, ...rules.map(({ variables }) => variables)) })
  }

  #picture(name: string, pictures: PageValues['pictures'], page: Page): Sourced | undefined {
    const { logo } = this.site.brand
    if (name === 'logo' && logo) return logo
    for (const picture of lookup(pictures, name) ?? []) {
      const text = picture && this.site.pictureAt(picture.text, page)
      // A post without a picture is often given the logo as its own.
      if (text && text !== logo?.text) return { text, source: picture.source }
    }
    return undefined
  }

  #readValues(page: Page, preset: Preset, { words, pictures, day }: PageValues): Choice['values'] {
    const values: Choice['values'] = {}
    for (const [name, variable] of Object.entries(preset.variables)) {
      const isGiven = BRAND.includes(name) && Object.hasOwn(this.site.variables, name)
      if (isGiven || isBranded(name, preset, this.#options)) continue
      const { text = [], source = '' } = lookup(words, name) ?? {}
      let value: Sourced | undefined = { text: fitted(text, variable, this.#options.limits), source }
      if (variable.type === 'date') value = { text: (name === 'date' && day) || '', source }
      if (variable.type === 'image') value = this.#picture(name, pictures, page)
      if (variable.type === 'color' && name === 'accent') value = this.site.brand.accent
      if (value?.text) values[name] = value
    }
    return values
  }
}
