import type { Box, Point, Size } from '../../pixels/raster.ts'
import type { Homography } from '../picture.ts'

export function project(matrix: Homography, { x, y }: Point): Point {
  const [a, b, c, d, e, f, g, h, i] = matrix
  const depth = g * x + h * y + i
  return { x: (a * x + b * y + c) / depth, y: (d * x + e * y + f) / depth }
}

export function invert([a, b, c, d, e, f, g, h, i]: Homography): Homography {
  const adjugate = [
    e * i - f * h,
    c * h - b * i,
    b * f - c * e,
    f * g - d * i,
    a * i - c * g,
    c * d - a * f,
    d * h - e * g,
    b * g - a * h,
    a * e - b * d,
  ]
  const determinant = a * adjugate[0] + b * adjugate[3] + c * adjugate[6]
  return adjugate.map((value) => value / determinant)
}

/** Clockwise from the top left. */
export function cornersOf({ width, height }: Size, x = 0, y = 0): Point[] {
  return [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
  ]
}

/** Makes the box the least one that holds its corners once they are moved. */
export function moveBox(box: Box, move: (point: Point) => Point): void {
  const [a, b, c, d] = cornersOf(box, box.x, box.y).map(move)
  box.x = Math.min(a.x, b.x, c.x, d.x)
  box.y = Math.min(a.y, b.y, c.y, d.y)
  box.width = Math.max(a.x, b.x, c.x, d.x) - box.x
  box.height = Math.max(a.y, b.y, c.y, d.y) - box.y
}

export function isConvex(corners: Point[]): boolean {
  const turns = corners.map((a, at) => {
    const [b, c] = [corners[(at + 1) % 4], corners[(at + 2) % 4]]
    return (b.x - a.x) * (c.y - b.y) - (b.y - a.y) * (c.x - b.x)
  })
  return turns.every((turn) => turn > 1e-6) || turns.every((turn) => turn < -1e-6)
}

/** The map that takes a rectangle's corners to these four. */
export function toQuadrilateral({ width, height }: Size, [p, q, r, s]: Point[]): Homography {
  const [skewX, skewY] = [p.x - q.x + r.x - s.x, p.y - q.y + r.y - s.y]
  const area = (q.x - r.x) * (s.y - r.y) - (s.x - r.x) * (q.y - r.y)
  const g = (skewX * (s.y - r.y) - (s.x - r.x) * skewY) / area
  const h = ((q.x - r.x) * skewY - skewX * (q.y - r.y)) / area
  return [
    [(q.x - p.x + g * q.x) / width, (s.x - p.x + h * s.x) / height, p.x],
    [(q.y - p.y + g * q.y) / width, (s.y - p.y + h * s.y) / height, p.y],
    [g / width, h / height, 1],
  ].flat()
}
