import { parseTree } from 'jsonc-parser'
import { parse as parseToml, TomlError } from 'smol-toml'
import { parseDocument, visit } from 'yaml'
import { catching } from '../../../attempt.ts'
import { checkNoBreakSpaces } from '../../../card/no-break-space.ts'
import { LineError, lineAt, NO_BREAK_SPACE } from '../../../line-error.ts'
import { parseJson } from '../../../node/files/text.ts'
import { lookup } from '../../../spelling.ts'
import { type Data, isData } from './values.ts'

export type Syntax = 'yaml' | 'toml' | 'json'

export interface FrontMatter {
  data: Data
  /** Undefined if the file has no front matter. */
  syntax: Syntax | undefined
  /** Offsets in the text of what stands between the fences. */
  start: number
  end: number
}

/** Eleventy lets the language follow the fence. */
const OPENING = /^\s*(---|\+\+\+)[ \t]*([a-z]*)[ \t]*(?:\r\n?|\n)/i
const LANGUAGES: Record<string, Syntax> = { yaml: 'yaml', yml: 'yaml', toml: 'toml', json: 'json' }
/** Not a shortcode, a Liquid tag or an MDX expression. */
const BARE_JSON = /^\s*(?=\{\s*("(?:[^"\\]|\\.)*"\s*:|\}))/

function readYaml(source: string): unknown {
  // Without types, 1.10 and 2026-01-31 stay as they were written. Of a repeated key the last counts, as in Jekyll.
  const document = parseDocument(source, {
    schema: 'failsafe',
    customTags: ['null'],
    merge: true,
    prettyErrors: false,
    uniqueKeys: false,
  })
  checkNoBreakSpaces({ visit }, document, source)
  const [error] = document.errors
  if (error) throw new LineError(`invalid YAML: ${error.message}`, lineAt(source.trimEnd(), error.pos[0]))
  const data = catching(Error, (): unknown => document.toJS() ?? {})
  if (data instanceof Error) throw new LineError(`invalid YAML: ${data.message}`, 1)
  return data
}

function readToml(source: string): unknown {
  const data = catching(TomlError, () => parseToml(source, { integersAsBigInt: 'asNeeded' }))
  if (!(data instanceof TomlError)) return data
  if (source.split('\n')[data.line - 1]?.[data.column - 1] === '\u00a0')
    throw new LineError(`invalid TOML: ${NO_BREAK_SPACE}`, data.line)
  throw new LineError(data.message.split('\n')[0].replace('Invalid TOML document', 'invalid TOML'), data.line)
}

export function readData(source: string, syntax: Syntax, firstLine = 1): Data {
  const read = { yaml: readYaml, toml: readToml, json: parseJson }[syntax]
  const data = catching(LineError, () => read(source.replace(/\r\n?/g, '\n')))
  if (data instanceof LineError) throw new LineError(data.message, firstLine - 1 + data.line)
  if (isData(data)) return data
  throw new LineError('the front matter is not a set of keys and values', firstLine)
}

function locate(text: string): Omit<FrontMatter, 'data'> {
  const [blank] = BARE_JSON.exec(text) ?? []
  if (blank !== undefined)
    return { syntax: 'json', start: blank.length, end: blank.length + (parseTree(text)?.length ?? 0) }
  const [opening, fence, language] = OPENING.exec(text) ?? []
  if (!opening) return { syntax: undefined, start: 0, end: 0 }

  const start = opening.length
  const line = lineAt(text, start) - 1
  if (/^(js|javascript|node)$/i.test(language))
    throw new LineError('JavaScript front matter is never run; write it as YAML, TOML or JSON', line)
  const syntax = lookup(LANGUAGES, language.toLowerCase() || (fence === '---' ? 'yaml' : 'toml'))
  if (!syntax) throw new LineError(`front matter in ${language} cannot be read; write it as YAML, TOML or JSON`, line)
  const length = text.slice(start).search(fence === '---' ? /^(---|\.\.\.)[ \t]*$/m : /^\+\+\+[ \t]*$/m)
  if (length < 0) throw new LineError(`the front matter has no closing ${fence}`, line)
  return { syntax, start, end: start + length }
}

/** Reads YAML between `---` lines, TOML between `+++` lines, or the JSON object that a file starts with. */
export function readFrontMatter(text: string): FrontMatter {
  const { syntax, start, end } = locate(text)
  return { syntax, start, end, data: syntax ? readData(text.slice(start, end), syntax, lineAt(text, start)) : {} }
}

/** The line of a key, at the top level if it is there, or else of the opening fence. */
export function lineOfKey(text: string, { start, end }: FrontMatter, key: string): number {
  const offsets = /^\w+$/.test(key)
    ? ['', '[ \\t]+'].map((indent) =>
        text.slice(start, end).search(new RegExp(`^${indent}["']?${key}["']?\\s*[:=]`, 'im')),
      )
    : []
  const offset = offsets.find((each) => each >= 0)
  return offset === undefined ? Math.max(1, lineAt(text, start) - 1) : lineAt(text, start + offset)
}
