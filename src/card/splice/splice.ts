// Brings a card's text up to a changed tree. Only what differs is replaced, so all else stays as it was written.
// The YAML library would print all of it anew.
import * as yaml from 'yaml'
import { attempt } from '../../attempt.ts'
import { parseCardDocument } from '../card-file.ts'
import { align, contentOf } from './align.ts'
import { bare, block, inline, type Manner } from './print.ts'
import { type Collection, type Item, isBlock, Source } from './source.ts'

interface Splice {
  from: number
  to: number
  text: string
}

const FIRST_INDENT = /^\w.*:.*\n(?:\s*#.*\n)*( +)\S/m
const LEADING_COMMENTS = /^(\s*#.*\n|\n)+/

const indented = (lines: string, column: number): string => lines.replace(/\n(?=.)/g, `\n${' '.repeat(column)}`)
const valueIn = (item: Item): unknown => (yaml.isPair(item) ? item.value : item)

function isOnOneLine(node: unknown): node is yaml.Node {
  if (yaml.isScalar(node)) return node.source !== '' && !node.type?.startsWith('BLOCK')
  return yaml.isCollection(node) && node.flow === true
}

class Splicer {
  readonly splices: Splice[] = []
  readonly #source: Source
  readonly #manner: Manner

  constructor(text: string) {
    this.#source = new Source(text)
    this.#manner = { isJson: /^\s*\{\s*"/.test(text), indent: FIRST_INDENT.exec(text)?.[1].length ?? 2 }
  }

  #put(from: number, to: number, text: string): void {
    this.splices.push({ from, to, text })
  }

  /** False if nothing of the old one stays. */
  updateCollection(old: Collection, next: Collection): boolean {
    const [olds, news] = [old.items, next.items] as Item[][]
    const partners = align(olds, news)
    const firstKept = partners.find((partner) => partner !== undefined)
    if (firstKept === undefined) return false
    for (const at of olds.keys()) if (!partners.includes(at)) this.#remove(old, at, at < firstKept)
    let latest: number | undefined
    for (const [at, partner] of partners.entries()) {
      latest = partner ?? latest
      if (partner !== undefined) this.#update(olds[partner], news[at], old)
      else if (latest === undefined) this.#insertBefore(olds[firstKept], news[at], old)
      else this.#insertAfter(olds[latest], news[at], old)
    }
    return true
  }

  #remove(parent: Collection, at: number, isBeforeAllKept: boolean): void {
    const source = this.#source
    const items = parent.items as Item[]
    const [start, end] = [source.startOf(items[at], parent), source.endOf(items[at])]
    // The first key that stays must then move up to the dash.
    const movesUp = isBeforeAllKept && !source.startsLine(source.startOf(items[0], parent))
    if (!parent.flow && !movesUp) {
      const from = source.startOfComments(start)
      if (from === 0) this.#put(0, source.lineEnd(end) + 1, '')
      else this.#put(from - 1, source.lineEnd(end), '')
    } else if (isBeforeAllKept) this.#put(start, source.startOf(items[at + 1], parent), '')
    else this.#put(source.endOf(items[at - 1]), end, '')
  }

  /** What parts two items, in the manner of the one that starts here. */
  #separator(start: number, item: Item, parent: Collection): string {
    const lead = this.#source.lead(start)
    if (!parent.flow) return `\n${' '.repeat(lead.length)}`
    const hasOwnLine = this.#source.startsLine(start) && (this.#manner.isJson || !yaml.isPair(item))
    return hasOwnLine ? `,\n${lead}` : ', '
  }

  #printed(item: Item, start: number, parent: Collection): string {
    if (parent.flow) return inline(item, this.#manner)
    return indented(block(item, this.#manner).trimStart(), this.#source.lead(start).length)
  }

  #insertBefore(old: Item, item: Item, parent: Collection): void {
    const start = this.#source.startOf(old, parent)
    this.#put(start, start, this.#printed(item, start, parent) + this.#separator(start, item, parent))
  }

  #insertAfter(old: Item, item: Item, parent: Collection): void {
    const start = this.#source.startOf(old, parent)
    const end = this.#endWithComment(old, parent)
    this.#put(end, end, this.#separator(start, item, parent) + this.#printed(item, start, parent))
  }

  #endWithComment(item: Item, parent: Collection): number {
    const end = this.#source.endOf(item)
    return parent.flow ? end : this.#source.lineEnd(end)
  }

  #update(old: Item, next: Item, parent: Collection): void {
    const [before, after] = [valueIn(old), valueIn(next)]
    const start = this.#source.startOf(old, parent)
    if (yaml.isPair(old) && yaml.isPair(next) && contentOf(old.key) !== contentOf(next.key))
      this.#put(start, this.#source.endOf(old.key as Item), inline(next.key as Item, this.#manner))
    if (contentOf(before) === contentOf(after)) return

    const needsLines = !parent.flow && isBlock(after)
    const isSameShape =
      yaml.isCollection(before) &&
      yaml.isCollection(after) &&
      yaml.isMap(before) === yaml.isMap(after) &&
      !(before.flow && needsLines)
    if (isSameShape && this.updateCollection(before, after)) return
    if (isOnOneLine(before) && yaml.isNode(after) && !needsLines) this.#replaceValue(before, after, parent)
    else {
      const text = this.#printed(next, start, parent).replace(LEADING_COMMENTS, '').trimStart()
      this.#put(start, this.#endWithComment(old, parent), text)
    }
  }

  #replaceValue(before: yaml.Node, after: yaml.Node, parent: Collection): void {
    const value = after.clone() as yaml.Node
    // A text keeps its quotes.
    if (yaml.isScalar(value) && yaml.isScalar(before) && typeof value.value === 'string' && before.type !== 'PLAIN')
      value.type = before.type
    // The old one's anchor stays in the text.
    value.anchor = undefined
    const text = parent.flow ? inline(value, this.#manner) : bare(value, this.#manner)
    this.#put(before.range?.[0] ?? 0, this.#source.endOf(before), text)
  }
}

function applied(text: string, splices: Splice[]): string {
  let [result, done] = ['', 0]
  // What is put in at a place comes before what is taken out from there.
  for (const { from, to, text: added } of splices.toSorted((a, b) => a.from - b.from || a.to - b.to)) {
    result += text.slice(done, from) + added
    done = Math.max(done, to)
  }
  return result + text.slice(done)
}

/** Reads a card's text. An editor may answer from a cache, as the trees are not changed. */
type Parse = (text: string) => yaml.Document

const parseAnew: Parse = (text) => parseCardDocument(yaml, text)

function saysTheSame(actual: yaml.Document, wanted: yaml.Document): boolean {
  const content = contentOf(actual.contents)
  if (content === contentOf(wanted.contents)) return true
  // Read back, a number under a key for text is a text.
  return content === contentOf(parseAnew(wanted.toString({ lineWidth: 0 })).contents)
}

/** Undefined if the text is written in a way that cannot be edited in place. */
export function spliced(text: string, document: yaml.Document, parse = parseAnew): string | undefined {
  const plain = text.replaceAll('\r\n', '\n')
  const splicer = new Splicer(plain)
  if (!splicer.updateCollection(parse(plain).contents as Collection, document.contents as Collection)) return undefined
  const result = applied(plain, splicer.splices)
  const actual = attempt(() => parse(result))
  if (!actual || !saysTheSame(actual, document)) return undefined
  return text.includes('\r\n') ? result.replaceAll('\n', '\r\n') : result
}

/** The text of a card's changed tree, as like the old text as it can be. */
export function rewritten(text: string, document: yaml.Document, parse = parseAnew): string {
  return spliced(text, document, parse) ?? document.toString({ lineWidth: 0 })
}
