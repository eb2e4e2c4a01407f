import { isOpaqueFill } from '../../../ops/color.ts'
import type { Op } from '../../../ops/ops.ts'
import type { Box, Size } from '../../../pixels/raster.ts'
import type { CompositeStep, Radii } from '../../picture.ts'
import { borderInset, borderWidth, cornerRadii, planFrame } from '../frame.ts'
import {
  addSheet,
  addSteps,
  boxOf,
  groupSheet,
  isFlat,
  keepInside,
  layersOf,
  overlap,
  replaceLayers,
} from '../group.ts'
import { withLook } from '../look.ts'
import type { Description, Sheet } from '../sheet.ts'
import { boxSheet } from '../vector-sheet.ts'
import type { BoxItem } from './items.ts'
import type { Planner } from './planner.ts'

/** Whether a box lies wholly inside a rounded rectangle of this size. */
function liesInside({ x, y, width, height }: Box, size: Size, radii: Radii): boolean {
  const [right, bottom] = [size.width - x - width, size.height - y - height]
  const margins = [
    [x, y],
    [right, y],
    [right, bottom],
    [x, bottom],
  ]
  return margins.every(([across, down], corner) => {
    const [radius] = radii[corner]
    return radius === 0 || Math.hypot(Math.max(0, radius - across), Math.max(0, radius - down)) <= radius
  })
}

/** Applies ops that take no room, and gives a group of `size` in whose middle the sheet's own layer still lies. */
export async function decorate(sheet: Sheet, ops: Op[], size: Size, planner: Planner): Promise<Sheet> {
  const group = groupSheet(size, planner)
  const [{ box }] = sheet.describe({ kind: 'shape' }).reports
  await planner.planOps(sheet, ops, group)
  sheet.reports.shift()
  const centred = (spare: number, start: number): number => Math.round(spare / 2 - start)
  addSheet(group, sheet, { x: centred(size.width - box.width, box.x), y: centred(size.height - box.height, box.y) })
  return group
}

/** The layers that `must` picks, with those beneath them that they cover; and the rest, which can be drawn later. */
function firstAndRest(
  layers: CompositeStep[],
  must: (step: CompositeStep) => boolean,
): [CompositeStep[], CompositeStep[]] {
  const first: CompositeStep[] = []
  for (const step of layers.toReversed())
    if (must(step) || first.some((above) => overlap(above, step))) first.unshift(step)
  return [first, layers.filter((step) => !first.includes(step))]
}

/**
 * Puts the background, corners, border and effects of a text or a stack round its contents. Where it makes no
 * difference, the box is a layer of its own beneath them, so that it can be cached while they change.
 */
async function frameContents(item: BoxItem, contents: Sheet, report: Description, planner: Planner): Promise<Sheet> {
  const { density } = planner
  const { background, effects, shadows } = item.style
  const { size } = contents
  const stated = item.style.frame
  const sharers = stated?.border?.sides
    ? borderInset({ ...stated, border: { ...stated.border, width: 1 } })
    : { width: 2, height: 2 }
  const width = Math.min(
    borderWidth(stated),
    Math.floor(Math.min((size.width - 1) / sharers.width, (size.height - 1) / sharers.height)) || 0,
  )
  const frame = stated && { ...stated, border: stated.border && { ...stated.border, width } }
  const border = borderInset(frame)
  const inside = { width: size.width - border.width, height: size.height - border.height }
  const box = boxSheet(inside, background ?? '#00000000', planner)
  const shift = { x: -Math.round(border.left * density), y: -Math.round(border.top * density) }
  function enclose(inner: Sheet): void {
    keepInside(inner)
    addSteps(box, inner, shift)
    if (frame) planFrame(box, frame, background)
  }

  if (effects.length === 0 && isFlat(contents) && (shadows.length === 0 || isOpaqueFill(background))) {
    const radii = cornerRadii(frame?.radius, box.picture, density)
    const clips = item.op.source.kind === 'stack' && item.op.source.clips
    const isCutByCorner = (step: CompositeStep): boolean =>
      (clips || !step.spills) &&
      !liesInside({ ...boxOf(step), x: step.x + shift.x, y: step.y + shift.y }, box.picture, radii)
    const [enclosed, apart] = firstAndRest(layersOf(contents), isCutByCorner)
    if (!background && width === 0 && enclosed.length === 0) return contents.describe(report, item.op.origin)
    replaceLayers(contents, enclosed)
    enclose(contents)
    replaceLayers(contents, apart)
    const group = await decorate(box, shadows, size, planner)
    addSheet(group, contents)
    return group.describe(report, item.op.origin)
  }

  enclose(contents)
  box.reports = contents.reports
  box.describe(report, item.op.origin)
  if (item.op.item) return decorate(box, [...effects, ...shadows], size, planner)
  // The outermost stack is like any layer: turning or resizing it changes the room that it takes.
  await planner.planOps(box, effects, contents)
  return decorate(box, shadows, box.size, planner)
}

export async function drawBox(item: BoxItem, contents: Sheet, report: Description, planner: Planner): Promise<Sheet> {
  const { size } = contents
  const sheet = await frameContents(item, contents, report, planner)
  const isResized = item.style.effects.some(({ kind }) => kind === 'resize')
  return withLook(sheet, item.op, planner, isResized ? undefined : size)
}
