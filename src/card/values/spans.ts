// A text as a list of spans, and the `marks` that style its Markdown.
import * as v from 'valibot'
import { defined } from '../../defined.ts'
import type { Piece, PieceLook } from '../../ops/build/markup.ts'
import type { Icon } from '../../ops/ops.ts'
import type { MarkName } from '../../ops/scope.ts'
import type { Cursor } from '../compile/cursor.ts'
import type { MarkedPiece } from '../format/placeholder.ts'
import { condition } from './assignments.ts'
import { number, padding } from './numbers.ts'
import { fill } from './paint.ts'
import { compileText, text as plainText } from './text.ts'
import { type Compiled, record, resolve, type ValueType } from './type.ts'
import { font, icon, onOrOff, styleWords, weight } from './words.ts'

const LOOK = {
  color: fill,
  weight,
  italic: onOrOff,
  size: number(1, 4000),
  font,
  style: styleWords,
  background: fill,
  padding,
  radius: number(0, 4000),
}

const look = record({}, LOOK, (values) => values)
type Stated = typeof look extends ValueType<infer _In, infer Out> ? Out : never

export const marks = {
  ...record({}, { bold: look, italic: look, code: look, mark: look }, (values) => values),
  expected: "bold, italic, code and mark, each with a span's keys",
}
export type Marks = Partial<Record<MarkName, Stated>>

const span = record({}, { text: plainText, icon, filled: onOrOff, when: condition, ...LOOK }, (values) => values)
type TypedSpan = Parameters<typeof span.compile>[0]

export type StyledPiece = MarkedPiece & { stated?: Stated; icon?: Icon }

/** What stands in a text for an icon. */
const OBJECT = '\ufffc'

function compileSpan(typed: TypedSpan, cursor: Cursor): Compiled<StyledPiece[]> {
  if ((typed.text === undefined) === (typed.icon === undefined)) cursor.fail('a span has either a text or an icon')
  const compiled = span.compile(typed, cursor)
  return (context) => {
    const { text = [], icon: id, filled, when = true, ...stated } = resolve(compiled, context) ?? {}
    if (typeof when !== 'boolean')
      cursor.at('when').refuse(typed.when, { expected: "a test that does not need the picture's size" })
    if (!when) return []
    return id
      ? [{ text: OBJECT, isValue: true, stated, icon: { kind: 'icon', id, filled } }]
      : text.map((piece) => ({ ...piece, stated }))
  }
}

export const text: ValueType<string | (string | TypedSpan)[], StyledPiece[]> = {
  parts: span.parts,
  schema: v.union([v.string(), v.array(v.union([v.string(), span.schema]))]),
  expected: 'text, in which $(name) stands for a variable; or a list of spans',
  control: 'spans',
  compile(typed, cursor) {
    if (typeof typed === 'string') return compileText(typed, cursor)
    const parts = typed.map((each, at) =>
      typeof each === 'string' ? compileText(each, cursor.at(at)) : compileSpan(each, cursor.at(at)),
    )
    return (context) => parts.flatMap((part) => resolve(part, context) ?? [])
  },
}

const CODE_FONT = { family: 'JetBrains Mono', isPresets: true }
/** As a browser draws `<mark>`. A card's own `mark` replaces this, where its other marks add to what they mean. */
const USUAL_MARK: Stated = { background: '#ffe14dff', color: '#000000ff' }
/** Of a span's background, in multiples of the text's size. */
const [USUAL_PADDING, USUAL_RADIUS] = [0.12, 0.12]

function lookOf({ marks: names = [], stated = {}, icon }: StyledPiece, marks: Marks, size: number): PieceLook {
  const ofMarks = names.map((name) => defined(marks[name] ?? (name === 'mark' ? USUAL_MARK : {})))
  const own: Stated = Object.assign({}, defined(stated), ...ofMarks)
  const [down, across] = own.padding?.map((side) => Number(side) / size) ?? [0, USUAL_PADDING]
  const radius = own.radius === undefined ? USUAL_RADIUS : own.radius / size
  return defined({
    bold: names.includes('bold') || undefined,
    italic: names.includes('italic') || own.italic || own.style?.italic || undefined,
    color: own.color,
    weight: own.weight ?? own.style?.weight,
    font: own.font ?? (names.includes('code') ? CODE_FONT : undefined),
    scale: own.size && own.size / size,
    underline: own.style?.underline,
    strikethrough: own.style?.strikethrough,
    highlight:
      (own.background ?? own.padding) ? { fill: own.background, radius, padding: [down || 0, across || 0] } : undefined,
    icon,
  })
}

/** Gives each piece the look that its span and its marks have in a text of this size. */
export function styled(pieces: StyledPiece[], marks: Marks, size: number): Piece[] {
  return pieces.map((piece) =>
    piece.stated || piece.marks?.length
      ? { text: piece.text, isValue: piece.isValue, look: lookOf(piece, marks, size) }
      : piece,
  )
}
