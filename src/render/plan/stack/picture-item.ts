import type { CropMode, EmptySource, LayerOp, Op, ResizeOp, Settled, StackSource } from '../../../ops/ops.ts'
import { type Size, scaledSize } from '../../../pixels/raster.ts'
import { firstBorder } from '../frame.ts'
import { extent } from '../geometry.ts'
import { groupSheet } from '../group.ts'
import { settle } from '../settle.ts'
import type { Sheet } from '../sheet.ts'
import type { Planner } from './planner.ts'
import { type ItemSpacing, readSpacing } from './spacing.ts'

/** A picture, a shape or a QR code in a stack. */
export interface PictureItem {
  kind: 'picture'
  op: LayerOp
  /** The size that it asks for. */
  natural: Size
  /** The sides that stretching leaves alone. */
  stated: Partial<Size>
  /** It can take a box of any shape. Others keep their proportions. */
  isElastic: boolean
  shadows: Op[]
  spacing?: ItemSpacing
  /** No larger than `box`. */
  draw(box: Size): Promise<Sheet>
}

const FILLING: CropMode[] = ['fill', 'thumb', 'auto', 'pad', 'fill_pad', 'auto_pad']

/** The factor by which a size must shrink to lie in a box; 1 if it does. */
export function factorToFit({ width, height }: Size, box: Size): number {
  return Math.min(1, box.width / width, box.height / height)
}

/** The layer with its own size replaced, if it is one that can fill any box. */
function resizer(op: LayerOp): ((size: Size) => LayerOp) | undefined {
  const { source, ops } = op
  if (source.kind === 'shape') return (size) => ({ ...op, source: { ...source, ...size } })
  if (source.kind !== 'asset' && source.kind !== 'remote') return undefined
  const [first, ...rest] = ops
  if (first?.kind === 'resize')
    return FILLING.includes(first.mode)
      ? (size) => ({ ...op, ops: [{ ...first, ...size, ratio: undefined }, ...rest] })
      : undefined
  return op.item?.grow ? (size) => ({ ...op, ops: [{ kind: 'resize', mode: 'fill', ...size }, ...ops] }) : undefined
}

/** An item with a side of zero draws nothing, but keeps its other side and its gap, as in CSS. */
export function readSpacer(op: LayerOp, source: Settled<EmptySource>, reference: Sheet, planner: Planner): PictureItem {
  const side = (axis: keyof Size): number => (source[axis] && extent(source[axis], reference[axis])) || 0
  const size = { width: side('width'), height: side('height') }
  const draw = async (box: Size): Promise<Sheet> => groupSheet(box, planner)
  return {
    kind: 'picture',
    op,
    natural: size,
    stated: size,
    isElastic: true,
    shadows: [],
    spacing: readSpacing(op, reference),
    draw,
  }
}

export async function readPicture(
  layer: LayerOp,
  { effects, shadows }: { effects: Op[]; shadows: Op[] },
  direction: StackSource['direction'],
  reference: Sheet,
  planner: Planner,
): Promise<PictureItem | undefined> {
  const op = { ...layer, ops: effects }
  const first = await planner.start(op, reference)
  if (!first) return undefined
  const resized = resizer(op)
  const given =
    op.source.kind === 'shape' ? op.source : effects.find((each): each is ResizeOp => each.kind === 'resize')
  const isSized = given?.width !== undefined || given?.height !== undefined
  const natural = isSized ? first.size : scaledSize(first, factorToFit(first, reference))
  const stated = {
    width: !resized || given?.width !== undefined ? natural.width : undefined,
    height: !resized || given?.height !== undefined ? natural.height : undefined,
  }
  // What grows starts from nothing on a side that it does not state, as an empty box does in CSS.
  const main = direction === 'row' ? 'width' : 'height'
  if (op.item?.grow && resized && stated[main] === undefined) natural[main] = 0

  const stroke = op.source.kind === 'shape' ? Math.ceil(settle(op.source.stroke, reference)?.width ?? 0) : 0
  const border = firstBorder(effects, reference)
  const draw = async (box: Size): Promise<Sheet> => {
    const isAsPlanned = box.width === first.width && box.height === first.height
    const inner = {
      width: Math.max(1, box.width - border.width - stroke),
      height: Math.max(1, box.height - border.height - stroke),
    }
    const sheet = (resized && !isAsPlanned && (await planner.start(resized(inner), reference))) || first
    sheet.scaleTo(scaledSize(sheet, factorToFit(sheet, box)), planner.density)
    return sheet
  }
  return {
    kind: 'picture',
    op,
    natural,
    stated,
    isElastic: resized !== undefined,
    shadows,
    spacing: readSpacing(op, reference),
    draw,
  }
}
