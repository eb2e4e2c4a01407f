// What lies under a card's first changing layer is cached as its backdrop. These move all that they can there.
import { type CompositeStep, isLocal, stepVaries } from '../picture.ts'
import { layersOf, overlap, replaceLayers } from './group.ts'
import type { Sheet } from './sheet.ts'

/** A picture of fewer pixels costs each card less than a second backdrop would, for another avatar or logo. */
export const SMALL_LAYER = 30_000

/** Parts the layers that never change, and can be drawn first without changing a pixel, from the rest. */
function parted(layers: CompositeStep[], isWorthIt: (step: CompositeStep) => boolean): CompositeStep[] {
  const backdrop: CompositeStep[] = []
  const rest: CompositeStep[] = []
  for (const step of layers)
    if (isWorthIt(step) && !stepVaries(step) && !rest.some((other) => overlap(other, step))) backdrop.push(step)
    else rest.push({ ...step, floats: true })
  return [...backdrop, ...rest]
}

const isLarge = ({ layer }: CompositeStep, { density }: Sheet): boolean =>
  layer.width * layer.height >= SMALL_LAYER * density ** 2

/** For a stack: its shapes and large pictures. */
export function backdropFirst(group: Sheet): void {
  replaceLayers(
    group,
    parted(layersOf(group), (step) => step.layer.origin.kind === 'shape' || isLarge(step, group)),
  )
}

/** For a whole card: the large layers that follow its first text. */
export function hoistBackdrop(sheet: Sheet): void {
  const { steps } = sheet.picture
  const first = steps.findIndex(stepVaries)
  const later = steps.slice(first)
  if (first < 0 || !later.every(isLocal) || later.every(stepVaries)) return
  sheet.picture = {
    ...sheet.picture,
    steps: [...steps.slice(0, first), ...parted(later, (step) => isLarge(step, sheet))],
  }
}
