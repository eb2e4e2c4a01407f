// librsvg misplaces the content of a pattern that has a viewBox, so each user gets a pattern without one.
import type { Box, Size } from '../pixels/raster.ts'
import { DEFAULT_METRICS, pixels } from './css/length.ts'
import { boundsOf, boxOf, fitting, viewBoxOf } from './geometry.ts'
import { group, link, type Node, node } from './tree.ts'

const contents = new WeakMap<Node[], Node>()

/** With what it takes from the patterns that it refers to. */
export function completed(pattern: Node): Node {
  const template = pattern.links?.href && completed(pattern.links.href)
  if (!template) return pattern
  const own = Object.entries(pattern.attributes).filter(([, value]) => value !== undefined)
  const { children } = pattern.children.length > 0 ? pattern : template
  return node('pattern', { ...template.attributes, ...Object.fromEntries(own) }, children)
}

/** The first tile of a completed pattern, on a shape with that box. */
export function tileOf({ attributes }: Node, box: Box, viewport: Size): Box {
  const isAbsolute = attributes.patternUnits === 'userSpaceOnUse'
  const frame = isAbsolute ? { x: 0, y: 0, ...viewport } : box
  const length = (name: string, whole: number): number =>
    (pixels(attributes[name]?.toString(), DEFAULT_METRICS, isAbsolute ? whole : 1) ?? 0) * (isAbsolute ? 1 : whole)
  return {
    x: frame.x + length('x', frame.width),
    y: frame.y + length('y', frame.height),
    width: length('width', frame.width),
    height: length('height', frame.height),
  }
}

/** The pattern as it falls on one shape. Undefined if it will do as it is. */
export function patternFor(user: Node, pattern: Node, viewport: Size, define: (node: Node) => Node): Node | undefined {
  const whole = completed(pattern)
  const { attributes, children } = whole
  const view = viewBoxOf(attributes.viewBox)
  const bounds = view && boundsOf(user)
  if (!view || !bounds) return undefined
  const tile = tileOf(whole, boxOf(bounds), viewport)
  const content = contents.get(children) ?? define(group(children))
  contents.set(children, content)
  const use = node('use')
  link(use, 'href', content)
  const own = { ...tile, patternUnits: 'userSpaceOnUse', patternTransform: attributes.patternTransform }
  const matrix = fitting(view, { ...tile, x: 0, y: 0 }, attributes.preserveAspectRatio?.toString())
  return define(node('pattern', own, [group([use], matrix)]))
}
