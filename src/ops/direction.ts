import { attempt } from '../attempt.ts'

/** The blocks that Unicode keeps for right-to-left scripts. */
export const RIGHT_TO_LEFT_BLOCKS = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u

const RIGHT_TO_LEFT_SCRIPTS = 'Arab Aran Hebr Syrc Syre Syrj Syrn Thaa Nkoo Adlm Rohg Mand Samr Mend Yezi Gara'.split(
  ' ',
)
/** Tags that leave the direction open: no language, or one that is widely written both ways. */
const EITHER_WAY = ['und', 'mul', 'az', 'ff', 'ha', 'ks', 'ku', 'man', 'ms', 'pa', 'sd']
const LEADING_MARK = /^\P{L}*?([\u200e\u200f\u061c])/u
const LETTER = /\p{L}/gu
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/gu
/** Roughly, where no spaces tell. */
const LETTERS_IN_A_WORD = 3

function byMark(text: string): boolean | undefined {
  const mark = LEADING_MARK.exec(text)?.[1]
  return mark === undefined ? undefined : mark !== '\u200e'
}

function byLanguage(tag: string | undefined): boolean | undefined {
  if (tag === undefined || EITHER_WAY.includes(tag)) return undefined
  // It throws if the subtags are in no valid order.
  const script = attempt(() => new Intl.Locale(tag).maximize().script)
  return script === undefined ? undefined : RIGHT_TO_LEFT_SCRIPTS.includes(script)
}

/** A word with any right-to-left letter counts as one of that kind: such languages put prefixes on Latin names. */
function byWords(text: string): boolean | undefined {
  if (!RIGHT_TO_LEFT_BLOCKS.test(text)) return text.search(LETTER) < 0 ? undefined : false
  let lead = 0
  let first: boolean | undefined
  for (const word of text.split(/\s+/)) {
    const letters = word.match(LETTER)?.join('')
    if (!letters) continue
    const isRtl = RIGHT_TO_LEFT_BLOCKS.test(letters)
    first ??= isRtl
    lead += (isRtl ? 1 : 0) - Math.max(isRtl ? 0 : 1, (letters.match(UNSPACED)?.length ?? 0) / LETTERS_IN_A_WORD)
  }
  // Arabic punctuation settles a tie, or else the first word does.
  return lead === 0 ? /[،؛؟]/.test(text) || first : lead > 0
}

/** The direction of a text, for drawing and mirroring alike: by a leading mark, its language, or most of its words. */
export function isRightToLeft(text: string, lang?: string): boolean {
  return byMark(text) ?? byLanguage(lang) ?? byWords(text) ?? false
}

/** The same for each paragraph. What is stated for the text holds for all; one without words follows the text. */
export function paragraphDirections(paragraphs: string[], lang?: string): boolean[] {
  const text = paragraphs.join('\n')
  const stated = byMark(text) ?? byLanguage(lang)
  const whole = stated ?? byWords(text) ?? false
  return paragraphs.map((paragraph) => byMark(paragraph) ?? stated ?? byWords(paragraph) ?? whole)
}
