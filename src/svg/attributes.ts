import type { Element } from 'domhandler'
import { excerpt } from '../errors.ts'
import type { SvgFeature } from '../pixels/platform.ts'
import type { Box, Size } from '../pixels/raster.ts'
import { colorIn, type Style } from './css/cascade.ts'
import { linearColor } from './css/color.ts'
import { DEFAULT_METRICS, diagonalOf, pixels } from './css/length.ts'
import { GEOMETRY, isPresentationAttribute, PAINTING } from './css/properties.ts'
import { leadingUrl, split, unquoted, words } from './css/syntax.ts'
import { around, isValidInAttribute, originIn, readTransform } from './css/transform.ts'
import { functionFilter, regionAround } from './filters.ts'
import { boxOrViewport } from './geometry.ts'
import { patternFor } from './patterns.ts'
import { ELEMENT_BYTES, type Reading } from './reading.ts'
import { link, type Node } from './tree.ts'

/** Where an element stands. */
export interface ElementPlace {
  style: Style
  /** What percentages are of. */
  viewport: Size
  /** The style that `context-fill` and `context-stroke` refer to. */
  context?: Style
  depth: number
}

export interface Resolver {
  reading: Reading
  afterLayout: (() => void)[]
  features: Set<SvgFeature>
  /** Gives a node an id, and a place among the definitions. */
  define(definition: Node): Node
  /** The prepared element that a link names, if it is of one of these kinds. */
  resource(link: string, kinds: RegExp, user: ElementPlace): Node | undefined
}

const ACROSS = /^(x[12]?|[cfr]x|width|markerWidth|refX)$/
const DOWN = /^(y[12]?|[cfr]y|height|markerHeight|refY)$/
const SERVERS = /^(linearGradient|radialGradient|pattern)$/
const NOT_COPIED = /^(id|class|style|href|xmlns|on.*|required.*|systemLanguage)$|[^a-zA-Z\d]|^\d/

function wholeFor(name: string, viewport: Size): number {
  return ACROSS.test(name) ? viewport.width : DOWN.test(name) ? viewport.height : diagonalOf(viewport)
}

/** A length attribute in pixels. */
export function lengthOf({ attribs }: Element, name: string, { style, viewport }: ElementPlace): number | undefined {
  return pixels(style.own[name] ?? attribs[name], style.metrics, wholeFor(name, viewport))
}

/** An element's own attributes, with lengths in pixels. In a gradient, a mask and the like, a percentage stays one. */
export function plainAttributes(element: Element, place: ElementPlace, isShape: boolean): Node['attributes'] {
  const attributes: Node['attributes'] = {}
  const { own } = place.style
  const fromCss = isShape ? Object.keys(own).filter((name) => GEOMETRY.has(name)) : []
  for (const name of [...Object.keys(element.attribs), ...fromCss]) {
    if (NOT_COPIED.test(name) || isPresentationAttribute(name)) continue
    const value = element.attribs[name]
    if (name.endsWith('Transform') && !isValidInAttribute(value)) continue
    const isLength = ACROSS.test(name) || DOWN.test(name) || name === 'r' || name === 'fr'
    if (!isLength) attributes[name] = value
    else attributes[name] = !isShape && /^[\d.\s-]+%/.test(value) ? value.trim() : lengthOf(element, name, place)
  }
  if (isShape && own.d && element.name === 'path') attributes.d = unquoted(own.d.replace(/^path\((.*)\)$/s, '$1'))
  if (element.name !== 'path') delete attributes.d
  return attributes
}

export function opacityOf(value: string | undefined): number | undefined {
  const opacity = pixels(value, DEFAULT_METRICS, 1)
  return opacity === undefined || opacity >= 1 ? undefined : Math.max(0, opacity)
}

function addPaint(to: Node, name: string, place: ElementPlace, resolver: Resolver): void {
  let { style } = place
  let value = style.inherited[name] ?? ''
  if (value.startsWith('context-')) {
    style = place.context ?? style
    value = place.context ? (style.inherited[value.slice(8)] ?? (value === 'context-fill' ? 'black' : 'none')) : 'none'
  }
  const url = leadingUrl(value)
  const server = url && resolver.resource(url.link, SERVERS, place)
  if (server) link(to, name, server)
  else to.attributes[name] = colorIn(style, url?.rest ?? value) ?? 'none'
  if (server?.name !== 'pattern') return
  resolver.afterLayout.push(() => {
    resolver.reading.hold(2 * ELEMENT_BYTES)
    link(to, name, patternFor(to, server, place.viewport, (made) => resolver.define(made)) ?? server)
  })
}

/** Writes the inherited properties on a shape, so that a renderer has nothing to inherit. */
export function addPainting(to: Node, place: ElementPlace, resolver: Resolver): void {
  const { inherited, metrics } = place.style
  const length = (value: string): number | undefined => pixels(value, metrics, diagonalOf(place.viewport))
  for (const name in inherited) {
    const value = inherited[name]
    if (value === undefined || !PAINTING.has(name)) continue
    if (name === 'fill' || name === 'stroke') addPaint(to, name, place, resolver)
    else if (name.endsWith('opacity')) to.attributes[name] = opacityOf(value)
    else if (name === 'stroke-dasharray') {
      const dashes = split(value, ' ,\t\n').map(length)
      if (!dashes.includes(undefined)) to.attributes[name] = dashes.join(' ')
    } else if (/width|offset|limit/.test(name)) to.attributes[name] = length(value)
    else if (name.startsWith('marker')) {
      const url = /^(path|line|poly)/.test(to.name) ? leadingUrl(value) : undefined
      const marker = url && resolver.resource(url.link, /^marker$/, place)
      if (marker) link(to, name, marker)
    } else if (/^[a-z\s-]+$/i.test(value))
      to.attributes[name] =
        name === 'shape-rendering' ? value.replace(/^crispedges$/, 'crispEdges') : value.toLowerCase()
  }
}

function addFilters(to: Node, list: string, place: ElementPlace, resolver: Resolver): void {
  const regions: Node[] = []
  let reach = 0
  const filters = words(list).flatMap((call, at) => {
    resolver.reading.hold(ELEMENT_BYTES)
    const url = leadingUrl(call)
    const called = functionFilter(call, place.style)
    if (called) {
      resolver.reading.hold(ELEMENT_BYTES * called.filter.children.length)
      regions.push(resolver.define(called.filter))
      reach += called.reach
    }
    const filter = url ? resolver.resource(url.link, /^filter$/, place) : called?.filter
    if (filter) {
      to.links ??= {}
      to.links[`filter ${at}`] = filter
      return `url(#${filter.attributes.id})`
    }
    if (!url && call !== 'none') resolver.reading.omit(`the filter ${excerpt(call, 40)}`)
    return []
  })
  if (filters.length > 0) to.attributes.filter = filters.join(' ')
  if (regions.length > 0)
    resolver.afterLayout.push(() => {
      const region = regionAround(to, reach, place.viewport)
      for (const { attributes } of regions) Object.assign(attributes, region)
    })
}

/** Writes the properties that act on an element as a whole. */
export function addCompositing(to: Node, place: ElementPlace, resolver: Resolver): void {
  const { own } = place.style
  if (own.opacity) to.attributes.opacity = opacityOf(own.opacity)
  for (const name of ['clip-path', 'mask']) {
    const value = own[name]
    if (!value || value === 'none') continue
    const url = leadingUrl(value)
    const target = url && resolver.resource(url.link, name === 'mask' ? /^mask$/ : /^clipPath$/, place)
    if (target) link(to, name, target)
    else if (!url) resolver.reading.omit(`the ${name} ${excerpt(value, 40)}`)
  }
  if (own.filter) addFilters(to, own.filter, place, resolver)
  const blend = own['mix-blend-mode'] ?? 'normal'
  if (blend.startsWith('plus')) resolver.reading.omit('the blend mode plus-lighter')
  else if (blend !== 'normal' && /^[a-z-]+$/.test(blend)) to.attributes.style = `mix-blend-mode:${blend}`
  else if (own.isolation === 'isolate') to.attributes.style = 'isolation:isolate'
}

export function addTransform(
  to: Node,
  { style, viewport }: ElementPlace,
  resolver: Resolver,
  defaultOrigin = '0 0',
): void {
  const { own, metrics } = style
  const individual = ['translate', 'rotate', 'scale'].filter((name) => (own[name] ?? 'none') !== 'none')
  const list = individual.map((name) => `${name}(${words(own[name] ?? '')}) `).join('') + (own.transform ?? '')
  if (!list) return
  const apply = (box: Box): void => {
    const matrix = readTransform(list, metrics, box)
    if (matrix) to.transform = around(...originIn(box, own['transform-origin'] ?? defaultOrigin, metrics), matrix)
    else resolver.reading.note(`has the transform ${excerpt(list, 40)}, which is not understood`)
  }
  const isOwnBox = /^(fill|stroke|content|border)-box$/.test(own['transform-box'] ?? '')
  if (isOwnBox) resolver.afterLayout.push(() => apply(boxOrViewport(to, viewport)))
  else apply({ x: 0, y: 0, ...viewport })
}

/** On a gradient or a pattern, a transform counts only if CSS gives it. */
export function addServerTransform(
  { name, attributes }: Node,
  { attribs }: Element,
  { style, viewport }: ElementPlace,
): void {
  const list = style.own.transform
  if (!SERVERS.test(name) || !list || list === attribs.transform?.trim()) return
  const matrix = readTransform(list, style.metrics, viewport)
  if (matrix) attributes[name === 'pattern' ? 'patternTransform' : 'gradientTransform'] = `matrix(${matrix})`
}

/** Writes the properties of a gradient's stop, a filter's step, a mask or a marker. */
export function addResourceStyle({ name, attributes }: Node, style: Style): void {
  const { own, inherited } = style
  for (const key of ['stop-color', 'flood-color', 'lighting-color'])
    attributes[key] = own[key] && colorIn(style, own[key])
  for (const key of ['stop-opacity', 'flood-opacity']) attributes[key] = opacityOf(own[key])
  if (name.startsWith('fe') && /^(srgb|auto)$/i.test(inherited['color-interpolation-filters'] ?? ''))
    attributes['color-interpolation-filters'] = 'sRGB'
  // Neither renderer converts the light's colour into the filter's space.
  else if (attributes['lighting-color'])
    attributes['lighting-color'] = linearColor(String(attributes['lighting-color']))
  if (name === 'mask' && own['mask-type'] === 'alpha') attributes['mask-type'] = 'alpha'
  if (name === 'marker' && /^(visible|auto)$/.test(own.overflow ?? '')) attributes.overflow = 'visible'
}
