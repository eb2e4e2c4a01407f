import { defined } from '../defined.ts'
import { OverprintError } from '../errors.ts'
import type { Config } from './config.ts'

export type Environment = Readonly<Record<string, unknown>>

export function readSwitch(env: Environment, name: string): boolean | undefined {
  const text = String(env[name] ?? '')
  if (text === '') return undefined
  if (/^(1|true|yes|0|false|no)$/i.test(text)) return /^[1ty]/i.test(text)
  throw new OverprintError('invalid_config', `${name} must be true or false, not "${text}"`)
}

/** Who may ask for what. The commands, `createApp` and the Worker all heed these, so a secret never goes unused. */
export function accessFrom(env: Environment): Config {
  return defined({
    secret: env.OVERPRINT_SECRET ? String(env.OVERPRINT_SECRET) : undefined,
    previousSecrets: String(env.OVERPRINT_PREVIOUS_SECRETS ?? '').match(/[^,\s](?:[^,]*[^,\s])?/g) ?? undefined,
    signed: readSwitch(env, 'OVERPRINT_SIGNED'),
    strict: readSwitch(env, 'OVERPRINT_STRICT'),
    playground: readSwitch(env, 'OVERPRINT_PLAYGROUND'),
    metrics: readSwitch(env, 'OVERPRINT_METRICS'),
  })
}
