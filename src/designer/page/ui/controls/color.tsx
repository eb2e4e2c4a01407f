import { computed } from '@preact/signals'
import type { VNode } from 'preact'
import { attempt } from '../../../../attempt.ts'
import { Cursor } from '../../../../card/compile/cursor.ts'
import { parseAnyColor } from '../../../../card/css/syntax.ts'
import { color } from '../../../../card/values/paint.ts'
import { resolve } from '../../../../card/values/type.ts'
import { Compilation, compile } from '../../../../ops/build/compilation.ts'
import { parseColor } from '../../../../ops/color.ts'
import type { Scope } from '../../../../ops/scope.ts'
import { language } from '../../model/draft.ts'
import { makeVariable } from '../../model/edits/variables.ts'
import { draft, values } from '../../model/state.ts'
import { IconButton } from '../icons.tsx'
import { type ControlProps, Input } from './input.tsx'

/** The card's variables as they stand after its last step. */
const finalScope = computed((): Scope => {
  const scope: Scope = new Map(Object.entries(values.value).map(([name, text]) => [name, { kind: 'string', text }]))
  const recipe = attempt(() => compile((context) => draft.value?.preset.compile(context) ?? [], scope, language.value))
  return recipe ? scope : new Map()
})

/** `#rrggbbaa`, also for a variable or a computed colour. */
export function resolved(text: string): string | undefined {
  const card = {
    language: language.value,
    declared: {},
    assigned: new Set(finalScope.value.keys()),
    callsPresets: false,
  }
  const context = new Compilation(language.value).start(finalScope.value)
  return attempt(() => resolve(color.compile(text, new Cursor(card, { name: '' })), context))
}

function colorVariables(): string[] {
  const names = Object.keys(draft.value?.preset.variables ?? {})
  const isColor = (name: string, text: string): boolean =>
    names.includes(name) ? draft.value?.preset.variables[name].type === 'color' : parseColor(text) !== undefined
  return [...finalScope.value].flatMap(([name, value]) =>
    value.kind === 'string' && isColor(name, value.text) ? `$${name}` : [],
  )
}

export function ColorInput({
  id,
  label = 'Colour',
  value,
  placeholder,
  isPlain,
  onChange,
}: ControlProps & { isPlain?: boolean }): VNode {
  const shown = resolved(value || (placeholder ?? '')) ?? '#00000000'
  // The browser's picker has no opacity, so a colour keeps the one that it had.
  const opacity = /^(ff|00)$/.test(shown.slice(7)) ? '' : shown.slice(7)
  return (
    <>
      <input
        type="color"
        class={shown.endsWith('00') ? 'clear' : undefined}
        aria-label={`Pick ${label.toLowerCase()}`}
        value={shown.slice(0, 7)}
        onInput={({ currentTarget }) => onChange(currentTarget.value + opacity)}
      />
      <Input
        id={id}
        label={id ? undefined : label}
        value={value}
        placeholder={placeholder}
        suggestions={isPlain ? undefined : colorVariables()}
        onChange={onChange}
      />
    </>
  )
}

export function MakeColorVariable({
  label,
  value,
  onChange,
}: Required<Pick<ControlProps, 'label' | 'value' | 'onChange'>>): VNode {
  return (
    <IconButton
      icon="variable"
      label={`Make ${label.toLowerCase()} a variable`}
      disabled={!parseAnyColor(value)}
      onClick={() => makeVariable('color', value, onChange)}
    />
  )
}
