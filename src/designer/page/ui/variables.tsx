import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { SIZE } from '../../../card/sizes.ts'
import type { DeclaredVariable } from '../../../card/variable-definition.ts'
import { lookup } from '../../../spelling.ts'
import {
  addVariable,
  choose,
  isUsed,
  keepAsDefault,
  keepAsExample,
  NEW_VARIABLES,
  removeVariable,
  rename,
  setVariableKey,
} from '../model/edits/variables.ts'
import { fieldsOfVariable } from '../model/fields.ts'
import { report } from '../model/files.ts'
import { previewPage } from '../model/page-values.ts'
import { data, token } from '../model/service.ts'
import { chosen, definition, draft, ownValues, sizes, trial } from '../model/state.ts'
import { ColorInput } from './controls/color.tsx'
import { Fields } from './controls/fields.tsx'
import { Input, Menu, Select } from './controls/input.tsx'
import { Picker } from './controls/pickers.tsx'
import { PlainControl } from './controls/plain.tsx'
import { RecordsTable } from './controls/table.tsx'
import { IconButton } from './icons.tsx'

const WAYS_TO_KEEP = { 'Keep as default': keepAsDefault, 'Keep as example': keepAsExample }

interface VariableProps {
  name: string
  variable: DeclaredVariable
}

function Value({ name, variable }: VariableProps): VNode {
  const { type, choices, fields } = variable
  const props = {
    label: name,
    value: lookup(ownValues.value, name) ?? variable.default ?? '',
    // Only a text or a list can be empty. For the others, that means the default.
    placeholder: variable.default || 'none',
    onChange: (value: string) => choose(name, value),
  }
  if (choices) return <Select {...props} placeholder={undefined} options={choices} />
  if (fields) return <RecordsTable {...props} variable={variable} />
  switch (type) {
    case 'font':
    case 'image':
      return <Picker {...props} kind={type} />
    case 'color':
      return (
        <div class="line">
          <ColorInput {...props} isPlain />
        </div>
      )
    case 'boolean':
      return <Select {...props} placeholder={undefined} options={['true', 'false']} />
    case 'number':
      return <Input {...props} countsFrom={0} />
    case 'date':
      return (
        <input
          type="date"
          aria-label={name}
          value={props.value.slice(0, 10)}
          onInput={({ currentTarget }) => choose(name, currentTarget.value)}
        />
      )
    default:
      return <Input {...props} placeholder={type === 'list' ? 'one, two' : 'empty'} />
  }
}

function Settings({ name, variable }: VariableProps): VNode {
  const written = { ...variable, ...definition.value.variables?.[name] }
  return (
    <fieldset aria-label={`Settings of ${name}`}>
      <Fields
        of={name}
        fields={fieldsOfVariable(variable)}
        values={written}
        control={PlainControl}
        onChange={(key, value) => setVariableKey(name, key, value || undefined)}
      />
      {!isUsed(name) && (
        <button type="button" class="link" onClick={() => removeVariable(name)}>
          Remove {name}
        </button>
      )}
    </fieldset>
  )
}

function Variable({ name, variable }: VariableProps): VNode {
  const [isOpen, setOpen] = useState(false)
  // A parent's steps would go on using the old name.
  const canRename = definition.value.extends === undefined
  const typed = lookup(chosen.value, name)
  return (
    <div class="field">
      <div class="line">
        {canRename ? (
          <Input class="name" label={`Rename ${name}`} value={name} waits onChange={(to) => rename(name, to)} />
        ) : (
          <span class="hint name">{name}</span>
        )}
        {variable.default === undefined && <small>required</small>}
        <IconButton icon="adjust" label={`Set up ${name}`} expanded={isOpen} onClick={() => setOpen(!isOpen)} />
      </div>
      {isOpen && <Settings name={name} variable={variable} />}
      <Value name={name} variable={variable} />
      {typed !== undefined && typed !== variable.default && (
        <div class="line keep">
          {Object.entries(WAYS_TO_KEEP).map(([label, keep]) => (
            <button type="button" key={label} class="link" aria-label={`${label}: ${name}`} onClick={() => keep(name)}>
              {label}
            </button>
          ))}
        </div>
      )}
    </div>
  )
}

function PageAddress(): VNode | null {
  if (!token && !data.hasSites) return null
  function take(address: string): void {
    trial.value = undefined
    if (address) previewPage(address).catch(report)
  }
  const label = "Preview with a page's address"
  return (
    <div class="field">
      <Input
        label={label}
        placeholder={label}
        value={trial.value?.isPage ? trial.value.label : ''}
        waits
        onChange={take}
      />
    </div>
  )
}

export function Variables(): VNode {
  // The size is picked on the stage.
  const variables = Object.entries(draft.value?.preset.variables ?? {}).filter(
    ([name]) => name !== SIZE || sizes.value.length === 0,
  )
  return (
    <section class="variables panel" aria-label="Variables" data-own-undo>
      <div class="bar">
        <h2>Variables</h2>
        <Menu
          label="Add a variable…"
          options={Object.keys(NEW_VARIABLES)}
          onPick={(kind) => addVariable(NEW_VARIABLES[kind])}
        />
      </div>
      <p class="hint">
        {variables.length > 0
          ? 'A request sets these. Values here are for the preview.'
          : 'None yet. The button beside a text, a picture or a colour makes it one.'}
      </p>
      <div class="fields">
        {variables.map(([name, variable]) => (
          <Variable key={name} name={name} variable={variable} />
        ))}
        {variables.length > 0 && <PageAddress />}
      </div>
    </section>
  )
}
