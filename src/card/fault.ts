import * as v from 'valibot'
import { excerpt, OverprintError } from '../errors.ts'
import type { Path } from '../ops/origin.ts'
import { lookup, nearest } from '../spelling.ts'

/** A fault in a config, with the keys that lead to it, so that a file can give its line. */
export class ConfigFault extends OverprintError {
  readonly path: Path
  readonly problem: string

  constructor(path: Path, problem: string, suggestion?: string, typed?: string) {
    const key = path.join('.') || '(top level)'
    super('invalid_config', `Invalid config at "${excerpt(key)}": ${problem}`, { parameter: key, suggestion, typed })
    this.path = path
    this.problem = problem
    // What `createApp` throws is often printed as it is.
    this.message = super.summary
  }

  override get summary(): string {
    return this.message
  }
}

/** Our keys for those that a hand used to CSS or Satori types. */
const CSS_KEYS: Record<string, string> = {
  alignItems: 'align',
  backgroundColor: 'background',
  borderRadius: 'radius',
  children: 'items',
  flexDirection: 'stack',
  flexGrow: 'grow',
  flexWrap: 'wrap',
  fontFamily: 'font',
  fontSize: 'size',
  fontWeight: 'weight',
  justifyContent: 'justify',
  boxShadow: 'shadow',
  textShadow: 'shadow',
  backgroundImage: 'background',
  backdropFilter: 'backdropBlur',
  filter: 'blur',
  marginTop: 'margin',
  marginRight: 'margin',
  marginBottom: 'margin',
  marginLeft: 'margin',
  position: 'gravity',
  inset: 'gravity',
  top: 'y',
  bottom: 'y',
  left: 'x',
  right: 'x',
  lineClamp: 'maxLines',
  objectFit: 'crop',
  src: 'image',
  textAlign: 'align',
}

function meantKey(key: string, known: string[]): string | undefined {
  const ours = lookup(
    CSS_KEYS,
    key.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
  )
  return ours && known.includes(ours) ? ours : nearest(key, known)
}

/** The words of an expectation such as `("row" | "column")`. */
function wordsIn(expected: string | null): string[] {
  return [...(expected ?? '').matchAll(/"([^"]+)"/g)].map(([, word]) => word)
}

/** Valibot's complaint of a stray key does not say which keys there are. */
const knownKeys = new WeakMap<object, string[]>()

/** An object with no other keys. A stray one is taken for a misspelling of one that is `known`. */
export function closedObject<E extends v.ObjectEntries>(entries: E, known = Object.keys(entries)) {
  return v.strictObject(entries, (issue) => {
    knownKeys.set(issue, known)
    return issue.message
  })
}

/** A schema's complaint in our own words. */
function faultOf(issue: v.BaseIssue<unknown>, outer: Path = []): ConfigFault {
  const path = [...outer, ...(issue.path ?? []).map(({ key }) => key as string | number)]
  // Of a union's complaints, the one that got furthest into the value is the helpful one.
  const deeper = issue.issues?.find((inner) => inner.path)
  if (deeper) return faultOf(deeper, path)
  if (issue.expected === 'never') {
    const key = String(path.at(-1))
    const known = knownKeys.get(issue) ?? []
    return known.includes(key)
      ? new ConfigFault(path, 'this key does not go with the others here')
      : new ConfigFault(path, 'there is no such key', meantKey(key, known), key)
  }
  if (issue.input === undefined) return new ConfigFault(path, 'this key is needed')
  if (issue.input === null)
    return new ConfigFault(path, 'it has no value; in YAML, a value that starts with # needs quotes')
  const suggestion = typeof issue.input === 'string' ? nearest(issue.input, wordsIn(issue.expected)) : undefined
  // Valibot's own wording begins with the kind of check.
  const problem = issue.message.replace(/^Invalid \w+: Expected/, 'expected')
  return new ConfigFault(path, problem, suggestion, String(issue.input))
}

/** The first fault in the shape of a value, if it has any. */
export function shapeFault(schema: v.GenericSchema, value: unknown): ConfigFault | undefined {
  const { issues } = v.safeParse(schema, value, { abortEarly: true })
  return issues && faultOf(issues[0])
}
