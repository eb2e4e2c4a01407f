import { NEIGHBOUR, type Neighbour, type Placement } from '../../ops/ops.ts'
import type { Box, Point, Size } from '../../pixels/raster.ts'
import { isOneOf } from '../../spelling.ts'
import { anchor } from './geometry.ts'
import type { Sheet, StatedPlacement } from './sheet.ts'

const ALIGNMENT = { start: 0, center: 0.5, end: 1 }

function beside(side: Neighbour, align: Placement['align'], other: Box, size: Size, { x, y }: Point): Point {
  const isVertical = side === 'below' || side === 'above'
  const share = ALIGNMENT[align ?? (isVertical ? 'start' : 'center')]
  const aligned = (start: number, spare: number, offset: number): number =>
    Math.floor(start + spare * share) + (share === 1 ? -offset : offset)
  if (isVertical)
    return {
      x: aligned(other.x, other.width - size.width, x),
      y: Math.round(side === 'below' ? other.y + other.height + y : other.y - size.height - y),
    }
  return {
    x: Math.round(side === 'after' ? other.x + other.width + x : other.x - size.width - x),
    y: aligned(other.y, other.height - size.height, y),
  }
}

/** A layer placed against one that was not drawn takes that one's place, so the layout closes up. */
export function effectivePlacement(own: StatedPlacement, { vacancy }: Sheet): StatedPlacement {
  return vacancy && isOneOf(NEIGHBOUR, own.gravity) && vacancy.gravity !== own.gravity ? vacancy : own
}

/** The top-left corner of a layer of this size. */
export function cornerFor(
  { gravity, align, mirrored }: StatedPlacement,
  offset: Point,
  size: Size,
  sheet: Sheet,
): Point {
  const isBeside = isOneOf(NEIGHBOUR, gravity)
  const reference = (isBeside && sheet.previous) || { x: 0, y: 0, ...sheet.size }
  const { x, y } = isBeside ? beside(gravity, align, reference, size, offset) : anchor(gravity, sheet, size, offset)
  return { x: mirrored ? Math.round(2 * reference.x + reference.width - x - size.width) : x, y }
}

/** The largest layer that stays on the sheet when it is placed so. */
export function roomFor(placement: StatedPlacement, offset: Point, sheet: Sheet): Size {
  const point = cornerFor(placement, offset, { width: 0, height: 0 }, sheet)
  const grown = cornerFor(placement, offset, { width: 2, height: 2 }, sheet)
  // A layer grows from that point forwards, both ways, or backwards.
  const room = (at: number, moved: number, length: number): number =>
    Math.max(1, moved === 0 ? length - at : moved === 1 ? 2 * Math.min(at, length - at) : at)
  return {
    width: room(point.x, point.x - grown.x, sheet.width),
    height: room(point.y, point.y - grown.y, sheet.height),
  }
}
