import { isDeepStrictEqual } from 'node:util'
import { isMap, isNode, isScalar, isSeq, type Node, parseDocument, type YAMLMap } from 'yaml'
import { attempt } from '../../../attempt.ts'
import { LineError, lineAt } from '../../../line-error.ts'
import { lookup } from '../../../spelling.ts'
import { type FrontMatter, readFrontMatter } from './read.ts'
import { type Data, isData } from './values.ts'

type Value = string | [string]

interface Change {
  path: string[]
  value: Value
  newline: string
}

const TOML_VALUE = String.raw`(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|\[[^\]]*\])`

const splice = (source: string, from: number, to: number, text: string): string =>
  source.slice(0, from) + text + source.slice(to)

function yamlValue(value: Value): string {
  if (typeof value !== 'string') return `[${yamlValue(value[0])}]`
  return /^(?=.*\/)[\w/][\w/.%:-]*\w$/.test(value) ? value : JSON.stringify(value)
}

/** `a: { b: value }`, as it can stand on one line in a map of any style. */
function flowPair([key, ...below]: string[], value: Value, isJson: boolean): string {
  const inner = below.length > 0 ? `{ ${flowPair(below, value, isJson)} }` : undefined
  return isJson ? `"${key}": ${inner ?? JSON.stringify(value)}` : `${key}: ${inner ?? yamlValue(value)}`
}

function blockPair({ path, value, newline }: Change, indent: string): string {
  const lines = path.map((key, depth) => `${indent}${'  '.repeat(depth)}${key}:`)
  return `${lines.join(newline)} ${yamlValue(value)}${newline}`
}

function replaceNode(source: string, node: Node, { path, value }: Change, isJson: boolean): string | undefined {
  const [only] = isSeq(node) && node.items.length === 1 ? node.items : []
  if (isScalar(only) && Array.isArray(value) && path.length === 0)
    return replaceNode(source, only, { path, value: value[0], newline: '' }, isJson)
  if (!node.range) return undefined
  const [from, to] = node.range
  const plain = isJson ? JSON.stringify(value) : yamlValue(value)
  const text = path.length > 0 ? `{ ${flowPair(path, value, isJson)} }` : plain
  const before = !isJson && source[from - 1] === ':' ? ' ' : ''
  return splice(source, from, to, before + text + (source[to] === '#' ? ' ' : ''))
}

function addPair(source: string, map: YAMLMap, change: Change, isJson: boolean): string | undefined {
  const [from] = map.range ?? []
  if (from === undefined) return undefined
  if (map.flow) {
    const gap = /^\s*/.exec(source.slice(from + 1))?.[0] ?? ''
    const pair = flowPair(change.path, change.value, isJson)
    return splice(source, from + 1, from + 1, map.items.length > 0 ? `${gap}${pair},` : pair)
  }
  const indent = /[ ]*$/.exec(source.slice(0, from))?.[0] ?? ''
  const at = indent ? from - indent.length : source.length
  return splice(source, at, at, blockPair(change, indent))
}

/** JSON is YAML too, so one parser finds the places in both. */
function editYaml(source: string, change: Change, isJson: boolean): string | undefined {
  let node: unknown = parseDocument(source.replace(/\r(?!\n)/g, '\n'), { schema: 'failsafe' }).contents
  if (!isMap(node)) return source + blockPair(change, '')
  let { path } = change
  while (path.length > 0 && isMap(node)) {
    if (!node.has(path[0])) return addPair(source, node, { ...change, path }, isJson)
    node = node.get(path[0], true)
    path = path.slice(1)
  }
  return isNode(node) ? replaceNode(source, node, { ...change, path }, isJson) : undefined
}

/** The TOML parser gives no places, so these are all that look right. One may be inside a string. */
function* tomlEdits(source: string, { path, value, newline }: Change): Generator<string> {
  const [key] = path.slice(-1)
  const table = path.slice(0, -1).join('.')
  const written = JSON.stringify(value)
  const pair = `${key} = ${written}`
  const matches = (pattern: string): RegExpExecArray[] => [...source.matchAll(new RegExp(pattern, 'gm'))]

  for (const { 0: whole, 1: name, index } of matches(String.raw`(\b${key}["']?[ \t]*=[ \t]*)${TOML_VALUE}`))
    yield splice(source, index + name.length, index + whole.length, written)
  if (table) {
    for (const { 0: header, index } of matches(String.raw`^[ \t]*\[[ \t]*["']?${table}["']?[ \t]*\].*(\r\n?|\n)`))
      yield splice(source, index, index + header.length, header + pair + newline)
    for (const { 0: opening, index } of matches(String.raw`\b${path.at(-2)}[ \t]*=[ \t]*\{`)) {
      const isEmpty = /^\s*\}/.test(source.slice(index + opening.length))
      yield splice(source, index, index + opening.length, `${opening} ${pair}${isEmpty ? ' ' : ','}`)
    }
    yield `${source}[${table}]${newline}${pair}${newline}`
  }
  // At the end, a key would belong to the last table.
  yield `${path.join('.')} = ${written}${newline}${source}`
}

/** Undefined if the change would replace something else that the post says. */
function expected(data: unknown, [key, ...below]: string[], value: Value): unknown {
  const isBlank = (data ?? '') === ''
  if (key === undefined) return isData(data) ? undefined : value
  if (!isBlank && !isData(data)) return undefined
  const inner = expected(isData(data) ? lookup(data, key) : undefined, below, value)
  return inner === undefined ? undefined : { ...(isBlank ? {} : (data as Data)), [key]: inner }
}

function saysExactly(text: string, data: unknown): boolean {
  const read = attempt(() => readFrontMatter(text))
  // Cloned, since the TOML parser's tables have no prototype.
  return read !== undefined && isDeepStrictEqual(structuredClone(read.data), structuredClone(data))
}

/** The text with a dotted key set, and nothing else changed. The result is read back to make sure of that. */
export function withKey(text: string, { data, syntax, start, end }: FrontMatter, key: string, value: Value): string {
  const newline = /\r\n?|\n/.exec(text)?.[0] ?? '\n'
  const change = { path: key.split('.'), value, newline }
  if (!syntax) return `---${newline}${blockPair(change, '')}---${newline}${text}`

  const source = text.slice(start, end)
  const wanted = expected(data, change.path, value)
  for (const edited of syntax === 'toml' ? tomlEdits(source, change) : [editYaml(source, change, syntax === 'json')]) {
    const result = edited && splice(text, start, end, edited)
    if (result && saysExactly(result, wanted)) return result
  }
  const advice = `set ${key} to ${JSON.stringify(value)} by hand`
  throw new LineError(`the front matter's layout lets no key be added safely; ${advice}`, lineAt(text, start))
}

function omitted(data: Data, [key, ...below]: string[]): Data {
  const { [key]: inner, ...others } = data
  return below.length > 0 && isData(inner) ? { ...others, [key]: omitted(inner, below) } : others
}

/** The text without the line of a dotted key, and nothing else changed. */
export function withoutKey(text: string, { data, start, end }: FrontMatter, key: string): string {
  const path = key.split('.')
  const lines = new RegExp(String.raw`^[ \t]*["']?${path.at(-1)}["']?[ \t]*[:=].*(\r\n?|\n)`, 'gm')
  for (const { 0: line, index } of text.slice(start, end).matchAll(lines)) {
    const result = splice(text, start + index, start + index + line.length, '')
    if (saysExactly(result, omitted(data, path))) return result
  }
  throw new LineError(
    `the front matter's layout lets no key be removed safely; remove ${key} by hand`,
    lineAt(text, start),
  )
}
