import type { Font, ShapedGlyph } from '../../text/fonts/font.ts'
import type { Choice } from '../../text/fonts/library.ts'
import { missingGlyphWarning } from '../../text/fonts/missing-glyphs.ts'
import { scriptsOf } from '../../text/layout/scripts.ts'
import { embeddingLevels, visualOrder } from '../../text/unicode/direction.ts'
import { hanLanguage } from '../../text/unicode/language.ts'
import { pixels } from '../css/length.ts'
import type { Character, Span } from './characters.ts'
import { chooseFont, lookOf, type SvgFontChooser } from './fonts.ts'

const SMALL_CAPS = 0.7

/** The glyphs of one character, or of several that join. `x` and `y` are its origin on the baseline. */
export interface Cluster {
  index: number
  character: Character
  font: Font
  size: number
  glyphs: ShapedGlyph[]
  advance: number
  stretch: number
  x: number
  y: number
}

interface Run {
  from: number
  to: number
  level: number
  script: number
  font: Font
  size: number
  span: Span
}

const isRtl = ({ place }: Span): boolean => place.style.inherited.direction === 'rtl'

const spacing = ({ place: { style } }: Span, name: string): number =>
  pixels(style.inherited[name], style.metrics, style.metrics.em) ?? 0

/** A chunk starts at each absolute position, and is anchored by itself. */
function startsChunk(characters: Character[], at: number): boolean {
  const { x, y, span } = characters[at]
  return at === 0 || x !== undefined || y !== undefined || span.path !== characters[at - 1].span.path
}

async function toChunks(characters: Character[], chooser: SvgFontChooser): Promise<Run[][]> {
  const texts = characters.map(({ text }) => text)
  const han = hanLanguage(texts.join(''), undefined)
  const levels = embeddingLevels(texts, texts.join(''), isRtl(characters[0].span))
  const scripts = scriptsOf(texts)
  const chunks: Run[][] = []
  const missing: number[] = []
  let choice: Choice | undefined
  for (const [at, character] of characters.entries()) {
    const { span } = character
    const { style } = span.place
    const isSmall = /small-caps/.test(style.inherited['font-variant'] ?? '') && /\p{Ll}/u.test(character.text)
    character.text = (isSmall ? character.text.toUpperCase() : character.text).normalize('NFC')
    choice = await chooseFont(await chooser.chains(style, han), character.text, lookOf(style), choice)
    if (choice.isMissing) missing.push(character.text.codePointAt(0) ?? 0)
    if (startsChunk(characters, at)) chunks.push([])
    const runs = chunks[chunks.length - 1]
    const last = runs.at(-1)
    const run = {
      level: levels[at],
      script: scripts[at],
      font: choice.font,
      size: style.metrics.em * (isSmall ? SMALL_CAPS : 1),
      span,
    }
    if (last && Object.entries(run).every(([key, value]) => last[key as keyof Run] === value)) last.to++
    else runs.push({ ...run, from: at, to: at + 1 })
  }
  if (missing.length > 0) chooser.reading.note(`has text that cannot be drawn. ${missingGlyphWarning(missing)}`)
  return chunks
}

function shape({ from, to, level, font, size, span }: Run, characters: Character[]): Cluster[] {
  const own = characters.slice(from, to)
  const owners = own.flatMap(({ text }, at) => Array<number>(text.length).fill(from + at))
  const gap = spacing(span, 'letter-spacing')
  const options = { rtl: level % 2 === 1, lang: 'en', ligatures: gap === 0 }
  const clusters: Cluster[] = []
  for (const glyph of font.shape(own.map(({ text }) => text).join(''), options)) {
    const index = owners[glyph.cluster]
    const character = characters[index]
    const advance = gap + (character.text === ' ' ? spacing(span, 'word-spacing') : 0)
    if (clusters.at(-1)?.index !== index)
      clusters.push({ index, character, font, size, glyphs: [], advance, stretch: 1, x: 0, y: 0 })
    const cluster = clusters[clusters.length - 1]
    cluster.glyphs.push(glyph)
    cluster.advance += glyph.advance * size
  }
  return clusters
}

function fitTextLength({ element, place, from, to }: Span, all: Cluster[]): void {
  const wanted = pixels(element.attribs.textLength, place.style.metrics, place.viewport.width)
  if (!wanted || wanted < 0) return
  const clusters = all.filter(({ index }) => index >= from && index < to)
  const length = clusters.reduce((sum, { advance }) => sum + advance, 0)
  if (length <= 0) return
  if (element.attribs.lengthAdjust === 'spacingAndGlyphs')
    for (const cluster of clusters)
      Object.assign(cluster, { stretch: wanted / length, advance: (cluster.advance * wanted) / length })
  else for (const cluster of clusters.slice(0, -1)) cluster.advance += (wanted - length) / (clusters.length - 1)
}

/** How far below the text's position its alphabetic baseline lies, in ems. */
function baselineDrop(baseline: string, font: Font): number {
  if (/before-edge|text-top/.test(baseline)) return font.ascent
  if (/after-edge|text-bottom|ideographic/.test(baseline)) return -font.descent
  if (baseline === 'central') return (font.ascent - font.descent) / 2
  if (baseline === 'hanging') return 0.8 * font.ascent
  if (baseline === 'mathematical') return font.ascent / 2
  if (baseline !== 'middle') return 0
  const [letter] = font.has(0x78) ? font.shape('x', { rtl: false, lang: 'en', ligatures: false }) : []
  return -(letter?.bounds?.top ?? -0.5) / 2
}

/** Places a text's clusters on straight lines. Those of a `<textPath>` start from the origin. */
export async function layOutText(characters: Character[], spans: Span[], chooser: SvgFontChooser): Promise<Cluster[]> {
  const runs = await toChunks(characters, chooser)
  const chunks = runs.map((chunk) => visualOrder(chunk).flatMap((run) => shape(run, characters)))
  const all = chunks.flat()
  for (const span of spans) fitTextLength(span, all)
  let [x, y] = [0, 0]
  for (const [at, chunk] of chunks.entries()) {
    const { from } = runs[at][0]
    const first = characters[from]
    const startsPath = first.span.path !== undefined && first.span.path !== characters[from - 1]?.span.path
    x = first.x ?? (startsPath ? 0 : x)
    y = startsPath ? 0 : (first.y ?? y)
    const start = x + (first.dx ?? 0)
    for (const cluster of chunk) {
      const { dx = 0, dy = 0, span } = cluster.character
      y += dy
      cluster.x = x + dx
      cluster.y = y - span.shift + baselineDrop(span.baseline, cluster.font) * span.place.style.metrics.em
      x += dx + cluster.advance
    }
    const anchor = first.span.place.style.inherited['text-anchor']
    const share = anchor === 'middle' ? 0.5 : Number((anchor === 'end') !== isRtl(first.span))
    for (const cluster of chunk) cluster.x -= share * (x - start)
  }
  return all
}
