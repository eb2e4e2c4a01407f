// Which fields a step, the card and a variable show. Those of a step come from the table of keys.
import { INHERITED, type Row as KeyRow, PREPARATION, rowsOf, SECTIONS, SETTINGS } from '../../../card/keys.ts'
import { plainMeaning } from '../../../card/step-schema.ts'
import type { Control, ValueType } from '../../../card/values/type.ts'
import { VARIABLE_TYPES, type VariableDefinition } from '../../../card/variable-definition.ts'
import { entryFor } from './edits/keys.ts'
import { inWords } from './layer-names.ts'
import { isInStack, isItem, parentOf, type Row } from './steps.ts'

export interface Field {
  key: string
  label: string
  control: Control
  meaning?: string
  /** The values of a choice, or suggestions for a word. */
  options?: readonly (string | number)[]
  /** The fields of the keys inside it. */
  parts?: Field[]
  /** What holds when the key is not set. */
  fallback?: string
  /** Without it the step would be of another kind. */
  isRequired?: boolean
  /** It waits under "More" until it is set. */
  isRare?: boolean
  /** The sizes that its value is for, unless that is all. */
  sizes?: string
}

function fieldOfType(key: string, { control, options, parts, expected }: ValueType<unknown, unknown>): Field {
  const label = inWords(key).replace('Color', 'Colour')
  const inner = parts && Object.entries(parts).map(([name, type]) => ({ ...fieldOfType(name, type), isRare: true }))
  return { key, label, control, options, parts: inner, meaning: `Takes ${expected}` }
}

function fieldOf(key: string, { type, meaning, fallback, label }: KeyRow): Field {
  const field = fieldOfType(key, type)
  return { ...field, label: label ?? field.label, meaning: `${plainMeaning(meaning)}. ${field.meaning}`, fallback }
}

function passedOn(key: string, { path }: Row): string | undefined {
  const stack = isInStack(path) ? parentOf(path) : undefined
  return stack && (stack.step[key] === undefined ? passedOn(key, stack) : String(stack.step[key]))
}

/** What holds for this very step, where the table cannot know. */
function fallbackIn(key: string, row: Row): string | undefined {
  if (row.kind === 'qr') return key === 'background' ? 'white' : undefined
  if (key === 'gravity') return isInStack(row.path) ? 'in the stack' : undefined
  return key === 'color' || key in INHERITED ? passedOn(key, row) : undefined
}

function isUsual(key: string, { usualOn }: KeyRow, row: Row): boolean {
  const { kind, step } = row
  if (key === 'when') return true
  if (kind === 'adjust' && (step.colors ?? step.variables)) return false
  if (kind === 'stack' && ['lineHeight', 'letterSpacing'].includes(key)) return false
  if (key === 'grow' || key === 'margin') return isItem(row)
  if (kind === 'adjust' && ['color', 'x', 'y'].includes(key)) return step.effect !== undefined
  if (['x', 'y', 'overflow'].includes(key) && isItem(row)) return false
  return usualOn?.includes(kind) ?? true
}

const RAW: Field = { key: 'raw', label: 'Components', meaning: 'As in a URL', control: 'word', isRequired: true }

export function sectionsFor(row: Row): { title: string; fields: Field[] }[] {
  const keys = Object.entries(rowsOf(row.kind))
  function fieldFor([key, keyRow]: [string, KeyRow]): Field {
    const field = fieldOf(key, keyRow)
    return {
      ...field,
      fallback: fallbackIn(key, row) ?? field.fallback,
      isRequired: key === row.kind,
      isRare: !isUsual(key, keyRow, row),
      sizes: entryFor(row.written, key),
    }
  }
  return SECTIONS.map((title) => ({
    title,
    fields: [
      ...(row.kind === 'raw' && !title ? [RAW] : []),
      ...keys.filter(([, { section = '' }]) => section === title).map(fieldFor),
    ],
  }))
}

export const CARD_FIELDS: Field[] = [
  fieldOf('background', SETTINGS.background),
  fieldOf('pattern', SETTINGS.pattern),
  { key: 'image', label: 'Base picture', control: 'image', fallback: 'blank' },
  { key: 'description', label: 'What it is for', control: 'word' },
  { ...fieldOf('locale', PREPARATION.locale), fallback: 'en-US', isRare: true },
]

/** What can be said of a variable of this type, but for its values. */
export function fieldsOfVariable({ type = 'text', choices, fields }: VariableDefinition): Field[] {
  const isText = type === 'text' && !choices
  const all: [isFitting: boolean, Field][] = [
    [
      !choices,
      {
        key: 'type',
        label: 'Type',
        control: 'choice',
        options: VARIABLE_TYPES.filter((each) => each !== 'choice'),
        fallback: 'text',
      },
    ],
    [isText, { key: 'maxLength', label: 'Most characters', control: 'measure', fallback: 'any' }],
    [isText, { key: 'markdown', label: 'Markdown', control: 'switch' }],
    [type === 'list', { key: 'maxItems', label: 'Most entries', control: 'measure', fallback: 'any' }],
    [
      type === 'list' && (!fields || Array.isArray(fields)),
      { key: 'fields', label: 'Fields of each entry', control: 'words', fallback: 'none' },
    ],
    [choices !== undefined, { key: 'choices', label: 'Choices', control: 'words' }],
  ]
  return all.flatMap(([isFitting, field]) => (isFitting ? field : []))
}
