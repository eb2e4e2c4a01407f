// Between a value in the card and the text of its field.
import { clockwise, lengthsIn, type Measure } from '../../../../card/values/numbers.ts'
import { defined } from '../../../../defined.ts'
import { splitList } from '../../../../ops/list.ts'

/** A number where that keeps what was typed: 1.0 is a multiple, and stays a string. */
export const numberOrWord = (word: string): Measure => (String(Number(word)) === word ? Number(word) : word)

export const wordsIn = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean)

/** While the YAML is half typed, a value may be of any type. */
export const shown = (value: unknown, between = ' '): string => [value ?? ''].flat().join(between)

/** Several lengths are a list. Words with a sign between them are one expression. */
export function measureFrom(text: string): Measure | Measure[] | undefined {
  const words = wordsIn(text)
  if (words.length === 0) return undefined
  const isList = words.length > 1 && words.every((word) => /^(-?[\d.]+|\$\w+|max|auto)$/.test(word))
  return isList ? words.map(numberOrWord) : numberOrWord(text.trim())
}

/** Entries, or the variable that has them. */
export function listFrom(text: string): string | Measure[] | undefined {
  if (text.includes('$')) return text
  return text.trim() ? splitList(text).map(numberOrWord) : undefined
}

export function fourSides(value: unknown): Measure[] {
  return clockwise(lengthsIn((value ?? 0) as Measure).map((side) => numberOrWord(String(side))))
}

/** As few as say the same, as in CSS. */
export function fewestSides([top, right, bottom, left]: Measure[]): Measure | Measure[] {
  if (left !== right) return [top, right, bottom, left]
  if (bottom !== top) return [top, right, bottom]
  return right === top ? top : [top, right]
}

/** A record with one key changed. Undefined once it has none. */
export function withKey(record: object, key: string, value: unknown): Record<string, unknown> | undefined {
  const changed = defined({ ...record, [key]: value })
  return Object.keys(changed).length > 0 ? changed : undefined
}
