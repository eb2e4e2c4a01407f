// Edits of a card's YAML. Whatever an edit does not touch stays as it was written.
import * as yaml from 'yaml'
import { parseCardDocument } from '../../../../card/card-file.ts'
import { rewritten } from '../../../../card/splice/splice.ts'
import type { Path } from '../../../../ops/origin.ts'
import { PLACEHOLDER } from '../values/placeholders.ts'

export type Document = yaml.Document

/** A step of up to this many characters as JSON goes on one line. */
const SHORT_STEP = 100
const ALIASED = 'this part is written with an alias; edit it in the YAML'

let latest: { text: string; tree: Document } | undefined

/** Shared, and not to be changed. One edit asks for the same text several times. */
export function treeOf(text: string): Document {
  if (latest?.text !== text) latest = { text, tree: parseCardDocument(yaml, text) }
  return latest.tree
}

/** Gives the text with one change. Each call starts from the same text. */
export type Editor = (change: (document: Document) => void) => string

export function editorOf(text: string): Editor {
  const tree = treeOf(text)
  return (change) => {
    const document = tree.clone()
    change(document)
    return rewritten(text, document, (each) => (each === text ? tree : treeOf(each)))
  }
}

/** A node in the style of the built-in cards: short things on one line. */
export function nodeOf(document: Document, value: unknown): yaml.Node {
  const node = document.createNode(value, { aliasDuplicateObjects: false })
  yaml.visit(node, {
    Collection(_, collection) {
      const json = JSON.stringify(collection)
      const isListOfSteps = yaml.isSeq(collection) && collection.items.some(yaml.isMap)
      collection.flow = json.length <= SHORT_STEP && !isListOfSteps && !/"(items|steps)":/.test(json)
    },
  })
  return node
}

/** `undefined` removes the key. */
export function setKey(document: Document, path: Path, value: unknown): void {
  if (path.some((_, at) => yaml.isAlias(document.getIn(path.slice(0, at), true)))) throw new Error(ALIASED)
  if (value === undefined) return void (document.hasIn(path) && document.deleteIn(path))
  const old = document.getIn(path, true)
  const node = nodeOf(document, value)
  if (yaml.isCollection(old) && old.flow && old.items.length > 0 && yaml.isCollection(node)) node.flow = true
  if (yaml.isNode(old)) Object.assign(node, { comment: old.comment, commentBefore: old.commentBefore })
  const parent = document.getIn(path.slice(0, -1), true)
  const itemsAt =
    yaml.isMap(parent) && !old ? parent.items.findIndex(({ key }) => /^(items|steps)$/.test(String(key))) : -1
  // A new key goes ahead of a long list of steps, where it will be seen.
  if (yaml.isMap(parent) && itemsAt >= 0) parent.items.splice(itemsAt, 0, document.createPair(path.at(-1), node))
  else document.setIn(path, node)
}

/** Gives a key of the card another name, in its place and with its comments. */
export function renameKey(document: Document, from: string, to: string): void {
  const pairs = yaml.isMap(document.contents) ? document.contents.items : []
  for (const { key } of pairs) if (yaml.isScalar(key) && key.value === from) key.value = to
}

function listAt(document: Document, path: Path): yaml.YAMLSeq {
  if (!document.hasIn(path)) document.setIn(path, document.createNode([]))
  const list = document.getIn(path, true)
  if (!yaml.isSeq(list)) throw new Error(ALIASED)
  return list
}

function hasComments(root: yaml.Node): boolean {
  let found = false
  yaml.visit(root, {
    Node(_, node) {
      found ||= Boolean(node.comment ?? node.commentBefore)
    },
  })
  return found
}

export function insertNode(document: Document, path: Path, node: yaml.Node): void {
  const list = listAt(document, path.slice(0, -1))
  // Between brackets a step would lose its comments, and a new stack would grow on one line.
  if (list.items.length === 0 || hasComments(node))
    for (const depth of path.keys()) {
      const outer = document.getIn(path.slice(0, depth), true)
      if (yaml.isCollection(outer)) outer.flow = false
    }
  // A comment above a list's first step belongs to the list in the tree, but to that step for a reader.
  const [first] = list.items
  if (path.at(-1) === 0 && yaml.isNode(first))
    [first.commentBefore, list.commentBefore] = [list.commentBefore ?? first.commentBefore, undefined]
  list.items.splice(Number(path.at(-1)), 0, node)
}

/** Takes a step out, with its comments. */
export function takeNode(document: Document, path: Path): yaml.Node {
  const list = listAt(document, path.slice(0, -1))
  const [node] = list.items.splice(Number(path.at(-1)), 1) as yaml.Node[]
  if (path.at(-1) === 0)
    [node.commentBefore, list.commentBefore] = [list.commentBefore ?? node.commentBefore, undefined]
  return node
}

export function renameVariable(document: Document, from: string, to: string): void {
  const reference = new RegExp(
    `(?<=\\$\\(?)${from}(?![a-zA-Z\\d]|_(?!(?:add|sub|mul|div|mod|pow|eq|ne|lte?|gte?|and|or)_))`,
    'g',
  )
  // Between the brackets a name needs no $. A filter's name follows a single |, and a function's has brackets.
  const inside = new RegExp(`'[^']*'|(?<![\\w.]|[^|]\\| *)${from}(?![\\w(])`, 'g')
  const renamedInside = (placeholder: string): string =>
    placeholder.replace(inside, (match) => (match === from ? to : match))
  yaml.visit(document, {
    Scalar(role, node, ancestors) {
      const keys = ancestors.filter(yaml.isPair).map(({ key }) => String(key))
      if (role === 'key') {
        if (node.value === from && /^(variables|defaults|colors)$/.test(keys.at(-2) ?? '')) node.value = to
      } else if (
        typeof node.value === 'string' &&
        /^(steps|image|transform|background|pattern|locale)$/.test(keys[0])
      ) {
        const isText = /^(text|qr)$/.test(keys.at(-1) ?? '')
        node.value = isText ? node.value.replace(PLACEHOLDER, renamedInside) : node.value.replace(reference, to)
      }
    },
  })
}

/** Where a step stands in the text. */
export function rangeOf(document: Document, path: Path): [number, number] | undefined {
  const node = document.getIn(path, true)
  return yaml.isNode(node) && node.range ? [node.range[0], node.range[1]] : undefined
}
