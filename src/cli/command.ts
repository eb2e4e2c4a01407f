import { parseArgs } from 'node:util'
import type { Preset } from '../card/preset.ts'
import { nearest } from '../spelling.ts'

/** A mistake of the user's. It is shown without a stack trace. */
export class UsageError extends Error {}

export interface Flag {
  meaning: string
  /** The name of its value in the help; a flag without one is a switch. */
  value?: string
  short?: string
  repeats?: true
}

export type Flags = Record<string, Flag>

export type Given<F extends Flags> = {
  [K in keyof F]?: F[K] extends { repeats: true } ? string[] : F[K] extends { value: string } ? string : boolean
}

export interface Command<F extends Flags = Flags> {
  usage: string
  example: string | string[]
  flags: F
  /** The least and the most arguments that are not flags. */
  arguments: [least: number, most: number]
  /** Resolves to the exit code, or to nothing for 0. */
  run(given: Given<F>, args: string[]): Promise<number | undefined>
}

export function defineCommand<const F extends Flags>(command: Command<F>): Command<F> {
  return command
}

/** Keeps users' text from acting on the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) =>
    JSON.stringify(control)
      .slice(1, -1)
      .replace(/\p{Cc}/u, '?'),
  )
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

export function someOf(names: string[], shown = 5): string {
  return names.slice(0, shown).join(', ') + (names.length > shown ? ` and ${names.length - shown} more` : '')
}

export function table(rows: string[][], indent = ''): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => printable(row[column]).length)))
  return rows
    .map(
      (row) =>
        indent +
        row
          .map((cell, column) => printable(cell).padEnd(widths[column]))
          .join('  ')
          .trimEnd(),
    )
    .join('\n')
}

export function helpFor({ usage, example, flags }: Command, summary: string): string {
  const rows = Object.entries(flags).map(([name, { meaning, value, short }]) => [
    `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`,
    meaning,
  ])
  const examples = [example].flat().map((line) => `  overprint ${line}`)
  return `${summary}\n\nUsage: overprint ${usage}\n\nOptions:\n${table(rows, '  ')}\n\nExample:\n${examples.join('\n')}`
}

export function readArguments(command: Command, args: string[]): { given: Given<Flags>; positionals: string[] } {
  const entries = Object.entries(command.flags).map(([name, { value, short, repeats }]) => [
    name,
    { type: value ? 'string' : 'boolean', multiple: Boolean(repeats), ...(short && { short }) },
  ])
  try {
    const { values, positionals } = parseArgs({ args, options: Object.fromEntries(entries), allowPositionals: true })
    const [least, most] = command.arguments
    if (positionals.length > most) throw new Error(`Unexpected argument '${positionals[most]}'`)
    if (positionals.length < least) throw new Error('An argument is missing')
    return { given: values as Given<Flags>, positionals }
  } catch (error) {
    const problem = (error as Error).message.replace(/\. To specify.*/s, '').replaceAll('\n', ' ')
    const match = nearest(/^Unknown option '-+(.*)'/.exec(problem)?.[1] ?? '', Object.keys(command.flags))
    throw new UsageError(`${problem}${match ? `. Did you mean --${match}?` : ''}\nUsage: overprint ${command.usage}`)
  }
}

/** Reads repeated `--var name=value` flags. */
export function readPairs(pairs: string[] = []): Record<string, string> {
  const entries = pairs.map((pair) => {
    const at = pair.indexOf('=')
    if (at < 1) throw new UsageError(`--var takes name=value, not "${pair}"`)
    return [pair.slice(0, at), pair.slice(at + 1)]
  })
  return Object.fromEntries(entries)
}

/** Throws for a name that none of the presets has as a variable. */
export function checkVariables(names: string[], presets: Preset[], place: string): void {
  const known = presets.flatMap(({ variables }) => Object.keys(variables))
  const stray = names.find((name) => !known.includes(name))
  if (stray === undefined) return
  const match = nearest(stray, known)
  const owner = presets.length === 1 ? `the preset ${presets[0].name} has no` : 'no preset has a'
  const list = presets.length === 1 ? `; it has ${known.join(', ') || 'none'}` : ''
  throw new UsageError(`${place}: ${owner} variable "${stray}"${match ? `. Did you mean ${match}?` : list}`)
}

export function printWarnings(warnings: string[], prefix = ''): void {
  for (const warning of warnings) console.error(printable(`${prefix}warning: ${warning}`))
}
