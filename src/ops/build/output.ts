import { assignDefined } from '../../defined.ts'
import { noteNaming, type Recipe } from '../recipe.ts'
import type { Position, Settings } from './settings.ts'

function takeFallback(recipe: Recipe, settings: Settings, { standIns, undecided }: Position): void {
  const fallback = settings.take('defaultImage')
  if (!fallback) return
  noteNaming(recipe, fallback.ref, fallback.isPresets)
  standIns?.push(fallback.ref)
  if (!standIns) recipe.fallback = fallback.ref
  else if (!undecided) recipe.layerFallback = fallback.ref
}

/** Takes what concerns the whole picture, wherever it stands. */
export function takeOutput(recipe: Recipe, settings: Settings, place: Position): void {
  const { output } = recipe
  const { spell, typed, fail } = settings.wording
  for (const key of ['format', 'defaultImage', 'dpr'] as const)
    if (place.undecided && settings.peek(key) && !(key === 'defaultImage' && place.standIns))
      fail(key, `${spell(key, '')} cannot depend on the picture's size or faces`, 'it outside the condition')
  if (settings.peek('format')) recipe.asksForSvg = typed('format').toLowerCase() === 'svg'
  const progressive = settings.takeFlagArgument('progressive')
  assignDefined(output, {
    format: settings.take('format'),
    dpr: place.depth === 0 ? settings.take('dpr') : undefined,
    page: place.depth === 0 && !place.undecided ? settings.take('page') : undefined,
    progressive: progressive === undefined ? undefined : progressive !== 'none',
    png: (['png8', 'png24', 'png32'] as const).filter((flag) => settings.takeFlag(flag)).at(-1),
    lossy: settings.takeFlag('lossy'),
    keepsAlpha: settings.takeFlag('preserve_transparency'),
    ignoreOrientation: settings.peek('angle')?.modes.includes('ignore') || undefined,
  })
  takeFallback(recipe, settings, place)
  recipe.attachment = settings.takeFlagArgument('attachment') ?? recipe.attachment
  recipe.getInfo = settings.takeFlag('getinfo') ?? recipe.getInfo
  if (recipe.getInfo) output.reportsFaces = true
}
