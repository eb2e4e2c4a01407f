import * as v from 'valibot'
import { lazy } from '../lazy.ts'
import { closedObject } from './fault.ts'
import { kindOf, LAYER_KINDS, rowsOf, type StepKind } from './keys.ts'

export const described = <S extends v.GenericSchema>(schema: S, meaning: string) =>
  v.optional(v.pipe(schema, v.description(meaning)))

/** Without the marks and links of Markdown. */
export const plainMeaning = (meaning: string): string => meaning.replace(/[`[]|\]\(.*?\)/g, '')

export const StepsSchema: v.GenericSchema = v.array(v.lazy((input) => schemaFor(input, true)))
const Items: v.GenericSchema = v.array(v.lazy((input) => schemaFor(input, false)))

const LAYER_KEYS = LAYER_KINDS.flatMap((kind) => Object.keys(rowsOf(kind)))
const STEP_KEYS = [...new Set([...LAYER_KEYS, 'at', 'steps', 'items', 'raw'])]

function objectFor(kind: StepKind) {
  const entries: v.ObjectEntries = {}
  for (const [key, { type, meaning }] of Object.entries(rowsOf(kind))) {
    const schema = described(type.schema, `${plainMeaning(meaning)}. Takes ${type.expected}`)
    entries[key] = key === kind || key === 'values' ? schema.wrapped : schema
  }
  const overrides = v.partial(closedObject({ ...entries }, STEP_KEYS))
  entries.at = described(v.record(v.string(), overrides), 'Overrides its keys for some of the sizes of the card')
  if (kind === 'raw') entries.raw = v.pipe(v.string(), v.description('Components, as in a URL'))
  else if (kind !== 'adjust') entries.steps = described(StepsSchema, 'Transform the layer before it is placed')
  if (kind === 'stack') entries.items = described(Items, 'What it lays out. An empty item takes no room')
  return closedObject(entries, STEP_KEYS)
}

const ITEM_KINDS = [...LAYER_KINDS, 'raw' as const]
/** Each is made at its first use: all together would add 5 ms to the start of every process. */
const BY_KIND = new Map([...ITEM_KINDS, 'adjust' as const].map((kind) => [kind, lazy(() => objectFor(kind))]))
const schemaOf = (kind: StepKind): v.GenericSchema => (BY_KIND.get(kind) as () => v.GenericSchema)()

const anyItem = lazy(() => v.union(ITEM_KINDS.map(schemaOf)))
const anyStep = lazy(() => v.union([v.lazy(anyItem), schemaOf('adjust')]))
const NoLayer = v.custom(() => false, `Invalid item: Expected a layer, with one of ${LAYER_KINDS.join(', ')}`)

const OnlyKnownKeys = closedObject(Object.fromEntries(STEP_KEYS.map((key) => [key, v.optional(v.unknown())])))

/** Picks the kind of step by its keys, so that a fault is reported against that kind. With no input: any kind. */
function schemaFor(input: unknown, mayBePlain: boolean): v.GenericSchema {
  if (input === undefined) return mayBePlain ? anyStep() : anyItem()
  // A misspelt key may be the very one that tells the kind.
  if (typeof input !== 'object' || input === null || Object.keys(input).some((key) => !STEP_KEYS.includes(key)))
    return OnlyKnownKeys
  const kind = kindOf(input)
  return kind === 'adjust' && !mayBePlain ? NoLayer : schemaOf(kind)
}
