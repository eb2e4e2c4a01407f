import * as v from 'valibot'
import { excerpt } from '../../errors.ts'
import type { NamedImage } from '../../ops/build/settings.ts'
import { BLENDS, EFFECTS, type EffectEntry } from '../../ops/effects.ts'
import { FLAGS, type Flags } from '../../ops/flags.ts'
import { entriesOf, joinList } from '../../ops/list.ts'
import { type AssetRef, COMPASS, NEIGHBOUR, type TextStyle } from '../../ops/ops.ts'
import { assetRef, isRemote, remoteRef } from '../../ops/refs.ts'
import { type Scope, textOf } from '../../ops/scope.ts'
import { readPath } from '../../ops/svg-path.ts'
import { lookup } from '../../spelling.ts'
import { readFormat } from '../../url/parameters.ts'
import { readEffect } from '../../url/values/effect.ts'
import { readFlags } from '../../url/values/flags.ts'
import { GRAVITIES, readGravity } from '../../url/values/gravity.ts'
import { oneOf, word as putIn } from '../../url/values/readers.ts'
import { readFamily, readStyleWords } from '../../url/values/text-style.ts'
import type { Cursor } from '../compile/cursor.ts'
import { compileExpression, variableBehind } from '../expression/expression.ts'
import { asLocale, asNumber, asSwitch } from '../format/readings.ts'
import { type Measure, MeasureSchema, number } from './numbers.ts'
import {
  type Compiled,
  type Control,
  combine,
  isChoiceOfWords,
  type KeyReader,
  resolve,
  scalar,
  type ValueType,
  word,
} from './type.ts'

/** A variable or an expression, in a key that otherwise takes one of a few words. */
type Dynamic = `${string}$${string}`

/** An editor marks such a string if it has no `$`. The key's type refuses it, with a suggestion. */
const DynamicSchema = v.pipe(v.string(), v.metadata({ pattern: '\\$' })) as v.GenericSchema<Dynamic>

const wordSchema = <W extends string>(words: readonly W[]): v.GenericSchema<W | Dynamic> =>
  v.union([v.picklist(words), DynamicSchema])

/** One of these words. `aliases` are CSS's for some of them. */
export function choice<const W extends string, const A extends string = never>(
  words: readonly W[],
  { aliases = {} as Record<A, W>, takesEmpty }: { aliases?: Record<A, W>; takesEmpty?: true } = {},
): ValueType<W | NoInfer<A> | Dynamic, W> {
  const read = (text: string, reader: KeyReader): W => lookup<W>(aliases, text) ?? oneOf(words, text, reader)
  const type = word(`one of ${words.join(', ')}`, read, { control: 'choice', options: words, takesEmpty })
  return { ...type, schema: wordSchema([...words, ...(Object.keys(aliases) as A[])]) }
}

const switchWord = word('true or false', (text, reader) => asSwitch(text) ?? reader.fail())

export const onOrOff: ValueType<boolean | Dynamic, true> = {
  schema: v.union([v.boolean(), DynamicSchema]),
  expected: 'true, false or a test',
  control: 'switch',
  compile(typed, cursor) {
    if (typeof typed === 'boolean') return typed || undefined
    const { test, variable } = compileExpression(typed, cursor, this.expected)
    // A variable alone is read as a word, so that `false` from a query is false.
    if (variable) return combine([switchWord.compile(typed, cursor)], ([isOn]) => isOn || undefined)
    return (context) => {
      const isOn = test(context)
      return typeof isOn === 'boolean'
        ? isOn || undefined
        : cursor.refuse(typed, { expected: "a test that does not need the picture's size" })
    }
  },
}

/** One word is a list of one. */
export function words<T, Out>(
  each: ValueType<string, T>,
  make: (values: T[]) => Out,
): ValueType<string | string[], Out> {
  return {
    ...each,
    schema: v.union([v.string(), v.array(v.string())]),
    control: 'words',
    compile(typed, cursor) {
      const parts = [typed].flat().map((text) => each.compile(text, cursor))
      return combine(parts, (values) => make(values.filter((value) => value !== undefined)))
    },
  }
}

const flag = word(`any of ${Object.keys(FLAGS).join(', ')}`, readFlags, { options: Object.keys(FLAGS) })
export const flags = words(flag, (each): Flags => Object.assign({}, ...each))

function styleOf(text: string, reader: KeyReader): Partial<TextStyle> {
  const style: Partial<TextStyle> = {}
  const parts = text.replace('line-through', 'strikethrough').split('_').filter(Boolean)
  readStyleWords(
    style,
    parts.map((part) => putIn(part, reader)),
    reader,
  )
  return style
}

function mergeStyles(styles: Partial<TextStyle>[]): Partial<TextStyle> {
  const merged: Partial<TextStyle> = Object.assign({}, ...styles)
  for (const key of ['features', 'axes'] as const)
    merged[key] &&= Object.assign({}, ...styles.map((style) => style[key]))
  return merged
}

export const styleWords = words(
  word('words such as underline, tnum, no_liga or axis_wdth_75', styleOf, { options: ['underline', 'strikethrough'] }),
  mergeStyles,
)

export const weight = scalar<Measure, number>({
  schema: MeasureSchema,
  expected: '100 to 900, or a name such as bold',
  control: 'choice',
  options: [100, 200, 300, 400, 500, 600, 700, 800, 900],
  isExpression: (text) => text.includes('$'),
  read: (value, reader) => styleOf(String(value), reader).weight,
})

export const language = word('a language tag such as ja or zh-Hant', (text, reader) =>
  /^[a-z]{2,3}(-[a-z\d]{2,8}){0,3}$/i.test(text) ? text.toLowerCase() : reader.fail(),
)

export const locale = word('a locale such as de-DE', (text, reader) => asLocale(text) ?? reader.fail())

const faceGravities = ['face:center', 'face:auto', 'faces:center', 'faces:auto', 'auto:face', 'auto:none']

export const gravity = word(`one of ${GRAVITIES.join(', ')}`, readGravity, {
  schema: v.union([v.picklist([...GRAVITIES, ...faceGravities]), v.string()]),
  control: 'choice',
  options: [...COMPASS, ...NEIGHBOUR, 'auto'],
})

/** An effect that cannot go without arguments is offered with some. */
function effectChoices([name, { example, modes = [], colorFirst }]: [string, EffectEntry]): string[] {
  if (name === 'art') return modes.map((look) => `art:${look}`)
  return [name === 'distort' || colorFirst ? example.slice('e_'.length) : name]
}

export const effect = word('an effect or a blend mode, with its arguments, such as blur:200', readEffect, {
  options: [...Object.entries<EffectEntry>(EFFECTS).flatMap(effectChoices), ...Object.keys(BLENDS)],
})

const FORMATS = ['auto', 'jpg', 'png', 'webp', 'avif', 'gif'] as const
export const format = {
  ...word(`one of ${FORMATS.join(', ')}`, readFormat, { control: 'choice', options: FORMATS }),
  schema: wordSchema(FORMATS),
}

export const path = word(
  'an SVG path such as M0 0H10L5 8Z',
  (text, reader) => (text ? (readPath(text) ?? reader.fail()) : ''),
  { takesEmpty: true },
)

/** A URL's query may look like a test. */
const isComputedName = (text: string): boolean => isChoiceOfWords(text) && !isRemote(text)

function name<Out>(
  expected: string,
  control: Control,
  read: (text: string, reader: KeyReader) => Out,
  takesEmpty?: true,
): ValueType<string, Out> {
  return word(expected, read, { control, takesEmpty, isExpression: isComputedName, isName: true })
}

const stored = (id: string, { isPresets }: KeyReader): NamedImage<AssetRef> => ({
  ref: assetRef(id.replaceAll(':', '/')),
  isPresets,
})

export const storedImage = name('the id of a stored picture', 'image', stored)

export const image = name(
  'an id or a URL',
  'image',
  (text, reader): NamedImage =>
    isRemote(text) ? { ref: remoteRef(text), isPresets: reader.isPresets } : stored(text, reader),
)

/** Unlike a layer's id, a base's keeps its colons. */
export const baseImage = name(
  'an id or a URL',
  'image',
  (text, { isPresets }): NamedImage => ({ ref: isRemote(text) ? remoteRef(text) : assetRef(text), isPresets }),
)

export const font = name('a family or a font file', 'font', (text, { isPresets }) => ({
  // Of a list as CSS has it, the first counts. Fallbacks are chosen by the characters.
  ...readFamily(text.replace(/^["']?([^,"'.]+)["']?,[^.]*$/, '$1').replaceAll('/', ':')),
  isPresets,
}))

function iconId(text: string, reader: KeyReader): string {
  const id = text.trim().toLowerCase()
  if (!/^([a-z\d][a-z\d-]{0,60}:)?[a-z\d][\w -]{0,99}$/.test(id)) reader.fail()
  return id.includes(':') ? id : `lucide:${id}`
}

export const icon = word('an icon of Lucide such as star, or set:name', iconId, { control: 'icon' })

export const FLEX_WORDS = { 'flex-start': 'start', 'flex-end': 'end' } as const
export const SPACE_WORDS = { 'space-between': 'between', 'space-around': 'around', 'space-evenly': 'evenly' } as const

export const side = choice(COMPASS, { aliases: { top: 'north', right: 'east', bottom: 'south', left: 'west' } })

export const presets = word('the name of a preset', (text) => text.split('.'))

/** A variable's name without its `$` would be taken for a text, which is never what was meant. */
function checkDollar(typed: unknown, cursor: Cursor): void {
  if (typeof typed === 'string' && cursor.variables.includes(typed))
    cursor.fail('a variable starts with $', { typed, suggestion: `$${typed}` })
}

const anyNumber = number(-1e300, 1e300)

const listText = name(
  'a variable such as $tags, or the entries',
  'list',
  (text, { isPresets }) => ({ text, isPresets }),
  true,
)

/** Gives the variables that each entry sets. */
export const list: ValueType<string | (string | number)[], Scope[]> = {
  ...listText,
  schema: v.union([v.string(), v.array(v.union([v.string(), v.number()]))]),
  compile(typed, cursor) {
    if (typeof typed !== 'string') return ({ presets }) => entriesOf(joinList(typed), presets[0])
    checkDollar(typed, cursor)
    const compiled = listText.compile(typed, cursor)
    const expression = isComputedName(typed.trim()) ? compileExpression(typed, cursor, this.expected) : undefined
    return (context) => {
      const { text = '', isPresets } = resolve(compiled, context) ?? {}
      const records = expression && variableBehind(expression, text, context)?.records
      return records ?? entriesOf(text, isPresets ? context.presets[0] : undefined)
    }
  },
}

export const numbers: ValueType<string | (string | number)[], number[]> = {
  ...list,
  expected: 'a list of numbers, or a variable that is one',
  compile(typed, cursor) {
    const compiled = typeof typed === 'string' ? list.compile(typed, cursor) : undefined
    const each = Array.isArray(typed) ? typed.map((entry) => anyNumber.compile(entry, cursor)) : []
    if (!compiled) return combine(each, (values) => values.map((value) => value ?? 0))
    return (context) =>
      (resolve(compiled, context) ?? []).map((entry) => {
        const text = textOf(entry.get('item') as Parameters<typeof textOf>[0])
        return asNumber(text) ?? cursor.refuse(typed, { expected: this.expected }, `an entry is "${excerpt(text, 30)}"`)
      })
  },
}

export const mirror: ValueType<string | boolean, string | boolean> = {
  schema: v.union([v.string(), v.boolean()]),
  expected: 'a text such as $title; or true, false or a test',
  control: 'word',
  options: ['$title'],
  compile(typed, cursor): Compiled<string | boolean> {
    checkDollar(typed, cursor)
    if (typeof typed === 'boolean' || (!/^!?\$/.test(typed) && !isChoiceOfWords(typed))) return typed
    const { value } = compileExpression(typed, cursor, this.expected)
    return (context) => {
      const result = value(context)
      return typeof result === 'boolean' ? result : String(result)
    }
  },
}
