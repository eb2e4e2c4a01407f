import { areaOf, type Box, type Point, type Size, sharedArea } from '../pixels/raster.ts'
import { emptyBounds, include } from '../text/vector/marks.ts'

/** Intersection over union: 1 for the same box, and 0 for boxes apart. */
export function likeness(a: Box, b: Box): number {
  const shared = sharedArea(a, b)
  return shared / (areaOf(a) + areaOf(b) - shared)
}

/** The least box that holds all of these boxes, or points. */
export function boxAround(parts: (Point & Partial<Size>)[]): Box {
  const bounds = emptyBounds()
  for (const { x, y, width = 0, height = 0 } of parts) include(bounds, x, y, x + width, y + height)
  return { x: bounds.left, y: bounds.top, width: bounds.right - bounds.left, height: bounds.bottom - bounds.top }
}

/** Margins are multiples of the box's own sides. */
export function withMargins({ x, y, width, height }: Box, sides: number, top = sides, bottom = top): Box {
  return {
    x: x - sides * width,
    y: y - top * height,
    width: width * (1 + 2 * sides),
    height: height * (1 + top + bottom),
  }
}

export function stretched({ x, y, width, height }: Box, across: number, down = across): Box {
  return { x: x * across, y: y * down, width: width * across, height: height * down }
}

/** Each edge goes to the nearest whole pixel. */
export function rounded({ x, y, width, height }: Box): Box {
  const [left, top] = [Math.round(x), Math.round(y)]
  return { x: left, y: top, width: Math.round(x + width) - left, height: Math.round(y + height) - top }
}
