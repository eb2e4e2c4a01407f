// Filter functions and shadows are spelt out as steps. resvg cuts a blur off early and draws a shadow too light, and
// librsvg works the functions out in linear light.
import type { Box, Size } from '../pixels/raster.ts'
import { colorIn, type Style } from './css/cascade.ts'
import { DEFAULT_METRICS, numbersIn, pixels } from './css/length.ts'
import { words } from './css/syntax.ts'
import { degrees } from './css/transform.ts'
import { boxOrViewport } from './geometry.ts'
import { type Node, node } from './tree.ts'

/** A blur is spent within this many deviations. */
const BLUR_REACH = 3

/** The steps that do what an `<feDropShadow>` does. Any other step is left as it is. */
export function withoutDropShadow(step: Node, at: number): Node[] {
  if (step.name !== 'feDropShadow') return [step]
  const { in: input, result, dx = 2, dy = 2, stdDeviation = 2, ...rest } = step.attributes
  const { 'flood-color': color, 'flood-opacity': opacity, ...shared } = rest
  const [source, moved] = [`shadow-source-${at}`, `shadow-${at}`]
  const space = { 'color-interpolation-filters': shared['color-interpolation-filters'] }
  return [
    node('feOffset', { ...space, in: input, result: source }),
    node('feGaussianBlur', { ...space, stdDeviation }),
    node('feOffset', { ...space, dx, dy, result: moved }),
    node('feFlood', { ...space, 'flood-color': color, 'flood-opacity': opacity }),
    node('feComposite', { ...space, in2: moved, operator: 'in' }),
    node('feMerge', { ...shared, result }, [node('feMergeNode'), node('feMergeNode', { in: source })]),
  ]
}

const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1]
const LUMINANCE = [0.213, 0.715, 0.072]
const SEPIA = [0.393, 0.769, 0.189, 0.349, 0.686, 0.168, 0.272, 0.534, 0.131]

/** A matrix step. `weightOf` changes each of the nine weights of red, green and blue from that which does nothing. */
function mixing(weightOf: (unchanged: number, at: number) => number, offset = 0, alpha = 1): Node {
  const weights = IDENTITY.map(weightOf)
  const rows = [0, 3, 6].flatMap((start) => [...weights.slice(start, start + 3), 0, offset])
  return node('feColorMatrix', { values: [...rows, 0, 0, 0, alpha, 0].join(' ') })
}

function colorStep(name: string, argument: string): Node | undefined {
  const amount = pixels(argument.trim() || '1', DEFAULT_METRICS, 1) ?? 1
  const share = Math.min(1, amount)
  switch (name) {
    case 'grayscale':
      return node('feColorMatrix', { type: 'saturate', values: 1 - share })
    case 'saturate':
      return mixing((weight, at) => weight * amount + LUMINANCE[at % 3] * (1 - amount))
    case 'hue-rotate':
      return node('feColorMatrix', { type: 'hueRotate', values: degrees(argument) || 0 })
    case 'sepia':
      return mixing((weight, at) => weight * (1 - share) + SEPIA[at] * share)
    case 'invert':
      return mixing((weight) => weight * (1 - 2 * share), share)
    case 'brightness':
      return mixing((weight) => weight * amount)
    case 'contrast':
      return mixing((weight) => weight * amount, (1 - amount) / 2)
    case 'opacity':
      return mixing((weight) => weight, 0, share)
    default:
      return undefined
  }
}

/** The filter for a function such as `blur()`, still without its region, and how far it spreads. */
export function functionFilter(call: string, style: Style): { filter: Node; reach: number } | undefined {
  const [, name, inside] = /^([a-z-]+)\((.*)\)$/s.exec(call) ?? []
  if (name !== 'blur' && name !== 'drop-shadow') {
    const step = name ? colorStep(name, inside) : undefined
    if (step) step.attributes['color-interpolation-filters'] = 'sRGB'
    return step && { filter: node('filter', { filterUnits: 'userSpaceOnUse' }, [step]), reach: 0 }
  }
  const lengths = words(inside).flatMap((part) => pixels(part, style.metrics) ?? [])
  const [dx = 0, dy = 0, stdDeviation = 0] = name === 'blur' ? [0, 0, ...lengths] : lengths
  const color = words(inside).find((part) => pixels(part, style.metrics) === undefined) ?? 'currentcolor'
  const shared = { stdDeviation, 'color-interpolation-filters': 'sRGB' }
  const step =
    name === 'blur'
      ? node('feGaussianBlur', shared)
      : node('feDropShadow', { ...shared, dx, dy, 'flood-color': colorIn(style, color) })
  return {
    filter: node('filter', { filterUnits: 'userSpaceOnUse' }, withoutDropShadow(step, 0)),
    reach: Math.max(Math.abs(dx), Math.abs(dy)) + BLUR_REACH * stdDeviation,
  }
}

function widestStroke({ attributes, children }: Node): number {
  const [own = 1] = numbersIn(attributes['stroke-width']?.toString())
  return children.reduce((widest, child) => Math.max(widest, widestStroke(child)), own)
}

/** A region that holds all of a node, with room for its strokes' corners and for `reach`. */
export function regionAround(filtered: Node, reach: number, viewport: Size): Box {
  const { x, y, width, height } = boxOrViewport(filtered, viewport)
  const margin = reach + 2 * widestStroke(filtered) + 0.1 * Math.max(width, height)
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin }
}
