import bidiModule from 'bidi-js'
import { lazy } from '../../lazy.ts'
import { RIGHT_TO_LEFT_BLOCKS } from '../../ops/direction.ts'

// The types describe an ES module, but Node loads a CommonJS one whose export is the factory itself.
const bidi = lazy(() => (bidiModule as unknown as typeof bidiModule.default)())

const RIGHT_TO_LEFT_CONTROL = /[\u200f\u202b\u202e\u2067]/

/** One UTF-16 unit of the same bidi class as the grapheme, as the algorithm's library reads units. */
function standIn(grapheme: string): string {
  if ((grapheme.codePointAt(0) as number) <= 0xffff) return grapheme[0]
  return RIGHT_TO_LEFT_BLOCKS.test(grapheme) ? '\u05d0' : /^\p{L}/u.test(grapheme) ? 'a' : '!'
}

/** The UAX #9 embedding level of each grapheme of a paragraph. Odd is right to left. */
export function embeddingLevels(graphemes: string[], text: string, rtl: boolean): ArrayLike<number> {
  if (!rtl && !RIGHT_TO_LEFT_BLOCKS.test(text) && !RIGHT_TO_LEFT_CONTROL.test(text))
    return new Uint8Array(graphemes.length)
  return bidi().getEmbeddingLevels(graphemes.map(standIn).join(''), rtl ? 'rtl' : 'ltr').levels
}

/** Puts one line's runs in left-to-right order (rule L2). */
export function visualOrder<T extends { level: number }>(runs: T[]): T[] {
  const ordered = [...runs]
  for (let level = Math.max(0, ...runs.map((run) => run.level)); level > 0; level--)
    for (let start = 0; start < ordered.length; start++) {
      let end = start
      while (end < ordered.length && ordered[end].level >= level) end++
      ordered.splice(start, end - start, ...ordered.slice(start, end).reverse())
      start = end
    }
  return ordered
}
