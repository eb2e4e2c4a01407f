import { BREAK } from '../unicode/phrases.ts'
import { type Cell, type Paragraph, SOFT_HYPHEN } from './cells.ts'
import { isCursive } from './scripts.ts'
import { type ShapedLine, type ShapedRun, type Shaping, shapeLine, shapeRuns } from './shape.ts'

/** The size at which text is set, in pixels. */
export interface Scale {
  em: number
  letterSpacing: number
}

export interface Line {
  text: string
  shaped: ShapedLine
  rtl: boolean
  /** From the line's start to its leftmost and rightmost ink or advance, in pixels. */
  left: number
  right: number
  endsParagraph: boolean
  /** How good its end is: one of `BREAK`. */
  breakAfter: number
}

/** The cells that end a shortened line and a line broken at a soft hyphen. */
export interface Endings {
  ellipsis: Cell[]
  hyphen: Cell[]
}

const ENDINGS = ['', 'ellipsis', 'hyphen']

const isSpace = ({ text }: Cell): boolean => text === ' ' || text === '\u3000'
const followsPoorBreak = ({ breakBefore }: Cell): boolean => breakBefore > BREAK.none && breakBefore < BREAK.best
const textOf = ({ text }: Cell): string => text
/** Absorbs rounding in sums of advances. */
const SLACK = 1e-6
/** In ems. A longer phrase has no claim to the room that would keep it whole. */
const LONG_PHRASE = 8

function extentOf({ glyphs, advance, gaps }: ShapedLine, { em, letterSpacing }: Scale): Pick<Line, 'left' | 'right'> {
  let left = 0
  let right = Math.max(0, advance * em + gaps * letterSpacing)
  for (const { x, gaps: before, bounds } of glyphs) {
    if (!bounds) continue
    left = Math.min(left, (x + bounds.left) * em + before * letterSpacing)
    right = Math.max(right, (x + bounds.right) * em + before * letterSpacing)
  }
  return { left, right }
}

const fits = (line: Line, width: number): boolean => line.right - line.left <= width + SLACK

/** Breaks one paragraph into lines. Shaping does not depend on size, so it is kept from one size to the next. */
export class Wrapper {
  readonly cells: Cell[]
  readonly runs: ShapedRun[]
  /** All of it as one line. */
  readonly whole: ShapedLine
  /** Some of its breaks are better than others. */
  readonly hasPhrases: boolean
  readonly #rtl: boolean
  readonly #shaping: Shaping
  readonly #endings: Endings
  readonly #shaped = new Map<number, Pick<Line, 'text' | 'shaped'>>()

  constructor({ cells, rtl }: Paragraph, shaping: Shaping, endings: Endings) {
    this.cells = cells
    this.#rtl = rtl
    this.#shaping = shaping
    this.#endings = endings
    this.hasPhrases = cells.some(followsPoorBreak)
    this.runs = shapeRuns(cells, shaping)
    this.whole = shapeLine(cells, shaping, this.runs, 0, cells.length)
  }

  #shape(from: number, to: number, ending: keyof Endings | ''): Pick<Line, 'text' | 'shaped'> {
    const { cells, runs, whole } = this
    const { color, scale } = cells[to - 1]?.look ?? {}
    const look = (color ?? scale) ? { color, scale } : undefined
    const extra = ending ? this.#endings[ending].map((cell) => ({ ...cell, look, level: Number(this.#rtl) })) : []
    const own = cells.slice(from, to).concat(extra)
    const isWhole = to - from === cells.length && !ending
    return {
      text: own.map(textOf).join(''),
      shaped: isWhole ? whole : shapeLine(own, this.#shaping, runs, from, to),
    }
  }

  #line(from: number, to: number, ending: keyof Endings | '', scale: Scale, isLast: boolean, breakAfter: number): Line {
    const key = (from * (this.cells.length + 1) + to) * ENDINGS.length + ENDINGS.indexOf(ending)
    const known = this.#shaped.get(key) ?? this.#shape(from, to, ending)
    this.#shaped.set(key, known)
    const { text, shaped } = known
    const { left, right } = extentOf(shaped, scale)
    return { text, shaped, rtl: this.#rtl, left, right, endsParagraph: isLast, breakAfter }
  }

  #withoutTrailingSpaces(from: number, to: number): number {
    while (to > from && isSpace(this.cells[to - 1])) to--
    return to
  }

  /** How far the paragraph's own advances reach. The line is shaped again to be sure. */
  #reach(from: number, width: number, { em, letterSpacing }: Scale): number {
    const { cells } = this
    let used = -letterSpacing
    for (let at = from; at < cells.length; at++) {
      const advance = this.whole.advances[at]
      used += advance * em + (advance > 0 && !isCursive(cells[at]) ? letterSpacing : 0)
      if (used > width + SLACK && !isSpace(cells[at])) return at
    }
    return cells.length
  }

  #widestBetween(rank: number, { em, letterSpacing }: Scale): number {
    let [longest, current] = [0, 0]
    for (const [at, cell] of this.cells.entries()) {
      if (cell.breakBefore >= rank) current = 0
      current += this.whole.advances[at] * em + Math.max(0, letterSpacing)
      if (!isSpace(cell)) longest = Math.max(longest, current)
    }
    return longest
  }

  /** The width of the widest word or phrase, with a little to spare for ink beyond its advances. */
  longestWord(scale: Scale): number {
    const phrase = this.hasPhrases ? Math.min(LONG_PHRASE * scale.em, this.#widestBetween(BREAK.best, scale)) : 0
    return Math.max(phrase, this.#widestBetween(BREAK.character, scale)) + scale.em / 10
  }

  /** The longest line that starts at `from` and ends at a break of the rank `wanted`, or else at the next best. */
  next(from: number, width: number, scale: Scale, wanted: number): { line: Line; end: number } {
    const { cells } = this
    const reach = this.#reach(from, width, scale)
    const last = this.#shaping.keepsTrailingSpaces ? reach : this.#withoutTrailingSpaces(from, reach)
    const rest = reach === cells.length ? this.#line(from, last, '', scale, true, BREAK.best) : undefined
    if (rest && fits(rest, width)) return { line: rest, end: reach }

    for (let rank = wanted; rank >= BREAK.none; rank--)
      for (let end = reach; end > from; end--) {
        const endsParagraph = end === cells.length
        const breakAfter = endsParagraph ? BREAK.best : cells[end].breakBefore
        if (breakAfter < rank || (!endsParagraph && !cells[end].text)) continue
        const ending = !endsParagraph && cells[end - 1].text === SOFT_HYPHEN ? 'hyphen' : ''
        const line = this.#line(from, this.#withoutTrailingSpaces(from, end), ending, scale, endsParagraph, breakAfter)
        if (fits(line, width)) return { line, end }
      }

    // Not even one grapheme fits. It gets the line all the same, and the caller shrinks the text.
    let end = from + 1
    while (end < cells.length && (!cells[end].text || isSpace(cells[end]))) end++
    const to = Math.max(from + 1, this.#withoutTrailingSpaces(from, end))
    return { line: this.#line(from, to, '', scale, end === cells.length, BREAK.none), end }
  }

  /** The line that starts at `from`, ended by an ellipsis: after a word if that wastes little, else after a grapheme. */
  shortened(from: number, width: number, scale: Scale): Line {
    const { cells } = this
    const make = (end: number): Line =>
      this.#line(from, this.#withoutTrailingSpaces(from, end), 'ellipsis', scale, true, BREAK.best)
    let end = this.#reach(from, width, scale)
    while (end > from && !((end === cells.length || cells[end].text) && fits(make(end), width))) end--
    const endsWord = (at: number): boolean =>
      at === cells.length || cells[at].breakBefore >= BREAK.word || isSpace(cells[at])
    let wordEnd = end
    while (wordEnd > from && !endsWord(wordEnd)) wordEnd--
    const atWord = make(wordEnd)
    return wordEnd - from >= (end - from) * 0.6 && fits(atWord, width) ? atWord : make(end)
  }
}

export interface Wrapped {
  lines: Line[]
  isShortened: boolean
}

/** Fills at most `maxLines` lines, at breaks of `rank` if it can. If text is left over, `shortened` makes the last anew. */
export function fillLines(
  paragraphs: Wrapper[],
  width: number,
  maxLines: number,
  scale: Scale,
  rank: number,
): { lines: Line[]; shortened?: () => Line } {
  const lines: Line[] = []
  const lastWithInk = paragraphs.findLastIndex(({ whole }) => whole.glyphs.some(({ bounds }) => bounds))
  for (const [index, paragraph] of paragraphs.entries()) {
    let from = 0
    do {
      const { line, end } = paragraph.next(from, width, scale, rank)
      lines.push(line)
      if (lines.length >= maxLines) {
        const isShortened = index < lastWithInk || end < paragraph.cells.length
        return { lines, shortened: isShortened ? () => paragraph.shortened(from, width, scale) : undefined }
      }
      from = end
    } while (from < paragraph.cells.length)
  }
  return { lines }
}
