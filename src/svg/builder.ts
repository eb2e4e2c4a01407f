import type { Element } from 'domhandler'
import type { SvgFeature } from '../pixels/platform.ts'
import type { Box, Size } from '../pixels/raster.ts'
import { decode } from '../url/syntax/escape.ts'
import {
  addCompositing,
  addResourceStyle,
  addServerTransform,
  addTransform,
  type ElementPlace,
  lengthOf,
  plainAttributes,
  type Resolver,
} from './attributes.ts'
import { conicGradientIn } from './conic.ts'
import { colorIn, computeStyle, type Style } from './css/cascade.ts'
import { DEFAULT_METRICS } from './css/length.ts'
import type { StyleSheet } from './css/sheet.ts'
import { translation } from './css/transform.ts'
import { withoutDropShadow } from './filters.ts'
import { fitting, viewBoxOf } from './geometry.ts'
import { ELEMENT_BYTES, type Reading } from './reading.ts'
import { shapeOf } from './shapes.ts'
import { group, link, type Node, node, SHAPE } from './tree.ts'
import { featuresOf, noteUndrawn } from './undrawn.ts'
import { isElement, type Source } from './xml.ts'

const DRAWN = /^(path|rect|circle|ellipse|line|polyline|polygon|g|a|switch|svg|use|text|image|foreignObject)$/
const PART = /^(stop|fe[A-Z][a-zA-Z]+)$/

/** An element that is filled in once its fonts or its file have been opened. */
export interface Pending {
  node: Node
  element: Element
  place: ElementPlace
}

function passesConditions({ attribs: { requiredExtensions, systemLanguage } }: Element): boolean {
  if (requiredExtensions !== undefined && !/^\s*http:\/\/www.w3.org\/(1999\/xhtml|1998\/Math)/.test(requiredExtensions))
    return false
  return systemLanguage === undefined || /(^|,)\s*en\b/i.test(systemLanguage)
}

/** Makes the prepared tree. Only what is drawn is visited, and a `<use>` becomes a copy of what it names. */
export class Builder implements Resolver {
  readonly reading: Reading
  readonly definitions: Node[] = []
  readonly texts: Pending[] = []
  readonly pictures: Pending[] = []
  /** Work that needs the boxes of texts and pictures, innermost first. */
  readonly afterLayout: (() => void)[] = []
  /** Features that not every renderer has. */
  readonly features = new Set<SvgFeature>()
  readonly #source: Source
  readonly #sheet: StyleSheet
  readonly #size: Size
  readonly #resources = new Map<Element, Map<string, Node>>()
  /** What is being built, and so cannot be referred to. */
  readonly #open = new Set<Element>()

  constructor(source: Source, sheet: StyleSheet, size: Size, reading: Reading) {
    this.#source = source
    this.#sheet = sheet
    this.#size = size
    this.reading = reading
  }

  define(definition: Node): Node {
    definition.attributes.id = `d${this.definitions.push(definition)}`
    return definition
  }

  /** The place of an element whose parent has the place `outer`. */
  enter(element: Element, outer: ElementPlace): ElementPlace {
    this.reading.checkDepth(outer.depth)
    const style = computeStyle(element, outer.style, this.#sheet, this.reading)
    if (element === this.#source.root) style.metrics = { ...style.metrics, rem: style.metrics.em }
    noteUndrawn(element, style, this.reading)
    return { ...outer, style, depth: outer.depth + 1 }
  }

  /** The style that an element has where it is written. */
  #styleAt(element: unknown): Style {
    if (isElement(element)) return computeStyle(element, this.#styleAt(element.parent), this.#sheet, this.reading)
    const metrics = { ...DEFAULT_METRICS, window: this.#size }
    return { inherited: {}, own: {}, variables: { values: this.#sheet.initialValues }, metrics }
  }

  target(href = ''): Element | undefined {
    const address = href.trim()
    if (address.startsWith('#')) return this.#source.byId.get(decode(address.slice(1)))
    if (/^data:/i.test(address)) this.reading.omit('a data: URL in place of a link to one of its elements')
    else if (address) this.reading.omitExternal(address)
    return undefined
  }

  resource(href: string, kinds: RegExp, user: ElementPlace): Node | undefined {
    const element = this.target(href)
    if (!element || !kinds.test(element.name) || this.#open.has(element)) return undefined
    // A marker may take the paints of the path that it is on.
    const { fill, stroke, color } = user.style.inherited
    const key = element.name === 'marker' ? `${fill} ${stroke} ${color}` : ''
    const variants = this.#resources.get(element) ?? new Map<string, Node>()
    this.#resources.set(element, variants)
    if (!variants.has(key)) {
      const outer = { ...user, style: this.#styleAt(element.parent), context: user.style }
      this.#open.add(element)
      variants.set(key, this.define(this.#definition(element, outer)))
      this.#open.delete(element)
    }
    return variants.get(key)
  }

  #definition(element: Element, outer: ElementPlace): Node {
    if (DRAWN.test(element.name)) return group(this.#drawn(element, outer))
    const place = this.enter(element, outer)
    const { name, attribs } = element
    const made = this.#counted(node(name, plainAttributes(element, place, false)))
    addResourceStyle(made, place.style)
    if (name === 'clipPath' || name === 'mask') {
      const { 'clip-path': clip, mask } = place.style.own
      const own = name === 'mask' ? { mask } : { 'clip-path': clip }
      addCompositing(made, { ...place, style: { ...place.style, own } }, this)
    }
    if (name === 'clipPath') addTransform(made, place, this)
    addServerTransform(made, element, place)
    if (name === 'feImage' && /^\s*data:/i.test(attribs.href)) this.pictures.push({ node: made, element, place })
    else if (attribs.href) {
      const kinds = name === 'feImage' ? DRAWN : name === 'pattern' ? /^pattern$/ : /Gradient$/
      const template = this.resource(attribs.href, kinds, place)
      if (template) link(made, 'href', template)
    }
    const parts = element.children.filter(isElement).filter((child) => PART.test(child.name))
    made.children = /^(filter$|fe)|Gradient$/.test(name)
      ? parts.map((part) => this.#definition(part, place)).flatMap(withoutDropShadow)
      : this.#children(element, place, (child) => name !== 'clipPath' || this.#canClip(child))
    for (const feature of featuresOf(made)) this.features.add(feature)
    if (/linear/i.test(place.style.inherited['color-interpolation'] ?? '') && /Gradient|mask/.test(name))
      this.reading.note('blends in linearRGB, and is drawn in sRGB')
    return made
  }

  #counted(made: Node): Node {
    const { d = '', points = '' } = made.attributes
    this.reading.hold(ELEMENT_BYTES + String(d).length + String(points).length)
    return made
  }

  /** Groups and pictures count for nothing in a clip path. */
  #canClip({ name, attribs }: Element): boolean {
    const kind = name === 'use' ? (this.target(attribs.href)?.name ?? '') : name
    return kind === 'text' || SHAPE.test(kind)
  }

  #children(element: Element, place: ElementPlace, isAllowed = (_: Element) => true): Node[] {
    this.reading.step(element.children.length)
    return element.children.flatMap((child) => (isElement(child) && isAllowed(child) ? this.#drawn(child, place) : []))
  }

  /** `user` is the `<use>` that names the element, if it is an `<svg>` or a `<symbol>` and there is one. */
  #drawn(element: Element, outer: ElementPlace, user?: Partial<Size>): Node[] {
    const isDrawn = DRAWN.test(element.name) || (user && element.name === 'symbol')
    if (!isDrawn || !passesConditions(element)) return []
    const place = this.enter(element, outer)
    const made =
      place.style.own.display === 'none' && element.name !== 'symbol' ? undefined : this.#content(element, place, user)
    if (!made) return []
    if (place.style.own.display === 'contents' && element.name === 'g') return [this.#counted(made)]
    addCompositing(made, place, this)
    addTransform(made, place, this)
    return [this.#counted(made)]
  }

  #content(element: Element, place: ElementPlace, user?: Partial<Size>): Node | undefined {
    const { name } = element
    if (SHAPE.test(name)) return shapeOf(element, place, this)
    if (name === 'use') return this.#use(element, place)
    if (name === 'svg' || name === 'symbol') return this.#nested(element, place, user)
    if (name === 'switch') return this.#switch(element, place)
    if (name === 'g' || name === 'a') return group(this.#children(element, place))
    if (name === 'foreignObject') return this.#foreignObject(element, place)
    const made = group([])
    this[name === 'text' ? 'texts' : 'pictures'].push({ node: made, element, place })
    return made
  }

  #foreignObject(element: Element, place: ElementPlace): Node | undefined {
    const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name) => lengthOf(element, name, place) ?? 0)
    const box = { x, y, width, height }
    const gradient = width > 0 && height > 0 && conicGradientIn(element, box, this.reading)
    return gradient ? group([this.clipped(gradient, box)]) : this.#omitHtml(element, place)
  }

  #omitHtml(element: Element, place: ElementPlace): undefined {
    if (element.children.length > 0 && lengthOf(element, 'width', place)) this.reading.omit('HTML in a <foreignObject>')
  }

  #use(element: Element, place: ElementPlace): Node | undefined {
    const target = this.target(element.attribs.href)
    if (!target || this.#open.has(element)) return undefined
    const [x = 0, y = 0, width, height] = ['x', 'y', 'width', 'height'].map((name) => lengthOf(element, name, place))
    this.#open.add(element)
    const copy = group(this.#drawn(target, { ...place, context: place.style }, { width, height }))
    this.#open.delete(element)
    if (x === 0 && y === 0) return copy
    // The offset also moves the clip path, mask and filter of the <use>.
    copy.transform = translation(x, y)
    addCompositing(copy, place, this)
    const { opacity, filter, mask, 'clip-path': clip, 'mix-blend-mode': blend, ...others } = place.style.own
    place.style = { ...place.style, own: others }
    return group([copy])
  }

  /** HTML gives way to the plain text that diagram editors put after it. */
  #switch(element: Element, place: ElementPlace): Node {
    for (const child of element.children) {
      if (!isElement(child) || !DRAWN.test(child.name) || !passesConditions(child)) continue
      if (child.name !== 'foreignObject') return group(this.#drawn(child, place))
      this.#omitHtml(child, place)
    }
    return group([])
  }

  #viewport(element: Element, place: ElementPlace, port: Box): Node {
    const box = viewBoxOf(element.attribs.viewBox)
    const { width, height } = box ?? port
    const transform = box ? fitting(box, port, element.attribs.preserveAspectRatio) : translation(port.x, port.y)
    return group(this.#children(element, { ...place, viewport: { width, height } }), transform)
  }

  /** Cuts a node off at the edges of a box. */
  clipped(content: Node, box: Box): Node {
    const made = group([content])
    link(made, 'clip-path', this.define(this.#counted(node('clipPath', {}, [node('rect', { ...box })]))))
    return made
  }

  #nested(element: Element, place: ElementPlace, user?: Partial<Size>): Node | undefined {
    const [x = 0, y = 0] = ['x', 'y'].map((name) => lengthOf(element, name, place))
    const side = (name: keyof Size): number => user?.[name] ?? lengthOf(element, name, place) ?? place.viewport[name]
    const port = { x, y, width: side('width'), height: side('height') }
    if (!(port.width > 0 && port.height > 0)) return undefined
    const content = this.#viewport(element, place, port)
    return group([/^(visible|auto)$/.test(place.style.own.overflow ?? '') ? content : this.clipped(content, port)])
  }

  /** The whole picture, in CSS pixels. */
  build(): Node {
    const { root } = this.#source
    const port = { x: 0, y: 0, ...this.#size }
    const place = this.enter(root, { style: this.#styleAt(undefined), viewport: this.#size, depth: 0 })
    const fill = colorIn(place.style, place.style.own['background-color'] ?? '')
    const content = group(place.style.own.display === 'none' ? [] : [this.#viewport(root, place, port)])
    addCompositing(content, place, this)
    addTransform(content, place, this, 'center')
    return group(fill ? [node('rect', { ...port, fill }), content] : [content])
  }
}
