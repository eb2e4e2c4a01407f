import * as v from 'valibot'
import { OverprintError } from '../errors.ts'
import type { Language } from '../ops/build/compilation.ts'
import type { PresetDefinition } from './definition.ts'
import { ConfigFault, shapeFault } from './fault.ts'
import { definePreset, type Preset } from './preset.ts'
import { PresetSchema } from './preset-schema.ts'

const DraftSchema = v.omit(PresetSchema, ['extends'])

/** A card that a request has brought. It gets none of the config's defaults, which may be meant for signed cards alone. */
export function defineDraft(card: unknown, language: Language): Preset {
  try {
    const fault = shapeFault(DraftSchema, card)
    if (fault) throw fault
    return definePreset([{ name: 'draft', definition: card as PresetDefinition }], {}, language)
  } catch (error) {
    if (!(error instanceof ConfigFault)) throw error
    throw new OverprintError(
      'invalid_card',
      `Invalid card at "${error.path.join('.')}": ${error.problem}`,
      error.details,
    )
  }
}
