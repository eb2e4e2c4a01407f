import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { ACCENT } from '../../model/edits/variables.ts'
import { type Gradient, isWhole, readGradient, type Stop, spellGradient } from '../../model/values/gradient.ts'
import { shown } from '../../model/values/typed.ts'
import { IconButton } from '../icons.tsx'
import { ColorInput, MakeColorVariable, resolved } from './color.tsx'
import type { FieldProps } from './fields.tsx'
import { Input, Select } from './input.tsx'

/** The first of each is where a gradient of that kind starts. */
const SHAPES: Record<string, string[]> = {
  linear: ['135deg', 'to right', 'to bottom', 'to top', 'to bottom right'],
  radial: ['circle', 'circle at top', 'circle at top left', 'circle at bottom right', 'ellipse'],
  conic: ['from 0deg', 'from 90deg at top'],
}

function Stops({
  id,
  label,
  gradient,
  onChange,
}: {
  id: string
  label: string
  gradient: Gradient
  onChange(text: string): void
}): VNode {
  const { kind, shape, stops, isShort } = gradient
  const set = (changes: Partial<Gradient>): void => onChange(spellGradient({ ...gradient, ...changes }))
  function setStop(at: number, changes: Partial<Stop>): void {
    const next = { ...gradient, stops: stops.with(at, { ...stops[at], ...changes }) }
    if (next.stops[at].color && isWhole(next)) set(next)
  }
  function setShape(next: string): void {
    const back = readGradient(spellGradient({ ...gradient, shape: next }))
    // A short gradient is not rewritten for the moment that its angle is half typed.
    if (back?.shape === next.trim() && !(isShort && /^-?$/.test(next))) set({ shape: next })
  }
  const ramp = stops.map(({ color, at }) => `${resolved(color) ?? 'transparent'} ${at.includes('$') ? '' : at}`)
  return (
    <div class="parts">
      <span class="ramp" style={{ background: `linear-gradient(90deg, ${ramp.join()})` }} />
      <div class="line">
        <Select
          id={id}
          value={kind}
          options={Object.keys(SHAPES)}
          onChange={(next) => set({ kind: next, shape: SHAPES[next]?.[0] ?? shape })}
        />
        <Input label={`${label} direction`} value={shape} suggestions={SHAPES[kind]} onChange={setShape} />
        <IconButton
          icon="plus"
          label={`Add a stop to ${label.toLowerCase()}`}
          onClick={() => set({ stops: [...stops, { color: 'white', at: '' }] })}
        />
      </div>
      {kind === 'linear' && (
        <input
          type="range"
          aria-label={`${label} angle`}
          max={360}
          step={5}
          value={Number.parseFloat(shape || '180') || 0}
          onInput={({ currentTarget }) => set({ shape: currentTarget.value + (isShort ? '' : 'deg') })}
        />
      )}
      {stops.map(({ color, at: place }, at) => {
        const props = {
          label: `${label} stop ${at + 1}`,
          value: color,
          onChange: (next: string) => setStop(at, { color: next }),
        }
        return (
          <div class="line" key={at}>
            <ColorInput {...props} />
            <Input
              class="short"
              label={`${props.label} place`}
              value={place}
              placeholder="auto"
              suggestions={['0%', '25%', '50%', '75%', '100%']}
              onChange={(next) => setStop(at, { at: /^[\d.]+$/.test(next) ? `${next}%` : next })}
            />
            <IconButton
              icon="close"
              label={`Remove ${props.label.toLowerCase()}`}
              onClick={() => set({ stops: stops.toSpliced(at, 1) })}
            />
            <MakeColorVariable {...props} />
          </div>
        )
      })}
    </div>
  )
}

/** A colour or, where the key takes one, a gradient with its stops. */
export function FillControl({ id, field: { label, fallback = '', control }, value, onChange }: FieldProps): VNode {
  // The field must not give way to the stops while a gradient is typed into it.
  const [isTyping, setTyping] = useState(false)
  const text = shown(value)
  const set = (next: string): void => onChange(next || undefined)
  const gradient = isTyping ? undefined : readGradient(text)
  if (gradient) return <Stops id={id} label={label} gradient={gradient} onChange={set} />
  const first = (/^\$\w+$/.test(text) ? text : resolved(text)?.replace(/ff$/, '')) ?? ACCENT
  return (
    <div
      class="line"
      onFocusIn={({ target }) => setTyping(target instanceof HTMLInputElement)}
      onFocusOut={() => setTyping(false)}
    >
      <ColorInput id={id} label={label} value={text} placeholder={fallback} onChange={set} />
      {control === 'fill' && (
        <IconButton
          icon="gradient"
          label={`Make ${label.toLowerCase()} a gradient`}
          onClick={() => set(`linear-gradient(135deg, ${first}, #f0437f)`)}
        />
      )}
      <MakeColorVariable label={label} value={text || fallback} onChange={set} />
    </div>
  )
}
