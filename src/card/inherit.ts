import { defined } from '../defined.ts'
import { joinLines } from '../url/syntax/lines.ts'
import { namesIn } from './compile/names.ts'
import type { MergedDefinition, Part, PresetDefinition } from './definition.ts'
import type { CardStep } from './keys.ts'
import { SIZE } from './sizes.ts'
import type { VariableDefinition } from './variable-definition.ts'

export const NOTHING: MergedDefinition = { steps: [], variables: {} }

export function ownSteps({ steps, transform = [] }: PresetDefinition): CardStep[] {
  return steps ?? [transform].flat().map((text) => ({ raw: joinLines(text) }))
}

/** A preset that declares nothing takes each `$(name)` that it does not set itself as optional text. */
function inferVariables(steps: CardStep[], { sizes }: PresetDefinition): Record<string, VariableDefinition> {
  const { drawn, assigned } = namesIn(steps)
  if (sizes) drawn.delete(SIZE)
  return Object.fromEntries(
    [...drawn.values()].filter((name) => !assigned.has(name)).map((name) => [name, { default: '' }]),
  )
}

/** `child` on top of `parent`: variables merge by name and then by key, and steps follow the parent's. */
function inherit(parent: MergedDefinition, child: PresetDefinition): MergedDefinition {
  const { image, signed, description, sizes, background, pattern, locale } = child
  const steps = [...parent.steps, ...ownSteps(child)]
  const variables = new Map(
    Object.entries(parent === NOTHING && !child.variables ? inferVariables(steps, child) : parent.variables),
  )
  const defaults = new Map(Object.entries(parent.defaults ?? {}))
  for (const [name, variable] of Object.entries(child.variables ?? {})) {
    variables.set(name, { ...variables.get(name), ...defined(variable) })
    if (variable.default !== undefined) defaults.delete(name)
  }
  return {
    ...parent,
    ...defined({ description, image, signed, sizes, background, pattern, locale }),
    variables: Object.fromEntries(variables),
    defaults: { ...Object.fromEntries(defaults), ...child.defaults },
    steps,
  }
}

/** A preset with all that it extends put in. An open preset does not open those of other names that extend it. */
export function mergeParts(parts: Part[]): MergedDefinition {
  const merged = parts.reduce((parent, { definition }) => inherit(parent, definition), NOTHING)
  const decider = parts.findLast(({ definition }) => definition.signed !== undefined)
  return merged.signed === false && decider?.name !== parts.at(-1)?.name ? { ...merged, signed: undefined } : merged
}
