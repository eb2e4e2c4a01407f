import { OverprintError } from '../../errors.ts'
import type { Point } from './geometry.ts'
import { cornersOf, invert, isConvex, project, toQuadrilateral } from './homography.ts'
import type { Sheet } from './sheet.ts'

const WARP_WEIGHT = 3

/** Moves the picture's corners to these points. The canvas becomes the box round them. */
export function planWarp(sheet: Sheet, corners: Point[], parameter: string): void {
  if (!isConvex(corners))
    throw new OverprintError('invalid_value', `${parameter} folds or flattens the picture`, {
      parameter,
      expected: 'corners that enclose a convex area',
    })
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)]
  const side = (values: number[]): number => Math.max(1, Math.ceil(Math.max(...values) - Math.min(...values) - 1e-6))
  const middle = (values: number[]): number => (Math.max(...values) + Math.min(...values)) / 2
  const size = { width: side(xs), height: side(ys) }
  const placed = corners.map(({ x, y }) => ({
    x: x - middle(xs) + size.width / 2,
    y: y - middle(ys) + size.height / 2,
  }))

  const pixels = sheet.pixels(size)
  const inPixels = placed.map(({ x, y }) => ({
    x: (x * pixels.width) / size.width,
    y: (y * pixels.height) / size.height,
  }))
  const forward = toQuadrilateral(sheet, placed)
  sheet.push(
    { kind: 'warp', inverse: invert(toQuadrilateral(sheet.picture, inPixels)), size: pixels },
    WARP_WEIGHT,
    pixels,
  )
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
