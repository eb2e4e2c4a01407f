import { LRUCache } from 'lru-cache'
import type { Fill } from '../../ops/ops.ts'
import { NUMBER, textOf } from '../../ops/scope.ts'
import { readVariable } from '../../url/values/expression.ts'
import * as url from '../../url/values/readers.ts'
import { parseGradients } from '../css/gradient.ts'
import { type Fail, parseAnyColor } from '../css/syntax.ts'
import { type KeyReader, word } from './type.ts'

const COLORS = 'a CSS colour, contrast:<colour> or mix:<colour>:<colour>:<per cent>'
const FILLS = `${COLORS}; a CSS gradient, or gradient:<degrees>:<colour>:<colour>`

/** A variable inside CSS is put in as the number or the colour that it is, and never as text. */
export function withValues(css: string, reader: KeyReader): string {
  return css.replace(/\$\(([\w.]+)\)|\$([a-z]\w*(?:\.[a-z]\w*)?)/gi, (_, bracketed?: string, bare?: string) => {
    const variable = readVariable(reader.scope, bracketed ?? bare ?? '', reader.parameter)
    const value = variable.kind === 'late' ? reader.fail() : textOf(variable)
    const isNumber = NUMBER.test(value) && !/^\d{6}$|^\d{8}$/.test(value)
    return isNumber ? value : (parseAnyColor(value) ?? reader.fail())
  })
}

/** Parsing CSS would take as long as the rest of a card's compilation, and each request brings the same. */
const parsed = new LRUCache<string, object>({ maxSize: 50_000, sizeCalculation: (_, css) => css.length + 100 })

export function readCss<T extends object>(parse: (css: string, fail: Fail) => T, text: string, reader: KeyReader): T {
  const css = withValues(text, reader)
  const key = `${parse.name} ${css}`
  const value = parsed.get(key) ?? parse(css, (expected) => reader.fail({ expected }))
  parsed.set(key, value)
  return value as T
}

/** The text with each CSS function worked out, which leaves what a URL can say. */
function withoutCss(text: string, reader: KeyReader): string {
  const [first, ...others] = url.pieces(text)
  const colors = others.slice(first === 'gradient' ? 1 : 0, first === 'mix' ? 2 : undefined)
  // These are judged first, so that a slip after a variable is found without that variable's value.
  if (first !== 'auto' && colors.some((piece) => !piece.includes('$') && !parseAnyColor(piece))) reader.fail()
  const plain = [first, ...others].map((piece) =>
    piece.includes('(') ? (parseAnyColor(withValues(piece, reader)) ?? reader.fail()) : piece.trim(),
  )
  return plain.join(':')
}

function orGradients<Out>(read: (text: string, reader: KeyReader) => Out) {
  return (text: string, reader: KeyReader): Out | Fill =>
    /-gradient\(/i.test(text) ? readCss(parseGradients, text, reader) : read(withoutCss(text, reader), reader)
}

export const color = word(COLORS, (text, reader) => url.color(withoutCss(text, reader), reader), { control: 'color' })
export const fill = word(FILLS, orGradients(url.fill), { control: 'fill' })
export const background = word(`${FILLS}; or auto beside a crop that pads`, orGradients(url.background), {
  control: 'fill',
})
