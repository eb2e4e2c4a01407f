import { OverprintError } from '../../errors.ts'
import { type Point, type Size, scaledSize } from '../../pixels/raster.ts'
import { cornersOf, invert, isConvex, project, toQuadrilateral } from './homography.ts'
import type { Sheet } from './sheet.ts'

const [WARP_WEIGHT, ARC_WEIGHT] = [3, 8]

/** The whole pixels that hold all the values. */
const span = (values: number[]): number => Math.max(1, Math.ceil(Math.max(...values) - Math.min(...values) - 1e-6))

/** Moves the picture's corners to these points. The canvas becomes the box round them. */
export function planWarp(sheet: Sheet, corners: Point[], parameter: string): void {
  if (!isConvex(corners))
    throw new OverprintError('invalid_value', `${parameter} folds or flattens the picture`, {
      parameter,
      expected: 'corners that enclose a convex area',
    })
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)]
  const middle = (values: number[]): number => (Math.max(...values) + Math.min(...values)) / 2
  const size = { width: span(xs), height: span(ys) }
  const placed = corners.map(({ x, y }) => ({
    x: x - middle(xs) + size.width / 2,
    y: y - middle(ys) + size.height / 2,
  }))

  const pixels = scaledSize(size, sheet.density)
  const inPixels = placed.map(({ x, y }) => ({
    x: (x * pixels.width) / size.width,
    y: (y * pixels.height) / size.height,
  }))
  const forward = toQuadrilateral(sheet, placed)
  sheet.push({ kind: 'warp', inverse: invert(toQuadrilateral(sheet.picture, inPixels)), size: pixels }, WARP_WEIGHT)
  sheet.become(size, (point) => project(forward, point))
}

export function planRotate(sheet: Sheet, degrees: number): void {
  if (degrees % 360 === 0) return
  const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) : value)
  const [cos, sin] = [exact(Math.cos((degrees * Math.PI) / 180)), exact(Math.sin((degrees * Math.PI) / 180))]
  const corners = cornersOf(sheet).map(({ x, y }) => ({ x: x * cos - y * sin, y: x * sin + y * cos }))
  planWarp(sheet, corners, `a_${degrees}`)
}

export function planSkew(sheet: Sheet, degrees: number[]): void {
  const [across, down] = degrees.map((angle) => Math.tan((angle * Math.PI) / 180))
  const corners = cornersOf(sheet).map(({ x, y }) => ({ x: x + y * across, y: y + x * down }))
  planWarp(sheet, corners, 'e_skew')
}

export function planShear(sheet: Sheet, degrees: number[]): void {
  if (degrees.some((angle) => Math.abs(angle) % 180 === 90))
    throw new OverprintError('invalid_value', 'e_shear by a right angle has no end', {
      parameter: 'e_shear',
      expected: 'angles between -90 and 90',
    })
  const [across, down] = degrees.map((angle) => Math.tan((angle * Math.PI) / 180))
  const corners = cornersOf(sheet).map(({ x, y }) => ({ x: x - y * across, y: y + (x - y * across) * down }))
  planWarp(sheet, corners, 'e_shear')
}

/** Below this the bend is under a pixel on any canvas. */
const LEAST_ARC_DEGREES = 0.01

/** Where a point of a picture lies from the centre of the circle that it is bent round. */
export function bent({ x, y }: Point, { width, height }: Size, radius: number): Point {
  const distance = Math.sign(radius) * Math.max(0, Math.sign(radius) * (radius + height / 2 - y))
  const turn = (x - width / 2) / radius
  return { x: distance * Math.sin(turn), y: -distance * Math.cos(turn) }
}

/** Bends the picture round a circle, on which its middle row keeps its length. */
export function planArc(sheet: Sheet, degrees: number): void {
  if (Math.abs(degrees) < LEAST_ARC_DEGREES) return
  const { width, height, density } = sheet
  const angle = (degrees * Math.PI) / 180
  // With a negative angle the radius is negative too, and the centre lies above.
  const radius = width / angle
  const bend = (point: Point): Point => bent(point, { width, height }, radius)
  // The outline is widest at its ends, or where it has turned by a quarter.
  const quarter = Math.min(0.5, 90 / Math.abs(degrees))
  const outline = [0, 0.5 - quarter, 0.5, 0.5 + quarter, 1].flatMap((share) =>
    [0, height].map((y) => bend({ x: share * width, y })),
  )
  const [xs, ys] = [outline.map(({ x }) => x), outline.map(({ y }) => y)]
  const size = { width: span(xs), height: span(ys) }
  const centre = { x: size.width / 2, y: -Math.min(...ys) }
  const pixels = scaledSize(size, density)
  const inPixels = { x: centre.x * density, y: centre.y * density }
  sheet.push({ kind: 'arc', centre: inPixels, radius: radius * density, size: pixels }, ARC_WEIGHT)
  sheet.become(size, (point) => ({ x: bend(point).x + centre.x, y: bend(point).y + centre.y }))
}
