import { excerpt, OverprintError } from '../../errors.ts'
import type { Context } from '../../ops/build/compilation.ts'
import { type Key, Settings, type Wording } from '../../ops/build/settings.ts'
import { URL_KEYS } from '../keys.ts'
import { PARAMETERS, type Parameter, type UrlKey } from '../parameters.ts'
import type { Component, RawParameter } from '../syntax/component.ts'
import type { Reader } from '../values/readers.ts'

const KEY_IN_URL: Record<Key, UrlKey> = { ...URL_KEYS, layer: 'l', underlay: 'u', page: 'pg' }
const SETTING_BY_KEY = new Map(Object.entries(KEY_IN_URL).map(([setting, key]) => [key as string, setting]))

export function readerFor({ key, value }: RawParameter, { scope, presets, compilation }: Context): Reader {
  const parameter = `${key}_${excerpt(value)}`
  return {
    parameter,
    prefix: `${key}_`,
    scope,
    preset: presets[0],
    textStyles: compilation.language.textStyles,
    warn: compilation.warn,
    hint: compilation.hint,
    fail(details) {
      const { name, expected }: Parameter = PARAMETERS[key as UrlKey]
      const message = `Invalid ${name} in transformation: ${excerpt(value)}`
      throw new OverprintError('invalid_value', message, { parameter, expected, ...details })
    },
  }
}

export function readParameter(raw: RawParameter, context: Context): unknown {
  return PARAMETERS[raw.key as UrlKey].parse(raw.value, readerFor(raw, context))
}

function wordingOf(written: Map<string, string>): Wording {
  const spell: Wording['spell'] = (key, value) => `${KEY_IN_URL[key]}_${excerpt(value)}`
  const typed: Wording['typed'] = (key) => written.get(KEY_IN_URL[key]) ?? ''
  return {
    isUrl: true,
    spell,
    typed,
    fail(key, problem, expected) {
      throw new OverprintError('invalid_value', problem, { parameter: spell(key, typed(key)), expected })
    },
  }
}

export function settingsOf({ parameters }: Component, context: Context): Settings {
  const values: Record<string, unknown> = {}
  const written = new Map<string, string>()
  for (const raw of parameters) {
    const { key } = raw
    const value = readParameter(raw, context)
    const earlier = written.get(key) ?? raw.value
    if (key !== 'fl' && earlier !== raw.value)
      context.compilation.warn(
        `${key}_${excerpt(earlier)} is overridden by ${key}_${excerpt(raw.value)} in the same component`,
        'overridden',
      )
    written.set(key, raw.value)
    const setting = SETTING_BY_KEY.get(key)
    if (setting) values[setting] = key === 'fl' ? Object.assign({}, values.flags, value) : value
  }
  return new Settings(values, wordingOf(written))
}
