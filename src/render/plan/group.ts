// A group is a sheet that only holds layers. Handing them on one by one spares it a picture of its own, and lets its
// text be inked straight onto the card.

import type { Blend } from '../../ops/ops.ts'
import { type Box, clamp, clip, type Point, type Size, whole } from '../../pixels/raster.ts'
import { type CompositeStep, isLocal, withStep } from '../picture.ts'
import type { Surface } from './context.ts'
import type { Sheet } from './sheet.ts'
import { vectorSheet } from './vector-sheet.ts'

export function groupSheet(size: Size, surface: Surface): Sheet {
  const sheet = vectorSheet(size, surface, (pixels) => ({ kind: 'blank', ...pixels }))
  sheet.isGroup = true
  return sheet
}

/** Stands for a part of a sheet, as what multiples and formulas refer to. */
export function standIn({ width, height }: Size, sheet: Sheet, surface: Surface = sheet): Sheet {
  const part = groupSheet({ width: whole(width), height: whole(height) }, surface)
  part.faceCount = sheet.faceCount
  return part
}

export function isFlat({ isGroup, picture }: Sheet): boolean {
  return isGroup && picture.steps.every((step) => isLocal(step) && !step.under)
}

export function layersOf({ picture }: Sheet): CompositeStep[] {
  return picture.steps.filter((step) => step.kind === 'composite')
}

export function boxOf({ x, y, layer }: CompositeStep): Box {
  return { x, y, width: layer.width, height: layer.height }
}

export function replaceLayers(group: Sheet, steps: CompositeStep[]): void {
  group.picture = { ...group.picture, steps }
}

/** Marks a group's layers, from this one on. */
export function markLayers(group: Sheet, marks: Pick<CompositeStep, 'floats' | 'spills'>, from = 0): void {
  replaceLayers(
    group,
    layersOf(group).map((step, at) => (at < from ? step : { ...step, ...marks })),
  )
}

export function overlap(a: CompositeStep, b: CompositeStep): boolean {
  return (
    a.x < b.x + b.layer.width && b.x < a.x + a.layer.width && a.y < b.y + b.layer.height && b.y < a.y + a.layer.height
  )
}

/** Only what shows of a layer through a window on it, where that lay before. */
export function cutTo(step: CompositeStep, window: Box): CompositeStep {
  return {
    ...step,
    layer: withStep(step.layer, { kind: 'reframe', window }),
    x: step.x + window.x,
    y: step.y + window.y,
  }
}

/** Draws a group's layers on `target`, moved by so many pixels. */
export function addSteps(target: Sheet, group: Sheet, { x, y }: Point): void {
  for (const step of layersOf(group)) target.push({ ...step, x: step.x + x, y: step.y + y }, isLocal(step) ? 0 : 2)
}

/** Puts a sheet, and its reports, on `target` with its corner there. */
export function addSheet(target: Sheet, sheet: Sheet, corner: Point = { x: 0, y: 0 }, blend: Blend = 'normal'): void {
  sheet.densify(target.density)
  const [x, y] = [Math.round(corner.x * target.density), Math.round(corner.y * target.density)]
  if (isFlat(sheet) && blend === 'normal') addSteps(target, sheet, { x, y })
  else {
    const layer = sheet.seal()
    target.context.budget.checkNesting(layer)
    target.context.budget.spend(layer)
    target.push({ kind: 'composite', layer, x, y, blend }, 0)
  }
  sheet.become(sheet, (point) => ({ x: point.x + corner.x, y: point.y + corner.y }))
  target.reports.push(...sheet.reports)
}

/** Cuts off what overhangs the group. Text is moved in first: accents and tails may pass its line boxes. */
export function keepInside(group: Sheet, cutsSpills = true): void {
  const { width, height } = group.picture
  const steps = layersOf(group).flatMap((step): CompositeStep[] => {
    const { layer } = step
    if (!isLocal(step) || (step.spills && !cutsSpills)) return [step]
    const isText = layer.origin.kind === 'text' && !step.spills
    const x = isText ? clamp(step.x, 0, Math.max(0, width - layer.width)) : step.x
    const y = isText ? clamp(step.y, 0, Math.max(0, height - layer.height)) : step.y
    const shown = clip({ x: -x, y: -y, width, height }, layer)
    if (shown.width === layer.width && shown.height === layer.height) return [{ ...step, x, y }]
    return shown.width === 0 || shown.height === 0 ? [] : [cutTo({ ...step, x, y }, shown)]
  })
  replaceLayers(group, steps)
}
