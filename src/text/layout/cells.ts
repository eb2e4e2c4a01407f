import type { Warn } from '../../errors.ts'
import { paragraphDirections } from '../../ops/direction.ts'
import type { Settled, Span, SpanLook, TextStyle } from '../../ops/ops.ts'
import type { Font, Look } from '../fonts/font.ts'
import type { Choice, FontChain } from '../fonts/library.ts'
import { missingGlyphWarning } from '../fonts/missing-glyphs.ts'
import { embeddingLevels } from '../unicode/direction.ts'
import { graphemes, neededCodePoints, VOWEL_SEPARATOR } from '../unicode/graphemes.ts'
import { BREAK, type Breaks } from '../unicode/phrases.ts'
import { scriptsOf } from './scripts.ts'

/** One grapheme with everything that decides how it is drawn. */
export interface Cell {
  text: string
  /** What is shaped: empty for an invisible grapheme. */
  drawn: string
  /** The weight and slant that its font is chosen for. */
  wanted: Look
  font: Font
  isFallback: boolean
  /** That of its span, if that differs from the text's. All the cells of a span have the same object. */
  look?: SpanLook
  /** Room before and after it, in ems, at the ends of a span with a background. */
  padding?: [before: number, after: number]
  level: number
  script: number
  /** How good a start of a line it is: one of `BREAK`. */
  breakBefore: number
}

export interface Paragraph {
  cells: Cell[]
  rtl: boolean
}

export const SOFT_HYPHEN = '\u00ad'

function clean(text: string): string {
  return text
    .toWellFormed()
    .replace(/\r\n?|[\v\f\u0085\u2028\u2029]/g, '\n')
    .replaceAll('\t', ' ')
    .replace(/[^\P{Cc}\n]/gu, '')
}

interface Part {
  text: string
  look?: SpanLook
}

/** The fonts that a span is set in. */
export type ChainFor = (look: SpanLook | undefined) => FontChain

function ownLook({ text, ...look }: Settled<Span>): SpanLook | undefined {
  for (const key in look) if (look[key as keyof SpanLook] !== undefined) return look
  return undefined
}

function splitParagraphs(spans: Settled<Span>[]): Part[][] {
  const paragraphs: Part[][] = [[]]
  for (const span of spans) {
    const look = ownLook(span)
    clean(String(span.text))
      .split('\n')
      .forEach((text, at) => {
        if (at > 0) paragraphs.push([])
        paragraphs[paragraphs.length - 1].push({ text, look })
      })
  }
  return paragraphs
}

function toDraw(grapheme: string): string {
  if (grapheme.length === 1 && (grapheme < '\u00a0' || grapheme === VOWEL_SEPARATOR)) return grapheme
  // Composed forms are what subsetted fonts have.
  return neededCodePoints(grapheme).length > 0 ? grapheme.normalize('NFC') : ''
}

function lookOf({ look: { bold, italic, weight } = {} }: Part, style: TextStyle): Look {
  return {
    weight: weight ?? (bold ? Math.min(900, Math.max(700, style.weight + 200)) : style.weight),
    italic: italic ?? style.italic,
  }
}

function padHighlights(cells: Cell[]): void {
  for (const [at, cell] of cells.entries()) {
    const { look } = cell
    const atEdge = (neighbour: Cell | undefined): number =>
      neighbour?.look === look ? 0 : (look?.highlight?.padding[1] ?? 0)
    if (look?.highlight) cell.padding = [atEdge(cells[at - 1]), atEdge(cells[at + 1])]
  }
}

/** They have the main font until `withFonts` gives each its own. */
function toCells(
  parts: Part[],
  units: string[],
  levels: ArrayLike<number>,
  breaks: Breaks,
  style: TextStyle,
  font: Font,
): Cell[] {
  const partLooks = parts.map((part) => lookOf(part, style))
  let offset = 0
  let partAt = -1
  let partEnd = 0
  const scripts = scriptsOf(units)
  const cells: Cell[] = []
  for (let at = 0; at < units.length; at++) {
    const unit = units[at]
    while (offset >= partEnd) partEnd += parts[++partAt].text.length
    const breakBefore = breaks.get(offset) ?? BREAK.none
    offset += unit.length
    const { look } = parts[partAt]
    // An icon is shaped as a space, whose width is then replaced.
    const drawn = look?.icon ? ' ' : toDraw(unit)
    cells.push({
      text: unit,
      drawn,
      wanted: partLooks[partAt],
      font,
      isFallback: false,
      look,
      level: levels[at],
      script: scripts[at],
      breakBefore,
    })
  }
  if (parts.some(({ look }) => look?.highlight)) padHighlights(cells)
  return cells
}

/** No one font may have a letter and all its marks, or every part of an unknown emoji sequence. */
async function inPieces(whole: Cell, box: Choice, chain: FontChain, missing: Set<number>): Promise<Cell[]> {
  const pieces = [...whole.drawn].filter((piece) => toDraw(piece))
  const cells: Cell[] = []
  for (const drawn of pieces) {
    const { font, isFallback, isMissing } = pieces.length > 1 ? await chain.choose(drawn, whole.wanted, undefined) : box
    if (isMissing) missing.add(drawn.codePointAt(0) as number)
    const rest = cells.length > 0 ? { text: '', breakBefore: BREAK.none } : {}
    cells.push({ ...whole, drawn, font, isFallback, ...rest })
  }
  return cells
}

async function withFonts(drafted: Cell[], chainFor: ChainFor, missing: Set<number>): Promise<Cell[]> {
  const cells: Cell[] = []
  let previous: Choice | undefined
  for (let at = 0; at < drafted.length; at++) {
    const cell = drafted[at]
    const chain = chainFor(cell.look)
    if (at > 0 && chain !== chainFor(drafted[at - 1].look)) previous = undefined
    const pending = cell.drawn
      ? chain.choose(cell.drawn, cell.wanted, previous)
      : (previous ?? chain.choose(' ', cell.wanted, undefined))
    previous = pending instanceof Promise ? await pending : pending
    cell.font = previous.font
    cell.isFallback = previous.isFallback
    if (previous.isMissing && cell.drawn) cells.push(...(await inPieces(cell, previous, chain, missing)))
    else cells.push(cell)
  }
  return cells
}

/** Splits styled text into paragraphs of cells, opening the fonts that they need. */
export async function toParagraphs(
  spans: Settled<Span>[],
  style: TextStyle,
  chainFor: ChainFor,
  warn: Warn,
  findBreaks: (paragraph: string) => Promise<Breaks>,
): Promise<Paragraph[]> {
  const chain = chainFor(undefined)
  const missing = new Set<number>()
  const paragraphs: Paragraph[] = []
  const split = splitParagraphs(spans)
  const texts = split.map((parts) => parts.map((part) => part.text).join(''))
  const directions = paragraphDirections(texts, style.lang)
  for (const [at, parts] of split.entries()) {
    const [text, rtl] = [texts[at], directions[at]]
    const units = graphemes(text)
    const draft = toCells(parts, units, embeddingLevels(units, text, rtl), await findBreaks(text), style, chain.primary)
    paragraphs.push({ cells: await withFonts(draft, chainFor, missing), rtl })
  }
  if (missing.size > 0) warn(missingGlyphWarning([...missing]))
  return paragraphs
}
