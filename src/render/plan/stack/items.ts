import {
  type Fill,
  type FrameOp,
  isShadow,
  type LayerOp,
  type Op,
  type Settled,
  type StackSource,
  type TextSource,
} from '../../../ops/ops.ts'
import { located } from '../../../ops/origin.ts'
import { clamp, type Size, whole } from '../../../pixels/raster.ts'
import { prepareText } from '../../../text/layout/layout.ts'
import type { Typesetter } from '../../../text/layout/typesetter.ts'
import { borderInset, type Inset } from '../frame.ts'
import { extent } from '../geometry.ts'
import { standIn } from '../group.ts'
import { branchOf, settle } from '../settle.ts'
import type { Sheet } from '../sheet.ts'
import { fontsFor, spansOf } from '../text.ts'
import { type PictureItem, readPicture, readSpacer } from './picture-item.ts'
import type { Planner } from './planner.ts'
import { type ItemSpacing, readSpacing } from './spacing.ts'

/** How the box of a text or a stack looks. */
export interface BoxStyle {
  background?: Fill
  frame?: Settled<FrameOp>
  /** What is done to the finished box. Neither these nor the shadows take room. */
  effects: Op[]
  shadows: Op[]
}

export interface BoxItem {
  op: LayerOp
  /** The outer size, where it is given. */
  stated: Partial<Size>
  /** Border and padding together. */
  inset: Inset
  spacing?: ItemSpacing
  style: BoxStyle
}

export interface TextItem extends BoxItem {
  kind: 'text'
  source: Settled<TextSource>
  typesetter: Typesetter
}

export interface StackItem extends BoxItem {
  kind: 'stack'
  source: Settled<StackSource>
  items: Item[]
  /** Layers with a gravity of their own, and underlays. */
  overlays: LayerOp[]
}

export type Item = TextItem | StackItem | PictureItem

/** Decides the conditions and sets the variables that wait for a size. */
async function decided(ops: Op[], reference: Sheet, planner: Planner): Promise<Op[]> {
  const result: Op[] = []
  for (const op of ops) {
    if (op.kind === 'if') result.push(...(await decided(branchOf(op, reference), reference, planner)))
    else if (op.kind === 'assign' || op.kind === 'quality') await planner.planOps(reference, [op], reference)
    else result.push(op)
  }
  return result
}

function splitShadows(ops: Op[]): { effects: Op[]; shadows: Op[] } {
  const end = ops.findLastIndex((op) => !isShadow(op)) + 1
  return { effects: ops.slice(0, end), shadows: ops.slice(end) }
}

function readBox(op: LayerOp, source: Settled<TextSource | StackSource>, ops: Op[], reference: Sheet): BoxItem {
  const frame = ops[0]?.kind === 'frame' ? settle(ops[0], reference) : undefined
  const border = borderInset(frame)
  const [top, right, bottom, left] = source.padding ?? [0, 0, 0, 0]
  // As on any layer, a border adds to the stated size.
  const outer = (length: number | undefined, axis: keyof Size): number | undefined => length && length + border[axis]
  const [width, height] = [extent(source.width, reference.width), extent(source.height, reference.height)]
  const ratio = source.kind === 'stack' ? source.ratio : undefined
  return {
    op,
    stated: {
      width: outer(width ?? (ratio && height && whole(height * ratio)), 'width'),
      height: outer(height ?? (ratio && width && whole(width / ratio)), 'height'),
    },
    inset: {
      left: border.left + (op.mirrored ? right : left),
      top: border.top + top,
      width: border.width + left + right,
      height: border.height + top + bottom,
    },
    spacing: readSpacing(op, reference),
    style: { background: source.background, frame, ...splitShadows(frame ? ops.slice(1) : ops) },
  }
}

/** A box of a whole stated size, or one that grows, holds its place even with nothing in it. */
export function holdsItsPlace({ op, stated, spacing, overlays }: StackItem): boolean {
  const has = (axis: keyof Size): unknown => stated[axis] || spacing?.least[axis]
  return Boolean((has('width') && has('height')) || op.item?.grow || overlays.length > 0)
}

/** `reference` is what multiples and formulas refer to: the room in the nearest stack of stated size. */
export async function readStack(op: LayerOp, reference: Sheet, planner: Planner): Promise<StackItem> {
  const source = settle(op.source as StackSource, reference)
  const ops = await decided(op.ops, reference, planner)
  const layers = ops.filter((inner) => inner.kind === 'layer')
  const own = ops.filter((inner) => inner.kind !== 'layer')
  const box = readBox(op, source, own, reference)
  const [width, height] = (['width', 'height'] as const).map((axis) =>
    clamp(box.stated[axis] ?? reference[axis], box.spacing?.least[axis] ?? 0, box.spacing?.most[axis] ?? Infinity),
  )
  const room = standIn({ width: width - box.inset.width, height: height - box.inset.height }, reference, planner)
  const items: Item[] = []
  for (const layer of layers) {
    const item =
      layer.item &&
      (await readItem(layer, source, room, planner).catch((error: unknown) =>
        Promise.reject(located(error, layer.origin)),
      ))
    if (item) items.push(item)
  }
  return { kind: 'stack', ...box, source, items, overlays: layers.filter((layer) => !layer.item) }
}

/** Undefined for an item with nothing to draw. */
async function readItem(
  op: LayerOp,
  stack: Settled<StackSource>,
  reference: Sheet,
  planner: Planner,
): Promise<Item | undefined> {
  const { context } = planner
  if (op.source.kind === 'stack') {
    const inner = await readStack(op, reference, planner)
    return inner.items.length > 0 || holdsItsPlace(inner) ? inner : undefined
  }
  if (op.source.kind === 'empty' && (op.source.width === 0 || op.source.height === 0))
    return readSpacer(op, settle(op.source, reference), reference, planner)
  const ops = await decided(op.ops, reference, planner)
  if (op.source.kind !== 'text') return readPicture(op, splitShadows(ops), stack.direction, reference, planner)

  const source = settle(op.source, reference)
  const spans = spansOf(source, context)
  if (spans.length === 0) return undefined
  const options = { style: source.style, mayBeCut: true, keepsTrailingSpaces: false, isHeading: true }
  const typesetter = await prepareText(spans, options, fontsFor(context), context.warn)
  return typesetter.hasInk ? { kind: 'text', ...readBox(op, source, ops, reference), source, typesetter } : undefined
}

export function holdsText(item: Item): boolean {
  return item.kind === 'text' || (item.kind === 'stack' && item.items.some(holdsText))
}
