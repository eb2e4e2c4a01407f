import type { TextStyle } from '../../ops/ops.ts'
import { BREAK } from '../unicode/phrases.ts'
import { largest } from './largest.ts'
import type { Frame, Placed } from './place.ts'
import { splitsWords, type Typesetter, worstBreak } from './typesetter.ts'
import type { Line, Wrapped } from './wrap.ts'

export interface TextBox extends Frame {
  /** Infinity where the text may grow. */
  width: number
  height: number
  /** Choose the size to fit the box. */
  fit: boolean
  /** It has padding, and is to look as it would in a stack. */
  isPadded?: boolean
}

export interface Fitted extends Placed {
  size: number
  lines: string[]
  isShortened: boolean
}

const DEFAULT_MIN_SIZE = 12

/** The smallest size that fitting may choose. */
export function minSizeOf({ size, minSize = DEFAULT_MIN_SIZE }: TextStyle): number {
  return Math.min(size, minSize)
}

/** The share of its size that fitted text keeps at the least when it shrinks to keep a phrase whole. */
const LEAST_FOR_A_PHRASE = 0.6

/**
 * The size, from `fitting` down, that gives the best breaks without making the text small. `worstAt` gives the rank of
 * the worst break at a size.
 */
export function sizeForPhrases(fitting: number, floor: number, worstAt: (size: number) => number): number {
  const least = Math.max(floor, fitting * LEAST_FOR_A_PHRASE)
  for (const rank of [BREAK.best, BREAK.unmarked, BREAK.word]) {
    const size = largest(least, fitting, (candidate) => worstAt(candidate) >= rank)
    if (size !== undefined) return size
  }
  return fitting
}

/** Sets text in its box so that no ink leaves it. */
export function fitText(typesetter: Typesetter, box: TextBox): Fitted {
  const { style, margin, untrimmed } = box
  const width = Math.max(1, box.width - 2 * margin)
  const placeAt = (size: number, lines: Line[]): Placed =>
    typesetter.place(size, lines, { style, width, margin, untrimmed })
  const inside = (placed: Placed): boolean => placed.width <= box.width && placed.height <= box.height

  const setAt = (size: number, method: 'wrap' | 'wrapTightly' = 'wrapTightly'): Wrapped & { placed: Placed } => {
    let maxLines = typesetter.linesIn(box.height - 2 * margin, size)
    for (;;) {
      const wrapped = typesetter[method](size, width, maxLines)
      const placed = placeAt(size, wrapped.lines)
      // Accents and descenders can reach beyond the line boxes.
      const excess = placed.height - box.height
      if (excess <= 0 || wrapped.lines.length === 1) return { placed, ...wrapped }
      maxLines = Math.max(1, wrapped.lines.length - Math.ceil(excess / typesetter.leadingAt(size).pitch))
    }
  }

  let size = style.size
  if (box.fit) {
    const floor = minSizeOf(style)
    const holdsAll = (mayBreakWords: boolean) => (candidate: number) => {
      const set = setAt(candidate, 'wrap')
      return !set.isShortened && inside(set.placed) && (mayBreakWords || !splitsWords(set))
    }
    size = largest(floor, size, holdsAll(false)) ?? largest(floor, size, holdsAll(true)) ?? floor
    const worstAt = (candidate: number): number => {
      const set = setAt(candidate, 'wrap')
      return set.isShortened ? BREAK.none : worstBreak(set)
    }
    if (typesetter.hasPhrases) size = sizeForPhrases(size, floor, worstAt)
  }
  let set = setAt(size)
  if (!inside(set.placed)) {
    // The box is smaller than one line or one grapheme.
    size = largest(1, size, (candidate) => inside(setAt(candidate).placed)) ?? 1
    set = setAt(size)
  }

  const balanced = typesetter.balance(size, width, set)
  if (balanced !== set) {
    const placed = placeAt(size, balanced.lines)
    if (inside(placed)) set = { placed, ...balanced }
  }

  const { placed, lines, isShortened } = set
  return {
    size,
    lines: lines.map((line) => line.text),
    isShortened,
    ...placed,
    width: Math.min(placed.width, box.width),
    height: Math.min(placed.height, box.height),
  }
}
