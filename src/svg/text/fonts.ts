import { viewOf } from '../../bytes.ts'
import { excerpt, OverprintError } from '../../errors.ts'
import type { SvgFonts } from '../../pixels/image.ts'
import { ALIASES, CATALOGUE, type HanLanguage, SUBSTITUTES } from '../../text/fonts/catalogue.ts'
import { familyKey, type Look, type Tuning } from '../../text/fonts/font.ts'
import type { Choice, FontChain, FontFile } from '../../text/fonts/library.ts'
import { byLikeness, splitStyle } from '../../text/fonts/matching.ts'
import { fontContainer } from '../../text/fonts/sfnt.ts'
import type { Style } from '../css/cascade.ts'
import { numbersIn } from '../css/length.ts'
import { leadingUrl, split, unquoted } from '../css/syntax.ts'
import { dataOf } from '../data-url.ts'
import type { Reading } from '../reading.ts'

const SYSTEM = /^(system-ui|ui-(sans-serif|rounded)|-apple-system|blinkmacsystemfont|sans|cursive|fantasy)$/i
const GENERIC = /^(serif|sans-serif|monospace)$/i
const MAX_FAMILIES = 20

export function lookOf({ inherited }: Style): Look {
  return {
    weight: Number(inherited['font-weight'] ?? 400),
    italic: /italic|oblique/.test(inherited['font-style'] ?? ''),
  }
}

function tuningOf({ inherited, metrics }: Style): Tuning {
  const settings = (name: string): [string, number][] =>
    [...(inherited[name] ?? '').slice(0, 500).matchAll(/["'](\w{4})["']\s*(-?[\d.]+|off)?/g)].map(
      ([, tag, value = '1']) => [tag, Number(value) || 0],
    )
  const features = settings('font-feature-settings').map(([tag, value]) => [tag, value > 0] as const)
  if (inherited['font-kerning'] === 'none') features.push(['kern', false])
  const axes = settings('font-variation-settings')
  return {
    size: metrics.em,
    features: features.length > 0 ? Object.fromEntries(features) : undefined,
    axes: axes.length > 0 ? Object.fromEntries(axes) : undefined,
  }
}

/** Chooses fonts by `font-family`, among those that the SVG embeds and ours. */
export class SvgFontChooser {
  readonly #fonts: SvgFonts
  readonly #faces: Map<string, string>[]
  readonly reading: Reading
  readonly #files = new Map<string, FontFile | undefined>()
  readonly #chains = new Map<string, FontChain[]>()

  constructor(fonts: SvgFonts, faces: Map<string, string>[], reading: Reading) {
    this.#fonts = fonts
    this.#faces = faces
    this.reading = reading
  }

  #fileOf(name: string, sources: string): FontFile | undefined {
    for (const { link } of split(sources, ',').flatMap((source) => leadingUrl(source) ?? [])) {
      const bytes = /^data:/i.test(link) ? dataOf(link) : undefined
      const container = bytes && bytes.length > 20 && fontContainer(bytes)
      if (!bytes || !container) continue
      this.reading.hold(2 * (container === 'sfnt' ? bytes.length : viewOf(bytes).getUint32(16)))
      return { name, fingerprint: `svg ${this.#fonts.digest(bytes)}`, read: async () => bytes }
    }
    return undefined
  }

  /** The embedded faces of a family, nearest to the look first. */
  #embedded(name: string, look: Look): FontFile[] {
    this.reading.step(this.#faces.length)
    const entries = this.#faces
      .filter((face) => unquoted(face.get('font-family') ?? '').toLowerCase() === name.toLowerCase())
      .map((face) => {
        const [min = 400, max = min] = numbersIn(face.get('font-weight')?.replace('bold', '700'))
        const weights: [number, number] = [min, max]
        return { file: face.get('src') ?? '', weights, italic: /italic|oblique/.test(face.get('font-style') ?? '') }
      })
    return byLikeness(entries, look).flatMap(({ file }) => {
      if (!this.#files.has(file)) this.#files.set(file, this.#fileOf(name, file))
      return this.#files.get(file) ?? []
    })
  }

  /** The name by which we have a family. Illustrator writes PostScript names, such as Arial-BoldMT. */
  async #installed(name: string): Promise<string | undefined> {
    if (SYSTEM.test(name)) return CATALOGUE.default
    for (const key of new Set([familyKey(name), familyKey(name.replace(/^ui-|PS(?=-|MT)|MT$/g, ''))])) {
      if (await this.#fonts.has(key)) return key
      const plain = splitStyle(key)?.key ?? key
      const family = (await this.#fonts.has(plain)) ? plain : ALIASES.get(plain)
      const styled = family && familyKey(family) + key.slice(plain.length)
      if (styled && !(await this.#fonts.isPrivate(styled))) return styled
    }
    return undefined
  }

  async #open(style: Style, han: HanLanguage | undefined): Promise<FontChain[]> {
    const look = lookOf(style)
    const names = split(style.inherited['font-family'] ?? '', ',')
      .slice(0, MAX_FAMILIES)
      .map(unquoted)
    const open = (source: string | FontFile): Promise<FontChain> =>
      this.#fonts.chain(source, { ...tuningOf(style), ...look }, han)
    const chains: FontChain[] = []
    const lacking: string[] = []
    for (const name of [...names, 'serif']) {
      for (const file of this.#embedded(name, look))
        try {
          chains.push(await open(file))
        } catch (error) {
          if (!(error instanceof OverprintError && error.code === 'bad_font')) throw error
          this.reading.note(`embeds the font "${excerpt(name, 40)}", which cannot be read`)
        }
      const installed = await this.#installed(name)
      if (!installed) {
        lacking.push(name)
        continue
      }
      const isLastResort = chains.length === 0 && lacking.length > 0 && (GENERIC.test(name) || SYSTEM.test(name))
      const similar = lacking.map((each) => SUBSTITUTES.get(familyKey(each))).find(Boolean)
      const chain = await open((isLastResort && similar) || installed)
      if (isLastResort)
        this.reading.note(
          `asks for the font "${excerpt(lacking[0], 40)}", which is not installed, so ${chain.family} is used`,
        )
      return [...chains, chain]
    }
    return [...chains, await open(CATALOGUE.default)]
  }

  async chains(style: Style, han: HanLanguage | undefined): Promise<FontChain[]> {
    const key = JSON.stringify([style.inherited['font-family'], lookOf(style), tuningOf(style), han])
    const chains = this.#chains.get(key) ?? (await this.#open(style, han))
    this.#chains.set(key, chains)
    return chains
  }
}

/** From the first of the families that has the grapheme, or else from our fallbacks. */
export async function chooseFont(
  chains: FontChain[],
  grapheme: string,
  look: Look,
  previous?: Choice,
): Promise<Choice> {
  for (const chain of chains.slice(0, -1)) {
    const choice = await chain.choose(grapheme, look, undefined)
    if (!choice.isFallback) return choice
  }
  return chains[chains.length - 1].choose(grapheme, look, previous)
}
