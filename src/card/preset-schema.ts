import * as v from 'valibot'
import { closedObject } from './fault.ts'
import { SETTINGS } from './keys.ts'
import { described, StepsSchema } from './step-schema.ts'
import { VariableName } from './values/assignments.ts'
import { VARIABLE_TYPES } from './variable-definition.ts'

export const PRESET_NAME = /^[\w-]+$/

/** Each is compiled at the start. */
const MAX_SIZES = 12

const positive = v.pipe(v.number(), v.integer(), v.minValue(1))
const Scalar = v.union([v.string(), v.number(), v.boolean()])
const Entry = v.union([...Scalar.options, v.record(v.string(), v.union([...Scalar.options, v.array(Scalar)]))])
const Value = v.union([...Scalar.options, v.array(Entry)])

export const DefaultsSchema = v.record(VariableName, Value)

const FieldSchema = closedObject({
  type: described(v.picklist(VARIABLE_TYPES), 'What a value must be; text by default'),
  default: described(Value, "Without one the variable is required. With '' it may be left out"),
  maxLength: described(positive, 'Longer text is cut at a word, with an ellipsis and a warning'),
  maxItems: described(positive, 'For a list: entries after so many are left out'),
  markdown: described(v.boolean(), "Its **bold**, *italic*, `code` and ==mark== are styled by its text's marks"),
  choices: described(v.pipe(v.array(v.string()), v.minLength(1)), 'The only values that it may have'),
  example: described(Value, 'A sample value for previews'),
})

const Fields = v.union([
  v.pipe(v.array(VariableName), v.minLength(1)),
  v.pipe(v.record(VariableName, FieldSchema), v.minEntries(1)),
])

const VariableSchema = closedObject({
  ...FieldSchema.entries,
  fields: described(Fields, 'Makes a list one of records: the names of their fields, or a definition for each'),
})

/** A preset in the config, and the content of a card file. */
export const PresetSchema = closedObject({
  $schema: v.optional(v.string()),
  description: described(v.string(), 'What the card is for'),
  extends: described(v.string(), 'A preset to take whole. Variables merge by name, and its steps run first'),
  image: described(v.string(), 'The base picture: an id, a URL or a $variable. A transparent 1200x630 by default'),
  sizes: described(
    v.pipe(
      v.record(
        v.pipe(
          v.string(),
          v.regex(/^[a-zA-Z][\w-]*$/, 'Invalid name: Expected a letter, then letters, digits, _ or -'),
        ),
        v.strictTuple([positive, positive]),
      ),
      v.minEntries(1),
      v.maxEntries(MAX_SIZES),
    ),
    'Widths and heights by name, of which ?size= picks one. The first is the default',
  ),
  background: described(SETTINGS.background.type.schema, 'Fills the card before its steps'),
  pattern: described(SETTINGS.pattern.type.schema, 'Lies over the background'),
  locale: described(v.string(), 'Of the filters in its texts; en-US by default'),
  variables: described(v.record(VariableName, VariableSchema), 'What a request may set'),
  defaults: described(DefaultsSchema, "Defaults for its variables, which win over the config's"),
  steps: described(StepsSchema, 'What is drawn, in order'),
  transform: described(v.union([v.string(), v.array(v.string())]), 'Components as in a URL, in place of steps'),
  signed: described(v.boolean(), "Whether its URLs need a signature; by default as the config's signed says"),
})
