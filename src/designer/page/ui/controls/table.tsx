import type { VNode } from 'preact'
import { attempt } from '../../../../attempt.ts'
import { fieldsOf, type VariableDefinition } from '../../../../card/variable-definition.ts'
import { pictures } from '../../model/project.ts'
import { shown, withKey } from '../../model/values/typed.ts'
import { IconButton } from '../icons.tsx'
import { type ControlProps, Input } from './input.tsx'

type Entry = Record<string, unknown>

/** A list of records, whose value is JSON. */
export function RecordsTable({ variable, ...input }: ControlProps & { variable: VariableDefinition }): VNode {
  const { label, value, onChange } = input
  const parsed: unknown = attempt(() => JSON.parse(value || '[]'))
  if (!Array.isArray(parsed)) return <Input {...input} placeholder="a JSON array" />
  const entries: Entry[] = parsed.map(Object)
  const fields = fieldsOf(variable)
  const set = (next: Entry[]): void => onChange(JSON.stringify(next))
  return (
    <div class="parts records">
      <table aria-label={label}>
        <thead>
          <tr>
            {fields.map(([field]) => (
              <th key={field} class="hint">
                {field}
              </th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {entries.map((entry, at) => (
            <tr key={at}>
              {fields.map(([field, { type, choices }]) => (
                <td key={field}>
                  <Input
                    label={`${label} ${at + 1} ${field}`}
                    value={shown(entry[field], ', ')}
                    suggestions={type === 'image' ? pictures.value : choices}
                    onChange={(next) => set(entries.with(at, withKey(entry, field, next || undefined) ?? {}))}
                  />
                </td>
              ))}
              <td>
                <IconButton
                  icon="close"
                  label={`Remove ${label} ${at + 1}`}
                  onClick={() => set(entries.toSpliced(at, 1))}
                />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <button type="button" class="link" aria-label={`Add a row to ${label}`} onClick={() => set([...entries, {}])}>
        Add a row
      </button>
    </div>
  )
}
