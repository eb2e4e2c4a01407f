import type { VNode } from 'preact'
import { fieldsOf } from '../../../../card/variable-definition.ts'
import { makeVariable } from '../../model/edits/variables.ts'
import { draft } from '../../model/state.ts'
import { parentOf, type Row, selected } from '../../model/steps.ts'
import { FILTER_STARTS, type Placeholder, placeholdersIn, withFilters } from '../../model/values/placeholders.ts'
import { shown } from '../../model/values/typed.ts'
import { IconButton } from '../icons.tsx'
import type { FieldProps } from './fields.tsx'
import { Input, Menu } from './input.tsx'

/** What `$item` has in the list that a step, or a stack round it, repeats for. */
function entryNames(row: Row | undefined): string[] {
  if (!row) return []
  if (row.step.each === undefined) return entryNames(parentOf(row.path))
  const fields = fieldsOf(draft.value?.preset.variables[String(row.step.each).slice(1)] ?? {})
  return fields.length > 0 ? fields.map(([field]) => `item.${field}`) : ['item']
}

function drawableNames(): string[] {
  const variables = Object.entries(draft.value?.preset.variables ?? {})
  const drawable = variables.filter(
    ([, { type = '', choices, fields }]) => !choices && !fields && !/color|image|font/.test(type),
  )
  return [...entryNames(selected.value), ...drawable.map(([name]) => name)]
}

function Filters({
  placeholder: { subject, filters },
  onChange,
}: {
  placeholder: Placeholder
  onChange(filters: string[]): void
}): VNode {
  return (
    <div class="line filters">
      <code>{subject}</code>
      {filters.map((filter, at) => (
        <span class="line" key={at}>
          <Input
            label={`Filter ${at + 1} of ${subject}`}
            value={filter}
            waits
            onChange={(next) => onChange(filters.with(at, next).filter(Boolean))}
          />
          <IconButton
            icon="close"
            label={`Remove filter ${at + 1} of ${subject}`}
            onClick={() => onChange(filters.toSpliced(at, 1))}
          />
        </span>
      ))}
      <Menu
        label="Add a filter…"
        name={`Add a filter to ${subject}`}
        options={FILTER_STARTS}
        onPick={(filter) => onChange([...filters, filter])}
      />
    </div>
  )
}

/** A text, and the filters of each variable in it. */
export function TextControl({ id, field: { key, label }, value, onChange }: FieldProps): VNode {
  const text = shown(value)
  const placeholders = placeholdersIn(text)
  return (
    <div class="parts">
      <div class="line">
        <textarea
          id={id}
          rows={2}
          dir="auto"
          value={text}
          onInput={({ currentTarget }) => onChange(currentTarget.value)}
        />
        <IconButton
          icon="variable"
          label={`Make ${label.toLowerCase()} a variable`}
          disabled={placeholders.length > 0}
          onClick={() => makeVariable('text', text, onChange, key)}
        />
      </div>
      {placeholders.map((placeholder, at) => (
        <Filters
          key={at}
          placeholder={placeholder}
          onChange={(filters) => onChange(withFilters(text, placeholder, filters))}
        />
      ))}
      <Menu
        label="Insert a variable…"
        options={drawableNames()}
        onPick={(name) => onChange(`${text.replace(/^New text$/, '')}$(${name})`)}
      />
    </div>
  )
}
