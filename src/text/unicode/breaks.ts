import { wordStarts } from './word-list.ts'

/** Scripts that write no spaces between words, where UAX #14 leaves the breaks to a dictionary. */
const UNSPACED = /\p{sc=Thai}{2,}|\p{sc=Myanmar}{2,}|(?<khmer>\p{sc=Khmer}{2,})|(?<lao>\p{sc=Lao}{2,})/gu
/** Punctuation, and marks of repetition and abbreviation, belong to the word before them. */
const STARTS_WORD = /^(?![\u0e2f\u0eaf])[\p{Lo}\p{Nd}]/u

const SIGN = String.raw`[-+*/\\<>=!?&|%#^~.:±\p{Sc}]`
/** Places where UAX #14 would break what a reader takes for one word. Each is matched at the break. */
const INSIDE_TERM = new RegExp(
  [
    // C++, ->, !=, $5-$10
    `(?<=${SIGN})${SIGN}`,
    // --force, !important, ~/bin
    String.raw`(?<=(?:^|[\s(])${SIGN}{1,3})\w`,
    // $9/month, 9€/month
    String.raw`(?<=(?:\p{Sc}[\d.,]{1,12}|\d ?\p{Sc})/)\p{L}`,
    // I/O, CI/CD, km/h
    String.raw`(?<=(?<![\w./])[A-Za-z]{1,3}/)[A-Za-z]{1,3}(?![\w/])`,
    // 10–20, $5–$10. Unescaped, the dash would have V8 keep the whole bundle at two bytes a character.
    String.raw`(?<=[\d\p{Sc}]\u2013)\p{Sc}?\d`,
  ].join('|'),
  'uy',
)

/** Latin words and numbers, of which each may end in a stop. Such a text breaks after its spaces and nowhere else. */
const PLAIN_WORDS = /^(?:[\dA-Za-zÀ-ÖØ-öø-ɏ]+(?:['’][a-z]+)?[,.:;!?]?(?: |$))+$/

let words: Intl.Segmenter | undefined
/** Its tables are unpacked as it loads, and plain words do without them. */
let uax14: typeof import('linebreak') | undefined

/** The words of a text by ICU's dictionaries, which are chosen by script whatever the locale. */
export function dictionaryWords(text: string): Intl.Segments {
  words ??= new Intl.Segmenter('th', { granularity: 'word' })
  return words.segment(text)
}

async function wordStartsIn({ 0: run, groups }: RegExpExecArray): Promise<number[]> {
  if (groups?.khmer || groups?.lao) return wordStarts(run, groups.khmer ? 'khmer' : 'lao')
  return Array.from(dictionaryWords(run), ({ index }) => index)
}

function isInsideTerm(text: string, offset: number): boolean {
  if (text[offset - 1] === ' ') return false
  INSIDE_TERM.lastIndex = offset
  return INSIDE_TERM.test(text)
}

function afterSpaces(text: string): Set<number> {
  const offsets = new Set<number>()
  for (let at = text.indexOf(' '); at >= 0; at = text.indexOf(' ', at + 1)) offsets.add(at + 1)
  return offsets.add(text.length)
}

/** Offsets in a paragraph at which a new line may start. */
export async function breakOpportunities(text: string): Promise<Set<number>> {
  if (PLAIN_WORDS.test(text)) return afterSpaces(text)
  const offsets = new Set<number>()
  uax14 ??= await import('linebreak')
  const breaker = new uax14.LineBreaker(text)
  for (let found = breaker.nextBreak(); found; found = breaker.nextBreak())
    if (!isInsideTerm(text, found.position)) offsets.add(found.position)
  for (const run of text.matchAll(UNSPACED))
    for (const index of await wordStartsIn(run))
      if (index > 0 && STARTS_WORD.test(run[0][index])) offsets.add(run.index + index)
  return offsets
}
