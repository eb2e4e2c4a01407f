// A page is scanned as a stream, which stops after the last tag that matters. A DOM takes twice as long.
import { Parser } from 'htmlparser2'
import { EntryTitle, type Title } from './entry.ts'
import { type Attributes, Lead } from './lead.ts'

/** A place in the text that was scanned. `end` is past its last character. */
export interface Span {
  start: number
  end: number
}

export interface Meta extends Span {
  /** Its `property`, `name` and `http-equiv`, in lower case. One tag may serve as both og:image and twitter:image. */
  keys: string[]
  content: string
  /** An earlier run wrote it. */
  isOurs: boolean
  isInHead: boolean
}

/** What a page's markup holds that bears on its card. */
export interface Markup {
  /** False for a fragment. */
  isDocument: boolean
  /** Those of `<html>`, and then of `<body>`. */
  root: Attributes
  hasCharset?: boolean
  /** The tag after which more can go: they are then early in the head, and leave the charset declaration so too. */
  anchor: Span
  metas: Meta[]
  /** The text or value of each element of a kind, in order. */
  found: Record<Kind, string[]>
  /** Those of each `<link>` to an icon or a manifest. */
  links: Attributes[]
  articles: number
  /** An `<h1>` in an `<article>` that is no link. */
  hasArticleHeading?: boolean
  /** A script does nothing before it leaves the page. */
  leavesAtOnce?: boolean
  /** The title that the first date or tag stands with. */
  entryTitle?: Title
  lead: Pick<Lead, 'text' | 'date' | 'picture'>
}

type Kind = 'title' | 'heading' | 'jsonLd' | 'base' | 'canonical' | 'time' | 'published' | 'author' | 'tag'

/** The attribute by which a later run knows our tags. */
export const MARKER = 'data-overprint'
/** Tags that start within so many characters are early enough. Slack is reported to read only 32 KB of a page. */
export const EARLY = 8192

/** What stands in these is not the page's own. */
const INERT = new Set(['template', 'noscript', 'svg'])
/** Outside an article, these hold the tags and dates of other pages. */
const SIDEBARS = new Set(['aside', 'nav'])
/** The id or class of readers' comments, which have dates and articles of their own. */
const COMMENTS = /(^|\s)((wp-block-)?comments(-area)?|comment-?list)(\s|$)/
const OF_A_POST: Kind[] = ['time', 'published', 'tag']
/** Any other element starts the body, whether or not the head was closed. */
const OF_THE_HEAD = new Set('html head title base link meta style script noscript template noframes'.split(' '))
/** Their text is no part of a heading's. */
const UNSEEN = new Set(['script', 'style', 'rt', 'rp', 'button', 'annotation'])
const FOR_SCREEN_READERS = /(^|\s)(screen-reader-text|sr-only|visually-?hidden)(\s|$)/
const LEAVES = /^\s*(window\.|document\.|top\.)?location(\.(replace|assign)\(|(\.href)?\s*=[^=])/
/** Every tag that the scan takes note of matches this. Most of a long page comes after the last, and is not parsed. */
const NOTEWORTHY =
  /<(html|head|body|title|meta|base|h1|time|article)[\s/>]|ld\+json|itemprop|rel\s*=\s*["']?[\w\s-]{0,100}?(author|tag|canonical|icon|manifest)|<script[^<>]{0,100}>\s*(\w+\.)?location\b/gi
const CHUNK_LENGTH = 512
/** The parser's time grows with the square of the depth, and browsers stop nesting long before this. */
const MOST_DEPTH = 5000

const has = (words: string | undefined, word: string): boolean =>
  words?.toLowerCase().split(/\s+/).includes(word) === true

/** The kind of an element, with its value if that is in an attribute. */
function classify(name: string, attributes: Attributes): [kind: Kind, value?: string] | undefined {
  const { rel, itemprop, href, content, datetime, type } = attributes
  if (name === 'title') return ['title']
  if (name === 'h1') return ['heading']
  if (name === 'script') return /^\s*application\/ld\+json/i.test(type ?? '') ? ['jsonLd'] : undefined
  if (name === 'base') return href === undefined ? undefined : ['base', href]
  if (name === 'link') return href && has(rel, 'canonical') ? ['canonical', href] : undefined
  if (has(itemprop, 'datepublished')) return ['published', datetime ?? content]
  if (name === 'time') return [has(attributes.class, 'dt-published') ? 'published' : 'time', datetime]
  if (has(itemprop, 'author') || has(rel, 'author')) return ['author', content]
  return has(rel, 'tag') ? ['tag'] : undefined
}

function holdsComments(name: string, { id, class: classes }: Attributes): boolean {
  const isMarked = (id !== undefined && COMMENTS.test(id)) || (classes !== undefined && COMMENTS.test(classes))
  return isMarked && name !== 'body' && name !== 'article'
}

/** A whole page that is hidden is only waiting for a script. */
function isHidden(name: string, { hidden, style, open }: Attributes): boolean {
  if (name === 'html' || name === 'body') return false
  if (name === 'dialog' && open === undefined) return true
  return hidden !== undefined || (style !== undefined && /display\s*:\s*none|visibility\s*:\s*hidden/i.test(style))
}

function declaresCharset(attributes: Attributes, { keys, content }: Meta): boolean {
  return Boolean(attributes.charset) || (keys.includes('content-type') && /charset\s*=/i.test(content))
}

/** A template that escapes nothing writes content="The "best" anchor". The rest then parses as further attributes. */
function contentOf(attributes: Attributes, tag: string): string {
  const isTorn = Object.keys(attributes).some((name) => name.includes('"'))
  const whole = isTorn ? /\bcontent="(.*?)"(\s*\/?>$|\s+[\w:-]+=)/is.exec(tag)?.[1] : undefined
  return (whole ? decodeReferences(whole) : (attributes.content ?? attributes.value ?? '')).trim()
}

class Scanner {
  readonly #lead = new Lead()
  readonly markup: Markup = {
    isDocument: false,
    root: {},
    anchor: { start: 0, end: 0 },
    metas: [],
    found: {
      title: [],
      heading: [],
      jsonLd: [],
      base: [],
      canonical: [],
      time: [],
      published: [],
      author: [],
      tag: [],
    },
    links: [],
    articles: 0,
    lead: this.#lead,
  }
  readonly #html: string
  readonly #parser: Parser
  readonly #entry = new EntryTitle()
  #depth = 0
  #isInHead = true
  #isInScript = false
  /** Where the latest start tag ends. */
  #openedAt = 0
  /** The depths of the outermost open elements of these sorts. */
  #inertAt = Infinity
  #unseenAt = Infinity
  #articleAt = Infinity
  #sidebarAt = Infinity
  #hiddenAt = Infinity
  #reading?: { kind: Kind; depth: number; start: number; text: string }

  constructor(html: string) {
    this.#html = html
    this.#parser = new Parser({
      onprocessinginstruction: (name) => name.toLowerCase() === '!doctype' && this.#begin(),
      onopentag: (name, attributes) => this.#open(name, attributes),
      onclosetag: (_, isImplied) => this.#close(isImplied),
      ontext: (text) => {
        if (this.#depth >= Math.min(this.#inertAt, this.#unseenAt)) return
        if (this.#reading) this.#reading.text += text
        this.#entry.text(text)
        if (this.#depth < this.#sidebarAt && !this.#isInScript) this.#lead.read(text)
      },
    })
    this.#scan()
    this.markup.entryTitle = this.#entry.title
  }

  #scan(): void {
    const html = this.#html
    const last = [...html.matchAll(NOTEWORTHY)].at(-1)?.index ?? 0
    this.#parser.write(html.slice(0, last))
    for (let at = last; at < html.length; at += CHUNK_LENGTH) {
      this.#parser.write(html.slice(at, at + CHUNK_LENGTH))
      if (this.#openedAt > last && !this.#reading && !this.#entry.isAwaited && !this.#lead.isAwaited) return
    }
    this.#parser.end()
  }

  /** The parser's own places are short of the brackets after an end tag with a space in it. */
  #span(): Span {
    const { startIndex, endIndex } = this.#parser
    return { start: this.#html.indexOf('<', startIndex), end: this.#html.indexOf('>', endIndex) + 1 }
  }

  #begin(): void {
    if (!this.#isInHead) return
    this.markup.isDocument = true
    this.markup.anchor = this.#span()
  }

  #open(name: string, attributes: Attributes): void {
    this.#openedAt = this.#parser.endIndex
    if (++this.#depth > MOST_DEPTH) this.#parser.pause()
    if (this.#depth > this.#inertAt) return
    if (name === 'html' || name === 'body') {
      this.markup.root = { ...attributes, ...this.markup.root }
      this.markup.isDocument = true
    }
    if (name === 'html' || name === 'head') this.#begin()
    if (!OF_THE_HEAD.has(name)) this.#isInHead = false
    if (INERT.has(name)) this.#inertAt = this.#depth
    // Tags in it still count: React sends a page's late ones in a hidden element.
    const hides = isHidden(name, attributes)
    if (hides) this.#hiddenAt = Math.min(this.#hiddenAt, this.#depth)
    if (hides || holdsComments(name, attributes) || (SIDEBARS.has(name) && this.#depth < this.#articleAt))
      this.#sidebarAt = Math.min(this.#sidebarAt, this.#depth)
    const isInSidebar = this.#depth > this.#sidebarAt || (hides && name === 'article')
    if (name === 'article' && !isInSidebar) {
      this.markup.articles++
      this.#articleAt = Math.min(this.#articleAt, this.#depth)
    }
    this.#note(name, attributes)
    if (!isInSidebar) {
      this.#entry.open(name, attributes.href, this.#depth)
      this.#lead.open(name, attributes, this.#depth)
    }

    if (this.#reading) {
      if (name === 'br') this.#reading.text += ' '
      const isOffScreen = attributes['aria-hidden'] === 'true' || FOR_SCREEN_READERS.test(attributes.class ?? '')
      if (UNSEEN.has(name) || hides || isOffScreen) this.#unseenAt = Math.min(this.#unseenAt, this.#depth)
      return
    }
    const [kind, value] = classify(name, attributes) ?? []
    if (kind === 'heading' && this.#depth >= this.#hiddenAt) return
    if (kind && isInSidebar && OF_A_POST.includes(kind)) return
    if (kind && OF_A_POST.includes(kind)) this.#entry.detail()
    if (kind && value !== undefined) this.markup.found[kind].push(value)
    else if (kind) this.#reading = { kind, depth: this.#depth, start: this.#span().start, text: '' }
  }

  #note(name: string, attributes: Attributes): void {
    const { markup } = this
    if (name === 'meta') this.#meta(attributes)
    if (name === 'link' && /icon|manifest/i.test(attributes.rel ?? '')) markup.links.push(attributes)
    if (name === 'h1' && this.#depth > this.#articleAt && this.#depth < this.#hiddenAt) markup.hasArticleHeading = true
    if (name === 'a' && this.#reading?.kind === 'heading' && !attributes.href?.includes('#'))
      markup.hasArticleHeading = false
    this.#isInScript = name === 'script' || name === 'style'
    if (name === 'script' && LEAVES.test(this.#html.slice(this.#openedAt + 1, this.#openedAt + 100)))
      markup.leavesAtOnce = true
  }

  #close(isImplied: boolean): void {
    this.#isInScript = false
    if (this.#reading?.depth === this.#depth) {
      const { kind, start, text } = this.#reading
      this.#reading = undefined
      // A title that is never closed has swallowed the rest of the file.
      if (kind !== 'title' || !isImplied) this.markup.found[kind].push(text)
      if (kind === 'title' && !isImplied && this.#isInHead) {
        this.markup.isDocument = true
        if (start < EARLY) this.markup.anchor = { start, end: this.#span().end }
      }
    }
    this.#entry.close(this.#depth)
    this.#lead.close(this.#depth)
    if (this.#inertAt === this.#depth) this.#inertAt = Infinity
    if (this.#unseenAt === this.#depth) this.#unseenAt = Infinity
    if (this.#articleAt === this.#depth) this.#articleAt = Infinity
    if (this.#sidebarAt === this.#depth) this.#sidebarAt = Infinity
    if (this.#hiddenAt === this.#depth) this.#hiddenAt = Infinity
    this.#depth--
  }

  #meta(attributes: Attributes): void {
    const names = `${attributes.property ?? ''} ${attributes.name ?? ''} ${attributes['http-equiv'] ?? ''}`
    const span = this.#span()
    const meta: Meta = {
      ...span,
      keys: names.toLowerCase().split(/\s+/).filter(Boolean),
      content: contentOf(attributes, this.#html.slice(span.start, span.end)),
      isOurs: attributes[MARKER] !== undefined,
      isInHead: this.#isInHead,
    }
    this.markup.metas.push(meta)
    if (!this.markup.hasCharset && declaresCharset(attributes, meta)) {
      this.markup.hasCharset = true
      if (span.start < EARLY) this.markup.anchor = span
    }
  }
}

export function scanMarkup(html: string): Markup {
  return new Scanner(html).markup
}

/** Text in which only the character references are markup. */
export function decodeReferences(text: string): string {
  return text.includes('&') ? scanMarkup(`<title>${text.replaceAll('<', '&lt;')}</title>`).found.title[0] : text
}
