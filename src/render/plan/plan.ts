import type { Fill, Op } from '../../ops/ops.ts'
import { located } from '../../ops/origin.ts'
import type { Image } from '../../pixels/image.ts'
import { areaOf } from '../../pixels/raster.ts'
import type { Picture } from '../picture.ts'
import { hoistBackdrop } from './backdrop.ts'
import type { PlanContext } from './context.ts'
import { planEffect } from './effect.ts'
import { facesIn } from './focus/faces.ts'
import { planFrame } from './frame.ts'
import { addSheet } from './group.ts'
import { planLayer } from './layer.ts'
import { planResize } from './resize.ts'
import { branchOf, readsFaceCount, settle } from './settle.ts'
import type { LayerReport, Sheet } from './sheet.ts'
import { blankSheet, imageSheet } from './sources.ts'
import { boxSheet } from './vector-sheet.ts'
import { planRotate } from './warp.ts'

/** A base of up to this many pixels is enlarged for `dpr_` before layers go on it, even ahead of its resize. */
const SMALL_BASE = 2_100_000

async function planOp(sheet: Sheet, op: Op, beneath: Sheet | undefined): Promise<void> {
  const { context } = sheet
  // The room in a stack has no picture to count them in, and keeps the count of what lies beneath.
  const isRoom = sheet.isGroup && sheet.picture.steps.length === 0
  if (context.countsFaces && !isRoom && readsFaceCount(op)) sheet.faceCount = (await facesIn(sheet, 'sought')).length
  const settled = <T>(value: T) => settle(value, sheet)
  switch (op.kind) {
    case 'resize':
      sheet.sizedBy = op.origin
      return planResize(sheet, settle(op, (op.measuresBeneath && beneath) || sheet), beneath).catch((error: unknown) =>
        Promise.reject(located(error, op.origin)),
      )
    case 'layer':
      sheet.densify()
      return planLayer(sheet, op, planOps).catch((error: unknown) => Promise.reject(located(error, op.origin)))
    case 'effect':
      return planEffect(sheet, settled(op))
    case 'frame':
      sheet.densify()
      return planFrame(sheet, settled(op))
    case 'rotate':
      sheet.unturned ??= sheet.size
      return planRotate(sheet, settled(op.degrees))
    case 'flip':
      sheet.push(op)
      return sheet.become(sheet, ({ x, y }) =>
        op.axis === 'horizontal' ? { x: sheet.width - x, y } : { x, y: sheet.height - y },
      )
    case 'opacity':
      return sheet.push(settled(op))
    case 'background':
      sheet.background = op.fill
      return sheet.push(op)
    case 'overlay':
      sheet.densify()
      return addSheet(sheet, boxSheet(sheet.size, op.fill, sheet))
    case 'assign':
      context.variables.set(op.name, settled(op.value))
      return
    case 'quality':
      context.quality = { level: settled(op.level), chroma: op.chroma }
      return
    case 'if':
      return planOps(sheet, branchOf(op, sheet), beneath)
  }
}

async function planOps(sheet: Sheet, ops: Op[], beneath: Sheet | undefined): Promise<void> {
  for (const op of ops) await planOp(sheet, op, beneath)
}

function resizes(ops: Op[]): boolean {
  return ops.some((op) => op.kind === 'resize' || (op.kind === 'if' && resizes([...op.whenTrue, ...op.whenFalse])))
}

/** Works out every size and place. `base` is undefined for the built-in blank. */
export async function plan(
  base: Image | undefined,
  ops: Op[],
  dpr: number,
  context: PlanContext,
): Promise<{ picture: Picture; layers: LayerReport[]; background: Fill | undefined }> {
  const applies = !base || resizes(ops)
  if (!applies && dpr !== 1) context.warn(`dpr_${dpr} has no effect without a resize such as w_600`)
  const surface = { context, density: dpr }
  const sheet = base ? imageSheet(base, surface, applies && areaOf(base) <= SMALL_BASE ? dpr : 1) : blankSheet(surface)
  await planOps(sheet, ops, undefined)
  sheet.densify()
  if (ops.some((op) => op.kind === 'layer' && op.overflow === 'contain')) hoistBackdrop(sheet)
  const picture = sheet.seal()
  const { density } = sheet
  sheet.become(picture, ({ x, y }) => ({ x: Math.round(x * density), y: Math.round(y * density) }), density)
  return { picture, layers: sheet.reports, background: sheet.background }
}
