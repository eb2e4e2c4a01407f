import type { WarningCause, WarningCauses } from '../errors.ts'
import { type AssetRef, type ImageRef, type Op, type Output, type SourceRef, sourceKey } from './ops.ts'
import type { OpOrigin } from './origin.ts'

/** Everything that a URL or a card says. */
export class Recipe {
  /** Undefined for a preset without an image, which starts from the built-in blank. */
  base: ImageRef | undefined
  /** The `d_` of the base. */
  fallback?: AssetRef
  /** The `d_` of layers, by the `sourceKey` of their pictures. */
  standIns = new Map<string, AssetRef[]>()
  /** The last `d_` in a layer, which also serves a base that has nothing else to fall back to. */
  layerFallback?: AssetRef
  /** Set when a `d_` stands in: what was wrong with the picture. */
  fallbackReason?: string
  /** The pictures that image variables with a default name, or their `d_`. Each has the `sourceKey` of that value. */
  optional = new Map<string, string>()
  ops: Op[] = []
  output: Output = {}
  /** Every file that the layers may need, on either side of a condition. */
  sources: SourceRef[] = []
  /** Where each of those was first named, by `sourceKey`. */
  origins = new Map<string, OpOrigin | undefined>()
  /** For each file by `sourceKey`: true if presets alone name it. Without an entry, the request names it. */
  namedByPreset = new Map<string, boolean>()
  /** The font families that the request names, as against its presets. */
  requestedFamilies: string[] = []
  hasText = false
  getInfo?: true
  /** Whether the last `f_` is `f_svg`. Undefined without an `f_`. */
  asksForSvg?: boolean
  /** A download's name; empty for the id's own. */
  attachment?: string
  /** Client-hint headers that were consulted. */
  hints: string[] = []
  /** A protected layer or preset is used. */
  needsSignature = false
  warnings: string[] = []
  warningCauses?: WarningCauses
}

export function addWarning(recipe: Recipe, message: string, cause?: WarningCause): void {
  if (!recipe.warnings.includes(message)) recipe.warnings.push(message)
  if (cause) recipe.warningCauses = { ...recipe.warningCauses, [message]: cause }
}

export function noteNaming({ namedByPreset }: Recipe, ref: SourceRef, isPresets: boolean): void {
  namedByPreset.set(sourceKey(ref), isPresets && namedByPreset.get(sourceKey(ref)) !== false)
}

/** One string for all the URLs that do the same to their base picture. */
export function canonical({ ops, output }: Pick<Recipe, 'ops' | 'output'>): string {
  const settings = Object.entries(output).sort(([a], [b]) => (a < b ? -1 : 1))
  // Quotes inside strings are escaped, so this can only match the key. A replacer function is much slower.
  return JSON.stringify([ops, settings]).replace(/,"origin":\{[^}]*\}/g, '')
}
