import type { Box, Size } from '../../pixels/raster.ts'
import { IDENTITY, type Matrix, multiply } from '../../text/vector/marks.ts'
import { DEFAULT_METRICS, type Metrics, pixels } from './length.ts'
import { split, words } from './syntax.ts'

const DEGREES: Record<string, number> = { deg: 1, grad: 0.9, rad: 180 / Math.PI, turn: 360 }
const EDGES: Record<string, string> = { left: '0%', top: '0%', center: '50%', right: '100%', bottom: '100%' }

export const translation = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y]

export const scaling = (x: number, y = x): Matrix => [x, 0, 0, y, 0, 0]

export const rotation = (angle: number): Matrix => {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  return [cos, sin, -sin, cos, 0, 0]
}

export const product = (...matrices: Matrix[]): Matrix => matrices.reduce(multiply, IDENTITY)

export const around = (x: number, y: number, matrix: Matrix): Matrix =>
  product(translation(x, y), matrix, translation(-x, -y))

/** NaN for what is no angle. */
export function degrees(angle: string): number {
  const sum = angle.replace(/(?<=\d)(deg|grad|rad|turn)/g, (unit) => ` * ${DEGREES[unit]}`)
  return pixels(`calc(${sum})`, DEFAULT_METRICS) ?? Number.NaN
}

function matrixOf(name: string, values: string[], metrics: Metrics, box: Size): Matrix | undefined {
  const length = (at: number, whole: number): number => pixels(values[at] ?? '0', metrics, whole) ?? Number.NaN
  const angle = (at: number): number => (degrees(values[at] ?? '0') * Math.PI) / 180
  switch (name) {
    case 'matrix':
      return values.length === 6 ? (values.map((_, at) => length(at, 1)) as Matrix) : undefined
    case 'translate':
    case 'translate3d':
      return translation(length(0, box.width), length(1, box.height))
    case 'translatex':
      return translation(length(0, box.width), 0)
    case 'translatey':
      return translation(0, length(0, box.height))
    case 'translatez':
      return IDENTITY
    case 'scale':
    case 'scale3d':
      return scaling(length(0, 1), length(values.length > 1 ? 1 : 0, 1))
    case 'scalex':
      return scaling(length(0, 1), 1)
    case 'scaley':
      return scaling(1, length(0, 1))
    case 'rotate':
    case 'rotatez':
      return around(length(1, 1), length(2, 1), rotation(angle(0)))
    case 'rotatex':
      return scaling(1, Math.cos(angle(0)))
    case 'rotatey':
      return scaling(Math.cos(angle(0)), 1)
    case 'skew':
    case 'skewx':
      return [1, Math.tan(angle(1)), Math.tan(angle(0)), 1, 0, 0]
    case 'skewy':
      return [1, Math.tan(angle(0)), 0, 1, 0, 0]
    default:
      return undefined
  }
}

/** A transform list, as an attribute or as CSS writes it. Undefined if any of it cannot be read. */
export function readTransform(list: string, metrics: Metrics, box: Size): Matrix | undefined {
  const calls = list
    .toLowerCase()
    .replace(/\)(?=[a-z])/g, ') ')
    .replace(/([a-z])\s+\(/g, '$1(')
  let matrix = IDENTITY
  for (const call of split(calls, ' ,\t\r\n')) {
    if (call === 'none') continue
    const [, name, inside] = /^(\w+)\((.*)\)$/s.exec(call) ?? []
    if (!name || inside.length > 1000) return undefined
    // In an attribute, a sign or a second point also starts a number.
    const values = inside.includes('(')
      ? split(inside, ' ,')
      : (inside.match(/[+-]?(?:\d*\.\d+|\d+\.?)(?:e[+-]?\d+)?[a-z%]*|[a-z]+/g) ?? [])
    const own = matrixOf(name, values, metrics, box)
    if (!own?.every(Number.isFinite)) return undefined
    matrix = multiply(matrix, own)
  }
  return matrix
}

/** The point that `transform-origin` names in a box. */
export function originIn(box: Box, origin: string, metrics: Metrics): [number, number] {
  const [first = '0', second = 'center'] = words(origin.toLowerCase())
  const isSwapped = /^(top|bottom)$/.test(first) || /^(left|right)$/.test(second)
  const [x, y] = (isSwapped ? [second, first] : [first, second]).map((part) => String(EDGES[part] ?? part))
  return [box.x + (pixels(x, metrics, box.width) ?? 0), box.y + (pixels(y, metrics, box.height) ?? 0)]
}

/** How many numbers each function takes in an attribute. */
const ATTRIBUTE_COUNTS = new Map(
  Object.entries({ matrix: [6], translate: [1, 2], scale: [1, 2], rotate: [1, 3], skewX: [1], skewY: [1] }),
)

/** An attribute has only SVG's own functions, with plain numbers and no stray comma. Chromium ignores any other. */
export function isValidInAttribute(list: string): boolean {
  const outline = list.replace(/[+-]?(?:\d*\.\d+|\d+)(?:e[+-]?\d+)?/gi, '0').replace(/\s/g, '')
  return outline.split(/(?<=\)),?/).every((call) => {
    const [, name, numbers] = /^(\w+)\((0(?:,?0){0,5})\)$/.exec(call) ?? []
    return ATTRIBUTE_COUNTS.get(name)?.includes(numbers.replaceAll(',', '').length)
  })
}

/** CSS wants units, and one comma between each two values and nowhere else. */
export function isValidInCss(list: string): boolean {
  if (split(list, ',').length > 1) return false
  return [...list.matchAll(/\b([a-z]\w{0,12})\(([^()]*)\)/gi)].every(([, name, inside]) => {
    if (!/^(translate|rotate|skew|scale|matrix)/i.test(name)) return true
    const values = inside.split(',').map((value) => value.trim())
    if (values.length > 2 && !/^matrix|3d$/i.test(name)) return false
    const needsUnit = !/^(scale|matrix|rotate3d)/i.test(name)
    return values.every((value) => /^\S+$/.test(value) && !(needsUnit && Math.abs(Number(value)) > 0))
  })
}
