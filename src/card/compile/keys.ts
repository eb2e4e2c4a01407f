import { assignDefined } from '../../defined.ts'
import type { Context, Inherited } from '../../ops/build/compilation.ts'
import { type Key, Settings, type Values, type Wording } from '../../ops/build/settings.ts'
import type { Pattern } from '../../ops/fills.ts'
import type { Read, Row } from '../keys.ts'
import type { Size } from '../values/numbers.ts'
import type { Cursor } from './cursor.ts'

/** A step that has passed the schema. */
export type AnyStep = Record<string, unknown>

/** Compiles those of these keys that a step has. Each call of the result gives a new object. */
export function compileKeys<R extends Record<string, Row>>(
  rows: R,
  step: AnyStep,
  cursor: Cursor,
): (context: Context) => Read<R> {
  const constants: Record<string, unknown> = {}
  const dynamic: [string, (context: Context) => unknown][] = []
  for (const [key, { type }] of Object.entries(rows)) {
    const compiled = step[key] === undefined ? undefined : type.compile(step[key], cursor.at(key))
    if (typeof compiled === 'function') dynamic.push([key, compiled as (context: Context) => unknown])
    else if (compiled !== undefined) constants[key] = compiled
  }
  return (context) => {
    const values = Object.assign({}, constants)
    for (const [key, read] of dynamic) values[key] = read(context)
    return values as Read<R>
  }
}

export function wordingOf(step: AnyStep, cursor: Cursor): Wording {
  const typed = (key: Key): string => (typeof step[key] === 'object' ? JSON.stringify(step[key]) : String(step[key]))
  return {
    isUrl: false,
    spell: (key, value) => (value ? `${key}: ${value}` : key),
    typed,
    fail: (key, problem, expected) => cursor.at(key).fail(problem, { expected }),
  }
}

export type CardValues = Omit<Values, 'width' | 'height'> & { width?: Size; height?: Size; pattern?: Pattern }

/** It takes `values` over. */
export function settingsOf(values: CardValues, wording: Wording): Settings {
  const { width, height } = values
  return new Settings(Object.assign(values, { width: width?.length, height: height?.length }), wording)
}

/** The context of what inherits these values. One that is empty leaves the outer one in force. */
export function passingOn(values: Inherited, outer: Context): Context {
  if (Object.values(values).every((value) => value === undefined)) return outer
  return Object.assign({}, outer, { inherited: assignDefined<Inherited>(Object.assign({}, outer.inherited), values) })
}
