import { Element, Text } from 'domhandler'
import { DomUtils, Parser } from 'htmlparser2'
import { isGzip, sniffFormat } from '../codecs/sniff.ts'
import { xmlText } from '../codecs/xml-text.ts'
import { excerpt, OverprintError } from '../errors.ts'
import { enforce } from '../limits.ts'
import { ELEMENT_BYTES, type Reading } from './reading.ts'

const SVG = 'http://www.w3.org/2000/svg'
const XLINK = 'http://www.w3.org/1999/xlink'
const PREDEFINED = ['amp', 'lt', 'gt', 'quot', 'apos']
/** The file, its text, and the values that are cut from that. */
const TEXT_COPIES = 4
const ATTRIBUTE_BYTES = 40

const DOCTYPE = /<!--.*?(?:-->|$)|<!DOCTYPE|<[a-z]/gis
const IN_DOCTYPE =
  /<!--.*?(?:-->|$)|<!ENTITY\s+([^\s%"']+)\s+(?:"([^"]*)"|'([^']*)')|<!ATTLIST|"[^"]*"|'[^']*'|[[\]>]/gs
const REFERENCE = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|&([a-z_][\w.:-]*);/gis

export interface Source {
  root: Element
  byId: Map<string, Element>
  styles: Element[]
}

export const isElement = (node: unknown): node is Element => node instanceof Element

export function textOf({ children }: Element): string {
  return children.map((child) => (child instanceof Text ? child.data : '')).join('')
}

async function inflate(file: Uint8Array, reading: Reading): Promise<Uint8Array> {
  const pieces: Uint8Array<ArrayBuffer>[] = []
  let [at, length] = [0, 0]
  // Fed in small pieces, since a stream inflates all that it is given at once.
  const pull = (source: ReadableStreamDefaultController): void => {
    if (at >= file.length) source.close()
    else source.enqueue(file.slice(at, at + 1024))
    at += 1024
  }
  const reader = new ReadableStream({ pull }).pipeThrough(new DecompressionStream('gzip')).getReader()
  const read = (): ReturnType<typeof reader.read> =>
    reader.read().catch(() => Promise.reject(reading.damaged('its gzip data is not whole')))
  try {
    for (let piece = await read(); !piece.done; piece = await read()) {
      length += piece.value.length
      enforce(reading.limits, 'sourceBytes', length, `${reading.name}, once inflated,`)
      reading.hold(piece.value.length)
      pieces.push(piece.value)
    }
  } finally {
    reader.cancel().catch(() => {})
  }
  const inflated = new Uint8Array(await new Blob(pieces).arrayBuffer())
  const format = sniffFormat(inflated, reading.name)
  if (format === 'svg') return inflated
  throw new OverprintError('bad_source', `${reading.name} is a ${format.toUpperCase()} inside gzip`, {
    expected: 'the file unpacked, or served with Content-Encoding: gzip',
  })
}

/** The entities that a DOCTYPE declares in place, and the text after it. External ones are never read. */
function splitDoctype(text: string, reading: Reading): { entities: Map<string, string>; body: string } {
  const entities = new Map<string, string>()
  for (const start of text.matchAll(DOCTYPE)) {
    if (start[0].startsWith('<!--')) continue
    if (start[0].length === 2) break
    const rest = text.slice(start.index)
    let isInSubset = false
    for (const { 0: token, 1: name, 2: double, 3: single, index } of rest.matchAll(IN_DOCTYPE)) {
      if (name && !entities.has(name)) entities.set(name, double ?? single)
      if (token === '<!ATTLIST') reading.note('has default attributes in its DOCTYPE, which are ignored')
      if (token === '[' || token === ']') isInSubset = token === '['
      if (token === '>' && !isInSubset) return { entities, body: rest.slice(index + 1) }
    }
    throw reading.damaged('its DOCTYPE does not end')
  }
  return { entities, body: text }
}

function withEntitiesExpanded(text: string, reading: Reading): string {
  const { entities, body } = splitDoctype(text, reading)
  const expand = (part: string, depth: number): string =>
    part.replace(REFERENCE, (whole, name?: string) => {
      if (!name || PREDEFINED.includes(name)) return whole
      const value = entities.get(name)
      if (value === undefined) throw reading.damaged(`&${excerpt(name, 40)}; is not defined in it`)
      reading.checkDepth(depth)
      reading.step(10)
      reading.hold(TEXT_COPIES * value.length)
      // The value may land between quotes of either kind.
      return expand(value.includes('<') ? value : value.replaceAll('"', '&quot;').replaceAll("'", '&apos;'), depth + 1)
    })
  return expand(body, 0)
}

type Namespaces = ReadonlyMap<string, string>

/** An SVG element gets its local name, and one of another namespace a name that no SVG element has. */
function elementOf(tag: string, attributes: Record<string, string>, outer: Namespaces): [Element, Namespaces] {
  let namespaces = outer
  const names = Object.keys(attributes)
  const declared = names.filter((name) => name === 'xmlns' || name.startsWith('xmlns:'))
  if (declared.length > 0)
    namespaces = new Map([...outer, ...declared.map((name) => [name.slice(6), attributes[name]] as const)])
  for (const name of names)
    if (name.endsWith(':href') && namespaces.get(name.slice(0, -5)) === XLINK) attributes.href ??= attributes[name]
  const colon = tag.indexOf(':')
  const isSvg = namespaces.get(tag.slice(0, Math.max(0, colon))) === SVG
  return [new Element(isSvg ? tag.slice(colon + 1) : `foreign:${tag}`, attributes), namespaces]
}

function parse(text: string, reading: Reading): Source {
  const found: Omit<Source, 'root'> & Partial<Source> = { byId: new Map(), styles: [] }
  const open: { element: Element; namespaces: Namespaces; end: number }[] = []
  const defaults = new Map(Object.entries({ '': SVG, xlink: XLINK }))
  const parser: Parser = new Parser(
    {
      onopentag(tag, attributes) {
        const parent = open.at(-1)
        const [element, namespaces] = elementOf(tag, attributes, parent?.namespaces ?? defaults)
        if (namespaces !== parent?.namespaces) reading.step(namespaces.size)
        reading.checkDepth(open.length)
        reading.hold(ELEMENT_BYTES)
        if (parent) DomUtils.appendChild(parent.element, element)
        found.root ??= element
        if (attributes.id && !found.byId.has(attributes.id)) found.byId.set(attributes.id, element)
        if (/^(foreign:)?style$/.test(element.name)) found.styles.push(element)
        open.push({ element, namespaces, end: parser.endIndex })
      },
      onattribute: () => reading.hold(ATTRIBUTE_BYTES),
      onclosetag(tag, isImplied) {
        const isEmpty = open.pop()?.end === parser.endIndex && text[parser.endIndex - 1] === '/'
        if (isImplied && !isEmpty) throw reading.damaged(`<${excerpt(tag, 40)}> is not closed`)
      },
      ontext(data) {
        const parent = open.at(-1)?.element
        if (!parent || !/^(text|tspan|textPath|a|style|foreignObject|foreign:style)$/.test(parent.name)) return
        const last = parent.children.at(-1)
        reading.hold(ATTRIBUTE_BYTES)
        if (last instanceof Text) last.data += data
        else DomUtils.appendChild(parent, new Text(data))
      },
      onprocessinginstruction(name) {
        if (name === '?xml-stylesheet') reading.omitExternal('a style sheet')
      },
    },
    { xmlMode: true },
  )
  parser.end(text)
  const { root } = found
  if (root?.name !== 'svg') throw reading.damaged('it has no whole <svg> element')
  return { ...found, root }
}

export async function readXml(file: Uint8Array, reading: Reading): Promise<Source> {
  const bytes = isGzip(file) ? await inflate(file, reading) : file
  reading.hold(TEXT_COPIES * bytes.length)
  return parse(withEntitiesExpanded(xmlText(bytes), reading), reading)
}
