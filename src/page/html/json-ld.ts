import { attempt } from '../../attempt.ts'
import { decodeReferences } from './markup.ts'

type Node = Record<string, unknown>

/** What a page's JSON-LD says of the page. */
export interface Described {
  title?: string
  description?: string
  site?: string
  publisher?: string
  authors: string[]
  date?: string
  tags: string[]
  section?: string
  language?: string
  picture?: string
  avatar?: string
  logo?: string
}

/** The types that can be what a page is about, the likelier first. */
const SUBJECTS = [/(Article|Posting|Report)$/, /(Recipe|HowTo|Review|Event|Product|Course|Episode)$/, /Page$/]

const listOf = (value: unknown): unknown[] => [value ?? []].flat(2)
const isNode = (value: unknown): value is Node => typeof value === 'object' && value !== null
const isOfType = (node: Node, type: RegExp): boolean =>
  listOf(node['@type']).some((name) => typeof name === 'string' && type.test(name))

function parse(script: string): unknown {
  // Templates leave line breaks inside strings, and old ones wrap the whole in a comment or CDATA.
  const json = script.replace(/^\s*(\/\/\s*)?<!(--|\[CDATA\[)|(\/\/\s*)?(--|\]\])>\s*$/g, '').replace(/[\t\n\r]/g, ' ')
  return attempt(() => JSON.parse(json))
}

function nodesIn(value: unknown): Node[] {
  return listOf(value)
    .filter(isNode)
    .flatMap((node) => [node, ...nodesIn(node['@graph']), ...nodesIn(node.mainEntity)])
}

/** A page that describes several things of a kind is a list of them, and none is its subject. */
function subjectOf(nodes: Node[]): Node {
  for (const type of SUBJECTS) {
    const alike = nodes.filter((node) => isOfType(node, type) && (node.headline ?? node.name ?? node.datePublished))
    if (new Set(alike.map((node) => node.headline ?? node.name)).size === 1) return Object.assign({}, ...alike)
  }
  return {}
}

export function readJsonLd(scripts: string[]): Described {
  const nodes = nodesIn(scripts.map(parse))
  const follow = (value: unknown): Node => {
    if (!isNode(value)) return {}
    return Object.assign({}, ...nodes.filter((node) => value['@id'] && node['@id'] === value['@id']), value)
  }
  const texts = (value: unknown, key = 'name'): string[] =>
    listOf(value)
      .map((entry) => (isNode(entry) ? (entry['@value'] ?? follow(entry)[key]) : entry))
      .filter((entry) => typeof entry === 'string')
      .map(decodeReferences)
  const pictureOf = (value: unknown): string | undefined => texts(value, 'url')[0] ?? texts(value, 'contentUrl')[0]

  const subject = subjectOf(nodes)
  const site = nodes.find((node) => isOfType(node, /WebSite$/))
  const publisher = follow(
    listOf(subject.publisher ?? site?.publisher)[0] ?? nodes.find((node) => isOfType(node, /Organization$/)),
  )
  return {
    title: texts(subject.headline ?? subject.name)[0],
    description: texts(subject.description)[0],
    site: texts(site)[0],
    publisher: texts(publisher)[0],
    authors: texts(subject.author),
    date: texts(subject.datePublished)[0],
    tags: texts(subject.keywords).flatMap((words) => (Array.isArray(subject.keywords) ? words : words.split(','))),
    section: texts(subject.articleSection)[0],
    language: texts(subject.inLanguage, 'alternateName')[0],
    picture: pictureOf(subject.image),
    avatar: pictureOf(follow(listOf(subject.author)[0]).image),
    logo: pictureOf(publisher.logo),
  }
}
