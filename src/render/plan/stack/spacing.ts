// An item's margins, and the least and the most that its sides may be.
import type { LayerOp, Sides } from '../../../ops/ops.ts'
import type { Size } from '../../../pixels/raster.ts'
import { firstBorder, type Inset, insetOf } from '../frame.ts'
import { extent } from '../geometry.ts'
import { settle } from '../settle.ts'
import type { Sheet } from '../sheet.ts'

export interface ItemSpacing {
  /** Left is the start of a line, in a mirrored stack too. */
  margin: Inset
  isAuto: Sides<boolean>
  /** A margin is negative. */
  overhangs: boolean
  /** Without the margins. As with a width, a border adds to what was stated. */
  least: Size
  most: Size
}

export function readSpacing({ spacing, ops }: LayerOp, reference: Sheet): ItemSpacing | undefined {
  if (!spacing) return undefined
  const { margin = [0, 0, 0, 0], minWidth, maxWidth, minHeight, maxHeight } = settle(spacing, reference)
  const border = firstBorder(ops, reference)
  const side = (length: typeof minWidth, axis: keyof Size): number | undefined =>
    length && (extent(length, reference[axis]) ?? 0) + border[axis]
  const least = { width: side(minWidth, 'width') ?? 0, height: side(minHeight, 'height') ?? 0 }
  return {
    margin: insetOf(margin.map((each) => (each === 'auto' ? 0 : each))),
    isAuto: margin.map((each) => each === 'auto') as Sides<boolean>,
    overhangs: margin.some((each) => each !== 'auto' && each < 0),
    least,
    // As in CSS, the least wins over the most.
    most: {
      width: Math.max(least.width, side(maxWidth, 'width') ?? Infinity),
      height: Math.max(least.height, side(maxHeight, 'height') ?? Infinity),
    },
  }
}

/** Whether the margins before and after an item, on an axis, are `auto`. */
export function autoMargins(spacing: ItemSpacing | undefined, axis: keyof Size): [number, number] {
  const [top, right, bottom, left] = (spacing?.isAuto ?? [false, false, false, false]).map(Number)
  return axis === 'width' ? [left, right] : [top, bottom]
}
