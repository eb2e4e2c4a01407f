// From the values that a request gives to the variables that a card's steps see.
import { attempt } from '../attempt.ts'
import { type ErrorDetails, excerpt, OverprintError } from '../errors.ts'
import type { Compilation, Context } from '../ops/build/compilation.ts'
import { availableImage } from '../ops/build/fallbacks.ts'
import { parseColor } from '../ops/color.ts'
import { asText, ENTRY_VARIABLES, joinList, splitList, type Value } from '../ops/list.ts'
import { checkId, isRemote, remoteRef } from '../ops/refs.ts'
import { type Scope, textOf, type Variable } from '../ops/scope.ts'
import { nearest } from '../spelling.ts'
import { parseAnyColor } from './css/syntax.ts'
import { plainText, readMarkdown } from './format/markdown.ts'
import { asDay, asNumber, asSwitch } from './format/readings.ts'
import { lengthOf, shorten, shortenRuns } from './format/shorten.ts'
import { type DeclaredVariable, fieldsOf, type VariableDefinition } from './variable-definition.ts'

type Text = Extract<Variable, { kind: 'string' }>
type Bound = Exclude<Variable, { kind: 'late' }>

/** One value on its way in. */
interface Arrival {
  /** A record's field is named as in `speakers[0].name`. */
  name: string
  definition: VariableDefinition
  compilation: Compilation
  /** The preset that gave it, unless the request did. */
  setBy: string | undefined
  /** The preset whose defaults hold. */
  owner: string | undefined
}

/** For each type that not every text is: how to tell, and what to say was expected. */
const CHECKS: Record<string, [read: (value: string) => unknown, expected: string]> = {
  number: [asNumber, 'a plain number, such as 1249.5'],
  date: [asDay, 'a date in ISO 8601, such as 2026-03-12'],
  boolean: [asSwitch, 'true or false'],
  color: [parseAnyColor, 'a CSS colour, or hex digits such as ff5500'],
  font: [(value) => /^[^\p{Cc}]{1,200}$/u.exec(value)?.[0], 'the name of a font family or file'],
}

function refuse({ name }: Arrival, problem: string, details: ErrorDetails): never {
  throw new OverprintError('invalid_variable', `The variable ${name} ${problem}`, { parameter: name, ...details })
}

function check(value: string, arrival: Arrival): void {
  const { type = 'text', choices, maxLength = 0, maxItems } = arrival.definition
  const most = Math.max(maxLength, arrival.compilation.limits.textLength)
  // The entries that a list leaves out do not count.
  const counted = type === 'list' && value.length > most ? joinList(splitList(value).slice(0, maxItems)) : value
  if (lengthOf(counted) > most && lengthOf(value) > most)
    refuse(arrival, `has ${lengthOf(counted)} characters`, { expected: `at most ${most} (the limit textLength)` })
  if (value === '') return
  const problem = `cannot be "${excerpt(value)}"`
  if (choices && !choices.includes(value))
    refuse(arrival, problem, { expected: `one of ${choices.join(', ')}`, suggestion: nearest(value, choices) })
  const [read, expected] = CHECKS[type] ?? []
  if (read && read(value) === undefined) refuse(arrival, problem, { expected })
  if (type === 'image' && isRemote(value)) remoteRef(value, arrival.name)
  else if (type === 'image') checkId(value)
}

function warnOfCut({ name, definition, compilation }: Arrival): true {
  compilation.warn(`The variable ${name} is longer than its maxLength (${definition.maxLength}), and is cut`)
  return true
}

function readText(value: string, arrival: Arrival): Partial<Text> {
  const { maxLength = Infinity, markdown } = arrival.definition
  const whole = markdown ? readMarkdown(value) : [{ text: value }]
  const isCut = lengthOf(plainText(whole)) > maxLength ? warnOfCut(arrival) : undefined
  const runs = isCut ? shortenRuns(whole, maxLength) : whole
  return { text: plainText(runs), runs: markdown ? runs : undefined, isCut }
}

/** A list that is too long loses whole entries. */
function readList(value: string, arrival: Arrival): Partial<Text> {
  const { maxLength = Infinity, maxItems } = arrival.definition
  const entries = splitList(value).slice(0, maxItems)
  const isTooLong = (): boolean => lengthOf(value) > maxLength && lengthOf(joinList(entries)) > maxLength
  const isCut = isTooLong() ? warnOfCut(arrival) : undefined
  while (entries.length > 1 && isTooLong()) entries.pop()
  return { text: joinList(entries.map((entry) => shorten(entry, maxLength))), isList: true, isCut }
}

/** `$item` itself is a record's first field. */
function readRecord(record: object, arrival: Arrival): Scope {
  const fields = fieldsOf(arrival.definition)
  const given = new Map<string, Value | null>(Object.entries(record))
  const scope: Scope = new Map()
  for (const [field, definition] of fields) {
    const own = { ...arrival, name: `${arrival.name}.${field}`, definition }
    const value = given.get(field) ?? undefined
    if ([value].flat().some((entry) => typeof entry === 'object'))
      refuse(own, `cannot be ${excerpt(JSON.stringify(value))}`, { expected: 'a plain value, or a list of them' })
    const fallback = asText(definition.default ?? '')
    scope.set(`item.${field}`, readValue(value === undefined ? undefined : asText(value), fallback, own))
    given.delete(field)
  }
  for (const stray of [...given.keys()].slice(0, 1))
    arrival.compilation.warn(
      `The variable ${arrival.name.replace(/\[\d+\]$/, '')} has no field "${excerpt(stray, 30)}"`,
    )
  const [first] = scope.values()
  return new Map([...ENTRY_VARIABLES.map((name) => [name, first] as const), ...scope])
}

function readRecords(value: string, arrival: Arrival): Partial<Text> {
  const parsed: unknown = value.trim() ? attempt(() => JSON.parse(value)) : []
  const isRecord = (entry: unknown): boolean => typeof entry === 'object' && entry !== null && !Array.isArray(entry)
  if (!Array.isArray(parsed) || !parsed.every(isRecord)) {
    const names = fieldsOf(arrival.definition).map(([name]) => name)
    refuse(arrival, `cannot be "${excerpt(value)}"`, { expected: `a JSON array of objects with ${names.join(', ')}` })
  }
  const kept = parsed.slice(0, arrival.definition.maxItems)
  const records = kept.map((record, at) => readRecord(record, { ...arrival, name: `${arrival.name}[${at}]` }))
  return { text: kept.length > 0 ? value : '', isList: true, records }
}

function readOthers(value: string, arrival: Arrival): Partial<Text> {
  const { type = 'text', choices } = arrival.definition
  if (type === 'list') return readList(value, arrival)
  if (type === 'text' && !choices) return readText(value, arrival)
  if (value === '') return { text: { color: 'transparent', font: 'Inter' }[type as string] ?? '', isBlank: true }
  if (type === 'boolean') return asSwitch(value) ? { text: 'true' } : { text: 'false', isBlank: true }
  // A raw step reads only the colours that a URL can spell.
  return { text: type === 'color' && !parseColor(value) ? parseAnyColor(value) : value }
}

export function readValue(given: string | undefined, fallback: string, from: Arrival): Bound {
  const { name, definition, compilation } = from
  const { type = 'text', choices, fields } = definition
  // Blank text is a value; a blank colour or choice is what a template writes for "not set".
  const asked = given === '' && (!['text', 'list'].includes(type) || choices) ? fallback : (given ?? fallback)
  if (!fields) check(asked, from)
  const isOptional = type === 'image' && definition.default !== undefined
  const value = isOptional
    ? availableImage(compilation.recipe, { name, value: asked, default: fallback }, compilation.language.unavailable)
    : asked
  if (type === 'number' && value) return { kind: 'number', literal: String(asNumber(value)) }
  const arrival = { ...from, setBy: value === fallback || choices?.includes(value) ? from.owner : from.setBy }
  const read = fields ? readRecords(value, arrival) : readOthers(value, arrival)
  return { kind: 'string', text: value, setBy: arrival.setBy, ...read }
}

/** What a variable was given as. A preset that runs another has read it once already. */
function givenText(variable: Bound | undefined, { type }: VariableDefinition): string | undefined {
  if (variable?.kind !== 'string') return variable?.literal
  return variable.isBlank && type !== 'boolean' ? '' : variable.text
}

/** Checks the values that a preset's variables have in the scope, and fills in the defaults. */
export function bindVariables(preset: string, variables: Record<string, DeclaredVariable>, context: Context): void {
  const { scope, presets, compilation } = context
  for (const [name, definition] of Object.entries(variables)) {
    const before = scope.get(name)
    if (before?.kind === 'late' || (before?.kind === 'string' && before.runs && definition.markdown)) continue
    const given = givenText(before, definition)
    const takesBlank = ['text', 'list'].includes(definition.type ?? 'text') && !definition.choices
    if (definition.default === undefined && (given === undefined || (given === '' && !takesBlank)))
      throw new OverprintError('invalid_variable', `The preset ${preset} needs a value for ${name}`, {
        parameter: name,
      })
    const setBy = before?.kind === 'string' ? before.setBy : undefined
    const variable = readValue(given, definition.default ?? '', {
      name,
      definition,
      compilation,
      setBy,
      owner: presets[0],
    })
    // A number stays one, so that it is still pixels or a multiple as it was written.
    if (before?.kind === 'number' && textOf(variable) === given && definition.type !== 'list') continue
    scope.set(name, variable)
    // `$rows.value` is the list of that field of every record.
    for (const [field] of fieldsOf(definition)) {
      const column = (variable as Text).records?.map((record) => textOf(record.get(`item.${field}`) as Bound))
      scope.set(`${name}.${field}`, { kind: 'string', text: joinList(column ?? []), isList: true })
    }
  }
}
