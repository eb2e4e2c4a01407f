import { OverprintError } from '../errors.ts'
import { lazy } from '../lazy.ts'
import type { Limits } from '../limits.ts'
import type { TextStyles } from '../ops/build/compilation.ts'
import { lookup, nearest } from '../spelling.ts'
import { type Cards, type ConfigPresets, Definitions } from './definitions.ts'
import { ConfigFault } from './fault.ts'
import { mergeParts } from './inherit.ts'
import { definePreset, type Preset, type Presets } from './preset.ts'
import type { Defaults } from './variables.ts'

export type { Cards }

/** The keys of a config that say what its presets are. */
export interface PresetSettings {
  presets?: ConfigPresets
  defaults?: Defaults
  strict?: boolean
}

/** A default that no preset declares may be meant for a card to come, unless it is nearly the name of one that does. */
function checkDefaults(defaults: Defaults, declared: string[]): void {
  for (const name of Object.keys(defaults)) {
    const match = declared.includes(name) ? undefined : nearest(name, declared)
    if (match) throw new ConfigFault(['defaults', name], 'no preset has such a variable', match)
  }
}

function checkLoops(name: string, presets: Presets, callers: string[] = []): void {
  const chain = [...callers, name]
  if (callers.includes(name))
    throw new ConfigFault(['presets', name], `Presets call each other in a loop: ${chain.join(' -> ')}`)
  for (const called of new Set(presets.get(name)?.program().names.alwaysRun)) checkLoops(called, presets, chain)
}

/** Reads a preset's steps now, so that a fault in them shows at the start and not at the first request. */
export function checkPreset(preset: Preset, presets: Presets): void {
  try {
    for (const size of preset.sizes) preset.program().nodesFor(size)
    checkLoops(preset.name, presets)
  } catch (error) {
    const { origin, problem, expected, suggestion, typed } = error instanceof OverprintError ? error.details : {}
    if (!origin) throw error
    const whole = expected ? `${problem}. Expected ${expected}` : `${problem}`
    throw new ConfigFault(['presets', origin.card, ...origin.path], whole, suggestion, typed)
  }
}

/** For a built-in card that the user had no hand in, and that so has no fault to show at the start. */
function definedAtFirstUse(name: string, define: () => Preset): Preset {
  const preset = lazy(define)
  return {
    name,
    get signed() {
      return preset().signed
    },
    get definition() {
      return preset().definition
    },
    get variables() {
      return preset().variables
    },
    get sizes() {
      return preset().sizes
    },
    program: () => preset().program(),
    compile: (context) => preset().compile(context),
  }
}

/** The presets that are turned on, each checked if the user had a hand in it. */
export function resolvePresets(
  { presets: given = {}, defaults = {}, strict }: PresetSettings,
  cards: Cards,
  limits: Limits,
  textStyles?: TextStyles,
): Presets {
  const definitions = new Definitions(given, cards)
  const parts = new Map(definitions.names.map((name) => [name, definitions.parts(name)]))
  const hasDefaults = Object.keys(defaults).length > 0
  if (hasDefaults)
    checkDefaults(
      defaults,
      [...parts.values()].flatMap((each) => Object.keys(mergeParts(each).variables)),
    )

  const presets = new Map<string, Preset>()
  const language = { presets, limits, textStyles }
  for (const [name, each] of parts) {
    if ((lookup(given, name) ?? (cards.has(name) || !strict)) === false) continue
    const define = (): Preset => definePreset(each, defaults, language)
    presets.set(name, hasDefaults || definitions.own(name).length > 0 ? define() : definedAtFirstUse(name, define))
  }
  for (const preset of presets.values()) if (definitions.own(preset.name).length > 0) checkPreset(preset, presets)
  return presets
}
