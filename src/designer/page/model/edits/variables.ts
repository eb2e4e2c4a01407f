import type { DeclaredVariable, VariableDefinition } from '../../../../card/variable-definition.ts'
import type { Value } from '../../../../ops/list.ts'
import { lookup } from '../../../../spelling.ts'
import { SIGNATURE_KEY } from '../../../../url/syntax/card-address.ts'
import { renderAhead } from '../preview.ts'
import { asOneEdit, chosen, definition, draft, edit, notice, text, trial, values } from '../state.ts'
import { type Document, nodeOf, renameVariable, setKey } from './document.ts'

/** The first names are those that a config's defaults and a post's front matter fill. */
const NAMES = {
  text: ['title', 'description', 'text'],
  number: ['number'],
  date: ['date'],
  boolean: ['show'],
  choice: ['theme', 'choice'],
  color: ['accent', 'color'],
  image: ['picture'],
  font: ['font'],
  list: ['tags', 'list'],
} satisfies Record<NonNullable<VariableDefinition['type']>, string[]>

export type VariableType = keyof typeof NAMES

/** The colour that new things start with. */
export const ACCENT = '#5b4bf5'

/** The variables that the panel can add, by what it calls them. */
export const NEW_VARIABLES: Record<string, VariableDefinition> = {
  text: { default: '', example: 'Your text' },
  number: { type: 'number', default: 0, example: 1250 },
  date: { type: 'date', default: '', example: '2026-03-12' },
  'yes or no': { type: 'boolean', default: false },
  choice: { type: 'choice', choices: ['light', 'dark'], default: 'light' },
  colour: { type: 'color', default: ACCENT },
  picture: { type: 'image', default: '' },
  font: { type: 'font', default: 'Inter' },
  list: { type: 'list', default: '', example: ['one', 'two'] },
}

export const isUsed = (name: string): boolean => new RegExp(`\\$(\\([^)]*\\b)?${name}\\b`).test(text.value ?? '')

function isTaken(name: string): boolean {
  return isUsed(name) || name === SIGNATURE_KEY || lookup(draft.value?.preset.variables ?? {}, name) !== undefined
}

function freeName(candidates: string[]): string {
  const numbered = Array.from({ length: 200 }, (_, at) => `${candidates.at(-1)}${at + 2}`)
  return [...candidates, ...numbered].find((name) => !isTaken(name)) ?? 'value'
}

/** A card without this key has its variables inferred, and must not lose them by gaining it. */
function ensureVariables(document: Document): void {
  if (document.has('variables')) return
  setKey(document, ['variables'], {})
  Object.assign(document.get('variables') as object, { flow: false })
  const inferred = definition.value.extends ? {} : (draft.value?.preset.definition.variables ?? {})
  for (const [name, variable] of Object.entries(inferred))
    document.setIn(['variables', name], nodeOf(document, variable))
}

/** Declares a variable under a name that is free, and gives that name. */
export function declare(document: Document, variable: VariableDefinition, preferred?: string): string {
  const name = freeName(preferred ? [preferred] : NAMES[variable.type ?? 'text'])
  ensureVariables(document)
  Object.assign(document.get('variables') as object, { flow: false })
  document.setIn(['variables', name], nodeOf(document, variable))
  return name
}

export function addVariable(variable: VariableDefinition): void {
  edit((document) => void declare(document, variable))
}

/** Declares a variable with this default, and has `use` put its reference in the value's place. */
export function makeVariable(type: VariableType, value: string, use: (reference: string) => void, key?: string): void {
  const preferred =
    type === 'image' && /logo/i.test(value) ? 'logo' : key === 'qr' ? 'url' : key === 'values' ? key : undefined
  asOneEdit(() => {
    let name: string | undefined
    edit((document) => {
      name = declare(document, { type: type === 'text' ? undefined : type, default: value }, preferred)
    })
    if (name) use(type === 'text' ? `$(${name})` : `$${name}`)
  })
}

export function setVariableKey(name: string, key: string, value: unknown): void {
  edit((document) => {
    ensureVariables(document)
    const path = ['variables', name]
    if (document.hasIn(path)) setKey(document, [...path, key], value)
    else setKey(document, path, { [key]: value })
  }, `variable ${name} ${key}`)
}

export function removeVariable(name: string): void {
  edit((document) => {
    for (const key of ['variables', 'defaults']) setKey(document, [key, name], undefined)
  })
  choose(name, undefined)
}

export function choose(name: string, value: string | undefined): void {
  trial.value = undefined
  if (value !== undefined) renderAhead(() => definition.value, { ...values.value, [name]: value })
  const { [name]: _, ...others } = chosen.value
  chosen.value = value === undefined ? others : { ...others, [name]: value }
}

/** Records go into the file as a list, and not as the JSON that a query carries. */
function asWritten(value: string, variable: DeclaredVariable | undefined): Value {
  return variable?.fields ? JSON.parse(value || '[]') : value
}

function setDefault(name: string, value: string): void {
  const written = asWritten(value, draft.value?.preset.variables[name])
  edit((document) => {
    if (document.has('defaults')) setKey(document, ['defaults', name], written)
    else setKey(document, ['defaults'], { [name]: written })
  }, `default ${name}`)
}

/** Writes the value in the form into the card. It goes under `defaults`, which win over the config's. */
export function keepAsDefault(name: string): void {
  setDefault(name, chosen.value[name])
  choose(name, undefined)
}

export function keepAsExample(name: string): void {
  setVariableKey(name, 'example', asWritten(chosen.value[name], draft.value?.preset.variables[name]))
  choose(name, undefined)
}

/** Changes the words that a variable shows on the stage, in the place that they come from. */
export function reword(name: string, words: string): void {
  const { definition: merged, variables } = draft.value?.preset ?? {}
  const { default: declared, example } = merged?.variables[name] ?? {}
  const isFromConfig = variables?.[name].default !== (declared === undefined ? undefined : String(declared))
  trial.value = undefined
  if (lookup(chosen.value, name) !== undefined) choose(name, words)
  else if (merged?.defaults?.[name] !== undefined) setDefault(name, words)
  else if (isFromConfig) choose(name, words)
  else setVariableKey(name, example === undefined && declared ? 'default' : 'example', words)
}

export function rename(from: string, to: string): void {
  if (to === from) return
  if (!/^[a-zA-Z]\w*$/.test(to) || isTaken(to)) {
    notice.value = { text: `"${to}" is taken, or is not a letter followed by letters, digits and _`, isFault: true }
    return
  }
  edit((document) => {
    ensureVariables(document)
    renameVariable(document, from, to)
  })
  choose(to, chosen.value[from])
  choose(from, undefined)
}
