// What a key of a card takes. A type has the schema of what is typed, and compiles that to the value of a setting.
import * as v from 'valibot'
import { excerpt, OverprintError } from '../../errors.ts'
import type { Context } from '../../ops/build/compilation.ts'
import { describeOrigin, locating } from '../../ops/origin.ts'
import type { Scope } from '../../ops/scope.ts'
import type { Reader } from '../../url/values/readers.ts'
import type { Cursor } from '../compile/cursor.ts'
import { compileExpression, type Datum, type Expression, isAuthors } from '../expression/expression.ts'
import { closedObject } from '../fault.ts'

/** A value, or the way to it if it depends on the request. Undefined is as if the key were left out. */
export type Compiled<T> = T | undefined | ((context: Context) => T | undefined)

/** How the designer edits a value. */
export type Control =
  | 'text'
  | 'spans'
  | 'word'
  | 'words'
  | 'measure'
  | 'sides'
  | 'choice'
  | 'switch'
  | 'color'
  | 'fill'
  | 'font'
  | 'image'
  | 'icon'
  | 'border'
  | 'pattern'
  | 'shadow'
  | 'list'
  | 'record'
  | 'colors'
  | 'variables'

export interface ValueType<In, Out> {
  schema: v.GenericSchema<In>
  /** What it takes, for errors and the reference. */
  expected: string
  control: Control
  /** The values of a choice, or suggestions. */
  options?: readonly (string | number)[]
  /** The keys inside it, if it has any. */
  parts?: Record<string, ValueType<unknown, unknown>>
  compile(typed: In, cursor: Cursor): Compiled<Out>
}

/** The URL's readers serve a card too, for words such as an effect's. This one words their errors for it. */
export interface KeyReader extends Reader {
  /** The value stands in the card as it is, and is not worked out. */
  isLiteral: boolean
  /** A preset chose the value, and the request did not. */
  isPresets: boolean
}

interface Scalar<In, Out> extends Omit<ValueType<In, Out>, 'compile'> {
  isExpression(text: string): boolean
  /** An empty variable is a value too. For other types it leaves the key out. */
  takesEmpty?: true
  /** In a literal, `$` is a character like any other. Who chose the name matters, so it is read for each request. */
  isName?: true
  read(value: Datum, reader: KeyReader): Out | undefined
}

const NO_VARIABLES: Scope = new Map()
const WHOLE_VARIABLE = /^\$(?:[a-z]\w*(\.[a-z]\w*)?|\([a-z][\w.]*\))$/i

/** For keys that take a word. A variable may stand inside one too, as in `blur:$level`. */
export function isChoiceOfWords(text: string): boolean {
  return WHOLE_VARIABLE.test(text) || (/\$[a-z(]/i.test(text) && /\?.*:|&&|\|\||[=!]=|[<>]/s.test(text))
}

export function resolve<T>(compiled: Compiled<T>, context: Context): T | undefined {
  return typeof compiled === 'function' ? (compiled as (context: Context) => T | undefined)(context) : compiled
}

/** Works out now what needs no variables, unless it has a warning or a header to tell each request of. */
export function once<T>(read: (context: Context) => T | undefined, cursor: Cursor): Compiled<T> {
  const context = cursor.emptyContext()
  const value = read(context)
  const { warnings, hints } = context.compilation.recipe
  return warnings.length + hints.length > 0 ? read : value
}

export function combine<T, Out>(
  parts: Compiled<T>[],
  make: (values: (T | undefined)[]) => Out | undefined,
): Compiled<Out> {
  if (parts.every((part) => typeof part !== 'function')) return make(parts as (T | undefined)[])
  return (context) => make(parts.map((part) => resolve(part, context)))
}

/** A literal with variables inside is checked as far as the first of them. */
function checkAroundVariables(text: string, read: (context: Context) => unknown, cursor: Cursor): void {
  const known = cursor.variables
  for (const [, name] of text.matchAll(/\$\(?((?:item\.)?[a-z]\w*)/gi))
    cursor.checkVariable(known.includes(name) ? name : name.split('_')[0])
  try {
    read(cursor.emptyContext())
  } catch (error) {
    const isUnset = error instanceof OverprintError && error.code === 'invalid_variable'
    if (!isUnset && !/\$[a-z\d]+[_.]|\$\(/i.test(text)) throw error
  }
}

function checkName(text: string, cursor: Cursor): void {
  const isMeant = [...text.matchAll(/\$\(?([a-z]\w*)/gi)].some(([, name]) => cursor.variables.includes(name))
  if (isMeant) cursor.fail('a variable can only be the whole of this value', { typed: text })
}

function compileScalar<In, Out>(type: Scalar<In, Out>, typed: In, cursor: Cursor): Compiled<Out> {
  const { origin } = cursor
  const written = `${cursor.key}: ${excerpt(String(typed))}`
  /** A request's value is read with no variables in reach, so it is only ever data. */
  function read(value: Datum, context: Context, from?: Expression): Out | undefined {
    if (value === '' && !type.takesEmpty) return undefined
    const { compilation, presets, scope } = context
    const isQuoted = !from || from.outcomes.some((outcome) => 'text' in outcome && outcome.text === value)
    const subject = from?.variable ? `$${from.variable}` : 'that'
    const where = (): string | undefined => from && `${subject} is ${JSON.stringify(excerpt(String(value), 30))}`
    const reader: KeyReader = {
      isLiteral: !from,
      isPresets: presets.length > 0 && (!from || isAuthors(from, value, context)),
      parameter: written,
      prefix: '',
      scope: isQuoted ? scope : NO_VARIABLES,
      warn: (message) => compilation.warn(`${describeOrigin(origin)}: ${message}`),
      hint: compilation.hint,
      fail: (details) => cursor.refuse(typed, { expected: type.expected, ...details }, where()),
    }
    return locating(origin, () => type.read(value, reader))
  }

  function checkLiteral(value: Datum, from?: Expression): void {
    const attempt = (context: Context): unknown => read(value, context, from)
    if (typeof value === 'string' && !type.isName) checkAroundVariables(value, attempt, cursor)
    else attempt(cursor.emptyContext())
  }

  if (typeof typed !== 'string' || !type.isExpression(typed.trim())) {
    const value =
      typeof typed === 'string' && !type.isName ? typed.replace(/\$\(([\w.]+)\)(?![a-z])/g, '$$$1') : (typed as Datum)
    const literal = (context: Context): Out | undefined => read(value, context)
    if (type.isName) checkName(String(value), cursor)
    else if (!String(value).includes('$')) return once(literal, cursor)
    checkLiteral(value)
    return literal
  }

  // `$done%` is so many per cent.
  const isShare = type.control === 'measure' && /[\w)]%$/.test(typed)
  const expression = compileExpression(isShare ? typed.slice(0, -1) : typed, cursor, type.expected)
  function computed(context: Context): Out | undefined {
    const value = expression.value(context)
    return read(isShare ? `${Number(value).toFixed(4)}%` : value, context, expression)
  }
  if (isShare) return computed
  if (!typed.includes('$') && !type.isName) return once(computed, cursor)
  // What the card itself says that it may be can be checked now.
  for (const outcome of expression.outcomes) if ('text' in outcome) checkLiteral(outcome.text, expression)
  const declared = cursor.declaration(expression.variable ?? '')
  for (const value of [declared?.default, ...(declared?.choices ?? [])])
    if (value) read(value, cursor.emptyContext(), expression)
  return computed
}

/** A type whose value is one number, word or switch, which any expression may give. */
export function scalar<In, Out>(type: Scalar<In, Out>): ValueType<In, Out> {
  return { ...type, compile: (typed, cursor) => compileScalar(type, typed, cursor) }
}

/** A type whose value is a text that is never a number. */
export function word<Out>(
  expected: string,
  read: (text: string, reader: KeyReader) => Out,
  more: Partial<Scalar<string, Out>> = {},
) {
  return scalar<string, Out>({
    schema: v.string(),
    expected,
    control: 'word',
    isExpression: isChoiceOfWords,
    read: (value, reader) => (typeof value === 'object' ? reader.fail() : read(String(value), reader)),
    ...more,
  })
}

type InOf<T> = { [K in keyof T]: T[K] extends ValueType<infer In, unknown> ? In : never }
type OutOf<T> = { [K in keyof T]?: T[K] extends ValueType<infer _In, infer Out> ? Out : never }

/** A type that has keys of its own. */
export function record<
  R extends Record<string, ValueType<unknown, unknown>>,
  O extends Record<string, ValueType<unknown, unknown>>,
  Out,
>(
  required: R,
  optional: O,
  make: (values: OutOf<R & O>) => Out | undefined,
): ValueType<InOf<R> & Partial<InOf<O>>, Out> {
  const parts: Record<string, ValueType<unknown, unknown>> = { ...required, ...optional }
  const types = Object.entries(parts)
  const schemas = types.map(([key, { schema }]) => [key, key in required ? schema : v.optional(schema)])
  return {
    parts,
    control: 'record',
    schema: closedObject(Object.fromEntries(schemas)) as v.GenericSchema as v.GenericSchema<InOf<R> & Partial<InOf<O>>>,
    expected: Object.keys(parts).join(', '),
    compile(typed, cursor) {
      const given = types.filter(([key]) => typed[key] !== undefined)
      const compiled = given.map(([key, type]) => type.compile(typed[key], cursor.at(key)))
      return combine(compiled, (values) =>
        make(Object.fromEntries(given.map(([key], at) => [key, values[at]])) as OutOf<R & O>),
      )
    },
  }
}
