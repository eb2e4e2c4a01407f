import type { Element } from 'domhandler'
import type { Box, Size } from '../pixels/raster.ts'
import { type Bounds, emptyBounds, IDENTITY, include, type Matrix } from '../text/vector/marks.ts'
import { pathBounds } from '../text/vector/path-bounds.ts'
import { DEFAULT_METRICS, numbersIn, pixels } from './css/length.ts'
import { declarations } from './css/syntax.ts'
import type { Node } from './tree.ts'

/** Measuring a longer path takes more time and memory than it is worth. */
const MAX_MEASURED_PATH = 100_000

export function viewBoxOf(value: string | number | undefined): Box | undefined {
  const [x, y, width, height] = numbersIn(String(value ?? '').slice(0, 200))
  return width > 0 && height > 0 && Number.isFinite(x + y + width + height) ? { x, y, width, height } : undefined
}

/** The size in CSS pixels. A missing side or a percentage comes from the viewBox, or is a browser's default. */
export function nominalSize({ attribs }: Element): Size & { isStated: boolean } {
  const metrics = { ...DEFAULT_METRICS, em: pixels(attribs['font-size'], DEFAULT_METRICS, 16) ?? 16 }
  const css = declarations(attribs.style ?? '')
  const [width, height] = ['width', 'height'].map((key) => {
    const side = css.findLast(({ name, value }) => name === key && !/%|auto/.test(value))?.value ?? attribs[key]
    const length = /v(w|h|min|max)/.test(side) ? undefined : pixels(side, metrics)
    return length && length > 0 ? length : undefined
  })
  if (width && height) return { width, height, isStated: true }
  const box = viewBoxOf(attribs.viewBox)
  const { window } = DEFAULT_METRICS
  if (!box) return { width: width ?? window.width, height: height ?? window.height, isStated: false }
  const scale = width ? width / box.width : height ? height / box.height : 1
  return { width: box.width * scale, height: box.height * scale, isStated: true }
}

/** Maps a viewBox into a viewport, as `preserveAspectRatio` says. */
export function fitting(box: Box, port: Box, aspect = ''): Matrix {
  let [across, down] = [port.width / box.width, port.height / box.height]
  if (!aspect.includes('none')) {
    across = aspect.includes('slice') ? Math.max(across, down) : Math.min(across, down)
    down = across
  }
  const share = (axis: string): number => (aspect.includes(`${axis}Min`) ? 0 : aspect.includes(`${axis}Max`) ? 1 : 0.5)
  const x = port.x - box.x * across + share('x') * (port.width - box.width * across)
  const y = port.y - box.y * down + share('Y') * (port.height - box.height * down)
  return [across, 0, 0, down, x, y]
}

export const boxOf = ({ left, top, right, bottom }: Bounds): Box =>
  right >= left ? { x: left, y: top, width: right - left, height: bottom - top } : { x: 0, y: 0, width: 0, height: 0 }

/** Widens `bounds` to hold a box under a matrix. */
export function includeBox({ x, y, width, height }: Box, [a, b, c, d, e, f]: Matrix, bounds = emptyBounds()): Bounds {
  for (const px of [x, x + width])
    for (const py of [y, y + height]) include(bounds, a * px + c * py + e, b * px + d * py + f)
  return bounds
}

/** As `boundsOf`, for a node without children, and with nothing kept. */
export function shapeBounds({ name, attributes }: Node): Bounds | undefined {
  const outline = String(attributes.d ?? (attributes.points ? `M${attributes.points}` : ''))
  if (outline.length > MAX_MEASURED_PATH) return undefined
  if (outline) return pathBounds(outline)
  const at = (key: string): number => Number(attributes[key]) || 0
  const [rx, ry] = [at('rx') || at('r'), at('ry') || at('r')]
  if (name === 'circle' || name === 'ellipse')
    return includeBox({ x: at('cx') - rx, y: at('cy') - ry, width: 2 * rx, height: 2 * ry }, IDENTITY)
  if (name === 'line')
    return includeBox({ x: at('x1'), y: at('y1'), width: at('x2') - at('x1'), height: at('y2') - at('y1') }, IDENTITY)
  if (name === 'g' || name === 'path') return emptyBounds()
  return includeBox({ x: at('x'), y: at('y'), width: at('width'), height: at('height') }, IDENTITY)
}

const measured = new WeakMap<Node, Bounds | undefined>()

function measure(node: Node): Bounds | undefined {
  if (node.children.length === 0) return shapeBounds(node)
  const bounds = emptyBounds()
  for (const child of node.children) {
    const own = child.children.length === 0 ? shapeBounds(child) : boundsOf(child)
    if (!own) return undefined
    if (own.right >= own.left) includeBox(boxOf(own), child.transform ?? IDENTITY, bounds)
  }
  return bounds
}

/** A node's box without strokes, before its own transform. Undefined if it is too intricate to measure. */
export function boundsOf(node: Node): Bounds | undefined {
  if (!measured.has(node)) measured.set(node, measure(node))
  return measured.get(node)
}

/** The same as a box, and the whole viewport for a node that cannot be measured. */
export function boxOrViewport(node: Node, viewport: Size): Box {
  const bounds = boundsOf(node)
  return bounds ? boxOf(bounds) : { x: 0, y: 0, ...viewport }
}
