import type * as Yaml from 'yaml'
import { LineError, lineAt } from '../line-error.ts'
import type { Path } from '../ops/origin.ts'
import type { CardSource, PresetDefinition } from './definition.ts'
import { type ConfigFault, shapeFault } from './fault.ts'
import { type Lines, lineOf } from './lines.ts'
import { migrateDefinition } from './migrate.ts'
import { checkNoBreakSpaces } from './no-break-space.ts'
import { PresetSchema } from './preset-schema.ts'

/** The library is handed in, so that a service without card files need not load it. */
export type YamlLibrary = typeof Yaml

export type CardFile = Required<Omit<CardSource, 'file'>>

const TEXT_KEYS = [
  'text',
  'qr',
  'image',
  'font',
  'color',
  'background',
  'each',
  'description',
  'default',
  'example',
  'choices',
]
const TEXT_MAPS = ['colors', 'defaults']

/** YAML would make 0 of the colour 000000, and one pixel of the width 1.0. Those stay as they were written. */
function keepSpellings(yaml: YamlLibrary, document: Yaml.Document): void {
  yaml.visit(document, {
    Scalar(role, node, ancestors) {
      if (role === 'key' || typeof node.value === 'string' || node.value === null) return
      const keys = ancestors.filter((each) => yaml.isPair(each)).map(({ key }) => String(key))
      const isText = TEXT_KEYS.includes(keys.at(-1) ?? '') || TEXT_MAPS.includes(keys.at(-2) ?? '')
      const isRespelt = typeof node.value === 'number' && String(node.value) !== node.source
      if (isText || isRespelt) node.value = node.source
    },
  })
}

function linesOf(yaml: YamlLibrary, document: Yaml.Document, text: string): Lines {
  const counter = new yaml.LineCounter()
  counter.addNewLine(0)
  for (const { 0: end, index } of text.matchAll(/\r\n?|\n/g)) counter.addNewLine(index + end.length)
  const lines: Lines = {}
  function visit(node: unknown, path: Path): void {
    if (!yaml.isCollection(node)) return
    for (const [at, item] of node.items.entries()) {
      const [start, key, value] = yaml.isPair(item) ? [item.key, String(item.key), item.value] : [item, at, item]
      if (yaml.isNode(start) && start.range) lines[[...path, key].join('.')] = counter.linePos(start.range[0]).line
      visit(value, [...path, key])
    }
  }
  visit(document.contents, [])
  return lines
}

/** A quote or a bracket that is left open makes the parser fail far below it. This finds the one before `errorAt`. */
function leftOpen(yaml: YamlLibrary, document: Yaml.Document, text: string, errorAt: number): number | undefined {
  let [quote, bracket]: (number | undefined)[] = []
  yaml.visit(document, (_, node) => {
    if (!yaml.isNode(node) || !node.range || node.range[0] > errorAt) return
    const [start, end] = node.range
    const source = text.slice(start, end).trimEnd()
    // A quote that is left open runs on to the next one, and the parser fails on that line or at the end.
    const runsOn = /[\r\n]/.test(source) && lineAt(text, end) >= lineAt(text, errorAt) - 1
    if (yaml.isScalar(node) && /^["']/.test(source) && (runsOn || source.at(-1) !== source[0])) quote ??= start
    if (!yaml.isCollection(node) || !node.flow) return
    const last = node.items.at(-1)
    const inner = yaml.isPair(last) ? (last.value ?? last.key) : last
    const afterItems = text.slice((yaml.isNode(inner) && inner.range?.[1]) || start, end)
    if (!afterItems.includes(yaml.isMap(node) ? '}' : ']')) bracket ??= start
  })
  return quote ?? bracket
}

/** Between braces, a colour without quotes starts a comment that hides the closing one. The parser fails further on. */
const BARE_COLOR = /[{,] *\w+: +((?:[\w(][^:"'{}#\n]* )?#[\da-f]{3,8}) *[,)}]/i

function syntaxFault(yaml: YamlLibrary, document: Yaml.Document, text: string): LineError {
  const [{ message, pos }] = document.errors
  const bare = BARE_COLOR.exec(text)
  if (bare && bare.index <= pos[0])
    return new LineError(`a value that starts with # needs quotes, as in "${bare[1]}"`, lineAt(text, bare.index))
  const open = leftOpen(yaml, document, text, pos[0])
  if (open !== undefined)
    return new LineError(`invalid YAML: the ${text[open]} on this line is not closed`, lineAt(text, open))
  return new LineError(`invalid YAML: ${message}`, lineAt(text.trimEnd(), pos[0]))
}

/** In `shadow: 0 2px #0003`, YAML takes the colour for a comment, and what is left may even be valid. */
function checkCutColors(yaml: YamlLibrary, document: Yaml.Document, text: string): void {
  yaml.visit(document, {
    Scalar(_, { type, source = '', comment, range }) {
      const isCss = /-gradient\(|^(inset +)?-?[\d.]+(px)? +(-?[\d.]+(px)?|solid|dashed|dotted)( |$)/.test(source)
      if (type === 'PLAIN' && isCss && /^([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})([ ,)]|$)/i.test(comment ?? ''))
        throw new LineError('a value with a # in it needs quotes', lineAt(text, range?.[0] ?? 0))
    },
  })
}

/** A card's text as a tree that keeps its comments. Throws a `LineError`. */
export function parseCardDocument(yaml: YamlLibrary, text: string): Yaml.Document {
  const document = yaml.parseDocument(text.replace(/\r(?!\n)/g, '\n'), { merge: true, prettyErrors: false })
  checkNoBreakSpaces(yaml, document, text)
  if (document.errors.length > 0) throw syntaxFault(yaml, document, text)
  if (!yaml.isMap(document.contents)) throw new LineError('a card is a set of keys, such as "variables" and "steps"', 1)
  checkCutColors(yaml, document, text)
  keepSpellings(yaml, document)
  return document
}

/** A fault at this path in a card's definition, at its line. */
export function faultAt(lines: Lines, path: Path, { problem, details: { typed, suggestion } }: ConfigFault): LineError {
  return new LineError(
    `${path.length > 0 ? `${path.join('.')}: ` : ''}${problem}${suggestion ? `. Did you mean ${suggestion}?` : ''}`,
    lineOf(lines, path),
    typed && suggestion ? { typed, suggestion } : undefined,
  )
}

/** Reads the YAML or JSON of a card and checks its shape. Throws a `LineError`. */
export function parseCardFile(yaml: YamlLibrary, text: string, document = parseCardDocument(yaml, text)): CardFile {
  let definition: unknown
  try {
    // Through JSON, so that an alias that holds itself is refused here.
    definition = JSON.parse(JSON.stringify(document.toJS()))
  } catch (cause) {
    throw new LineError(`invalid YAML: ${(cause as Error).message.split('\n')[0]}`, 1)
  }

  migrateDefinition(definition)
  const lines = linesOf(yaml, document, text)
  const fault = shapeFault(PresetSchema, definition)
  if (fault) throw faultAt(lines, fault.path, fault)
  return { definition: definition as PresetDefinition, lines }
}
