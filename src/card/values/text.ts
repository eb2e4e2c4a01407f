// A text with `$(name)` or `$(expression)` in it.
import * as v from 'valibot'
import type { Piece } from '../../ops/build/markup.ts'
import { lookup } from '../../spelling.ts'
import type { Cursor } from '../compile/cursor.ts'
import { FILTERS } from '../format/filters.ts'
import { compilePlaceholder, type MarkedPiece } from '../format/placeholder.ts'
import { type Compiled, combine, resolve, type ValueType } from './type.ts'

/** How other template languages name a variable. In a colour of markup, `[words]($name)`, it is ours too. */
const FOREIGN_VARIABLE = /(?<!\]\()\$\{?([a-z]\w*)\}?|\{\{\s*([a-z]\w*)\s*\}\}/gi

/** The text between the brackets that open at `start`. */
function bracketed(text: string, start: number): string | undefined {
  let depth = 0
  for (const { 0: token, index } of text.slice(start).matchAll(/'[^']*'|"[^"]*"|[()]/g)) {
    depth += Number(token === '(') - Number(token === ')')
    if (depth === 0) return text.slice(start + 1, start + index)
  }
  return undefined
}

/** The names that a text draws as `$(name)` or `$(name | filter)`. */
export function drawnNames(text: string): string[] {
  return [...text.matchAll(/(?<!\\)\$\(([a-z]\w*)\s*(?:\)|\|\s*(\w+))/gi)].flatMap(([, name, filter]) =>
    filter && !lookup(FILTERS, filter) ? [] : name,
  )
}

function literal(text: string, cursor: Cursor): Piece[] {
  for (const [typed, bare, braced] of text.matchAll(FOREIGN_VARIABLE))
    if (cursor.variables.includes(bare ?? braced))
      cursor.fail('in a text, a variable has round brackets', { typed, suggestion: `$(${bare ?? braced})` })
  return [{ text, isValue: false }]
}

export function compileText(text: string, cursor: Cursor): Compiled<MarkedPiece[]> {
  const parts: Compiled<MarkedPiece[]>[] = []
  let [plain, done] = ['', 0]
  for (const { 0: opening, index } of text.matchAll(/\\?\$\(/g)) {
    const source = index < done ? undefined : bracketed(text, index + opening.length - 1)
    if (source === undefined) continue
    const isEscaped = opening.startsWith('\\')
    const value = isEscaped ? undefined : compilePlaceholder(source, cursor)
    if (!isEscaped && !value) continue
    plain += text.slice(done, index)
    done = index + opening.length + source.length + 1
    if (isEscaped) plain += `$(${source})`
    else {
      parts.push(literal(plain, cursor), value)
      plain = ''
    }
  }
  return combine([...parts, literal(plain + text.slice(done), cursor)], (pieces) =>
    pieces.flatMap((each) => each ?? []),
  )
}

export const text: ValueType<string, Piece[]> = {
  schema: v.string(),
  expected: 'text, in which $(name) stands for a variable',
  control: 'text',
  compile: compileText,
}

/** A code of half an address would scan, and lead to the wrong page. */
export const qrText: ValueType<string, Piece[]> = {
  ...text,
  compile(typed, cursor) {
    const compiled = compileText(typed, cursor)
    return (context) => {
      const pieces = resolve(compiled, context)
      if (pieces?.some(({ isCut }) => isCut)) cursor.refuse(typed, { expected: 'a value within its maxLength' })
      return pieces
    }
  },
}
