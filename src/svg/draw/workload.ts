import type { Cost } from '../../pixels/image.ts'
import { areaOf, type Box, clamp, type Size } from '../../pixels/raster.ts'
import { type Bounds, emptyBounds, IDENTITY, include, type Matrix, multiply } from '../../text/vector/marks.ts'
import { DEFAULT_METRICS, numbersIn } from '../css/length.ts'
import { product, readTransform, scaling } from '../css/transform.ts'
import { boundsOf, boxOf, boxOrViewport, includeBox, shapeBounds, viewBoxOf } from '../geometry.ts'
import { completed, tileOf } from '../patterns.ts'
import type { Reading } from '../reading.ts'
import { type Node, SHAPE } from '../tree.ts'
import { paintingWork } from './coverage.ts'
import { dashCost } from './dashes.ts'
import { radiiOf } from './morphology.ts'

/** The cost of a pixel of a filter's step, against that of a copy. */
const WEIGHTS = new Map(
  Object.entries({ feGaussianBlur: 4, feTurbulence: 8, feDiffuseLighting: 8, feSpecularLighting: 8 }),
)
const LAYER_WEIGHT = 0.25
/** How far a layer may pass the picture before it is cut off, as a share of its area. */
const MAX_SHARE = 4
const LEAST_SHARE = 0.001
const EVERYWHERE: Bounds = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity }

/** What drawing a tree takes, in multiples of the picture's area. */
export interface Workload {
  work: number
  /** The most that layers and filters hold at once. */
  layers: number
  /** The largest tile of a pattern, which is drawn whole however little of it shows. */
  tile: number
  /** In bytes and pixels, as it does not depend on the area. */
  dashes: Cost
  /** The widest `<feMorphology>` in CSS pixels, and the area of them all. */
  morphology: { radius: number; share: number }
  /** For each `<image>` and `<feMorphology>`: the most CSS pixels that one of its own units covers. */
  scales: Map<Node, number>
  /** Where the layers lie that hold other layers. */
  outerLayers: Bounds
  /** It has layers whose place is not known, such as markers. */
  hasLooseLayers: boolean
  hasFilters: boolean
}

const scaleOf = ([a, b, c, d]: Matrix): number => Math.max(Math.hypot(a, b), Math.hypot(c, d))

function weightOf({ name, attributes }: Node): number {
  const [across = 3, down = across] = numbersIn(String(attributes.order ?? ''))
  if (name === 'feConvolveMatrix') return Math.max(1, Math.abs(across * down))
  const passes = name === 'feTurbulence' ? clamp(Number(attributes.numOctaves) || 1, 1, 9) : 1
  return passes * (WEIGHTS.get(name) ?? 1)
}

function regionOf({ attributes }: Node, box: Box, viewport: Size): Box {
  const isAbsolute = attributes.filterUnits === 'userSpaceOnUse'
  const frame = isAbsolute ? { x: 0, y: 0, ...viewport } : box
  const length = (name: string, fallback: string, whole: number): number => {
    const value = attributes[name] ?? fallback
    return typeof value === 'number' ? value * (isAbsolute ? 1 : whole) : (Number.parseFloat(value) * whole) / 100
  }
  return {
    x: frame.x + length('x', '-10%', frame.width),
    y: frame.y + length('y', '-10%', frame.height),
    width: length('width', '120%', frame.width),
    height: length('height', '120%', frame.height),
  }
}

/** Takes a mask's, a pattern's or a marker's content to its user's space, but for any offset. */
function contentMatrix({ name, attributes }: Node, user: Node, viewport: Size): Matrix {
  if (name === 'marker') return scaling(Number(user.attributes['stroke-width']) || 1)
  const { maskContentUnits, clipPathUnits, patternContentUnits, patternUnits, patternTransform = '' } = attributes
  const own = readTransform(String(patternTransform), DEFAULT_METRICS, viewport) ?? IDENTITY
  const view = viewBoxOf(attributes.viewBox)
  if (!view && (maskContentUnits ?? clipPathUnits ?? patternContentUnits) !== 'objectBoundingBox') return own
  const { width, height } = boxOrViewport(user, viewport)
  if (!view) return multiply(own, scaling(width, height))
  const tileWidth = (Number(attributes.width) || 1) * (patternUnits === 'userSpaceOnUse' ? 1 : width)
  return multiply(own, scaling(tileWidth / view.width))
}

/** Follows every reference as a renderer will, and notes the `extent` of each layer. */
export function estimateWorkload(root: Node, size: Size, viewport: Size, reading: Reading): Workload {
  const result: Workload = {
    work: 0,
    layers: 0,
    tile: 0,
    dashes: { bytes: 0, work: 0 },
    morphology: { radius: 0, share: 0 },
    scales: new Map(),
    outerLayers: emptyBounds(),
    hasLooseLayers: false,
    hasFilters: false,
  }

  function extentOf(node: Node, filters: Node[], matrix: Matrix): Bounds | undefined {
    const bounds = boundsOf(node)
    if (!bounds) return undefined
    const extent = emptyBounds()
    for (const filter of filters) includeBox(regionOf(filter, boxOf(bounds), viewport), matrix, extent)
    return filters.length > 0 ? extent : includeBox(boxOf(bounds), matrix)
  }

  function noteScale(node: Node, scale: number): void {
    result.scales.set(node, Math.max(result.scales.get(node) ?? 0, scale))
  }

  function visitShape(shape: Node, scale: number): void {
    reading.step(String(shape.attributes.d ?? shape.attributes.points ?? '').length / 10)
    const bounds = shapeBounds(shape)
    const box = bounds ? boxOf(bounds) : { x: 0, y: 0, ...viewport }
    result.work += paintingWork(shape, box, scale, size)
    const dashes = dashCost(shape, box)
    result.dashes = { bytes: Math.max(result.dashes.bytes, dashes.bytes), work: result.dashes.work + dashes.work }
    for (const pattern of Object.values(shape.links ?? {}).filter(({ name }) => name === 'pattern')) {
      const whole = completed(pattern)
      const { width, height } = tileOf(whole, box, viewport)
      const own = readTransform(String(whole.attributes.patternTransform ?? ''), DEFAULT_METRICS, viewport) ?? IDENTITY
      const share = Math.abs((width * height * (scale * scaleOf(own)) ** 2) / areaOf(size)) || 0
      result.tile = Math.max(result.tile, share)
      result.work += LAYER_WEIGHT * share
    }
  }

  function visitMorphology(user: Node, filter: Node, scale: number, share: number): void {
    const bounds = filter.attributes.primitiveUnits === 'objectBoundingBox' ? boundsOf(user) : undefined
    const unit = scale * (bounds ? Math.max(boxOf(bounds).width, boxOf(bounds).height) : 1)
    for (const step of filter.children.filter(({ name }) => name === 'feMorphology')) {
      noteScale(step, unit)
      result.morphology.radius = Math.max(result.morphology.radius, Math.max(...radiiOf(step)) * unit || 0)
      // Even a filter that covers nothing has its steps written out.
      result.morphology.share += Math.max(LEAST_SHARE, Math.min(1, share))
    }
  }

  /** Gives the most that is held while the node is drawn. */
  function visit(node: Node, outer: Matrix, isInPlace: boolean, depth: number): number {
    reading.step()
    reading.checkDepth(depth / 4)
    const { attributes, links = {} } = node
    const matrix = node.transform ? multiply(outer, node.transform) : outer
    if (node.name === 'image') noteScale(node, scaleOf(matrix))
    if (SHAPE.test(node.name)) visitShape(node, scaleOf(matrix))
    result.hasLooseLayers ||= node.name === 'marker'
    const linked = Object.values(links)
    let inner = 0
    for (const child of node.children)
      inner = Math.max(inner, visit(child, matrix, isInPlace && !attributes.filter, depth + 1))
    for (const target of linked.filter(({ name }) => !name.endsWith('Gradient'))) {
      const isPlainMask = target.name === 'mask' && target.attributes.maskContentUnits !== 'objectBoundingBox'
      const content = product(matrix, contentMatrix(target, node, viewport))
      inner = Math.max(inner, visit(target, content, isInPlace && isPlainMask, depth + 1))
    }
    const stencils = Number('mask' in links) + Number('clip-path' in links)
    if (stencils === 0 && (attributes.opacity ?? attributes.filter ?? attributes.style) === undefined) return inner

    const filters = linked.filter(({ name }) => name === 'filter')
    result.hasFilters ||= filters.length > 0
    const extent = extentOf(node, filters, matrix)
    const { width, height } = extent ? boxOf(extent) : size
    const share = Math.min(MAX_SHARE, (width * height) / areaOf(size)) || 0
    for (const filter of filters) visitMorphology(node, filter, scaleOf(matrix), share)
    const steps = filters.flatMap(({ children }) => children)
    const weight = steps.reduce((sum, step) => sum + weightOf(step), 0)
    result.work += Math.min(1, share) * (LAYER_WEIGHT * (1 + stencils) + weight)
    result.hasLooseLayers ||= !isInPlace || !extent
    // A mask may be used in several places.
    const { left, top, right, bottom } = (isInPlace && extent) || EVERYWHERE
    node.extent ??= emptyBounds()
    include(node.extent, left, top, right, bottom)
    if (isInPlace && extent && inner > 0) include(result.outerLayers, extent.left, extent.top)
    // A filter also keeps a copy of its input.
    return share * (1 + stencils + filters.length + steps.length) + inner
  }

  result.layers = visit(root, IDENTITY, true, 0)
  return result
}
