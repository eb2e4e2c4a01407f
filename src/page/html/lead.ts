import { dayOf } from '../dates.ts'

export type Attributes = Record<string, string | undefined>

/** Characters of text that count as standing by the title, the title's own among them. */
const LEAD_LENGTH = 400
/** The first `<h1>` may be the site's name, so the lead starts again at the next few of these. */
const STARTS = new Set(['main', 'article', 'h1'])
const MOST_STARTS = 4
const MOST_TEXT = 4000
const LEAST_PICTURE_WIDTH = 300
const NO_PHOTO = /avatar|logo|icon|emoji|badge|^data:|\.svg\b/i
const UPDATE = /updated|modified|edited/i

/** Follows a scan to find what readers see by the page's title. */
export class Lead {
  /** The words there, and those of every `<time>`. */
  text = ''
  /** The first date there that is not that of an update. */
  date?: string
  /** The first large picture there. */
  picture?: string
  #room = 0
  #starts = 0
  #contentAt = Infinity
  #timeAt = Infinity

  get isAwaited(): boolean {
    return this.#room > 0 || this.#timeAt < Infinity
  }

  open(name: string, attributes: Attributes, depth: number): void {
    if (STARTS.has(name) && this.#starts++ < MOST_STARTS) this.#room = LEAD_LENGTH
    if (name === 'main' || name === 'article') this.#contentAt = Math.min(this.#contentAt, depth)
    if (name === 'time') this.#timeAt = depth
    if (!this.isAwaited) return
    if (name === 'time' && this.#room > 0) this.#noteDate(attributes)
    if (name === 'img' && depth > this.#contentAt) this.#notePicture(attributes)
    this.read(' ')
  }

  read(text: string): void {
    if (!this.isAwaited) return
    const words = text.slice(0, MOST_TEXT).replace(/\s+/g, ' ')
    const added = words.slice(0, LEAD_LENGTH)
    if (this.text.length < MOST_TEXT) this.text += this.text.endsWith(' ') ? added.trimStart() : added
    this.#room -= words.trim().length
  }

  close(depth: number): void {
    if (this.#contentAt === depth) this.#contentAt = Infinity
    if (this.#timeAt === depth) this.#timeAt = Infinity
  }

  #noteDate({ datetime = '', itemprop, class: classes }: Attributes): void {
    const label = `${itemprop} ${classes} ${this.text.slice(-20)}`
    if (dayOf(datetime) && (!UPDATE.test(label) || /published/i.test(label))) this.date ??= datetime
  }

  #notePicture(attributes: Attributes): void {
    const address = attributes['data-src'] ?? attributes.src ?? ''
    const isSmall = Number(attributes.width) < LEAST_PICTURE_WIDTH
    if (address && !isSmall && !NO_PHOTO.test(`${address} ${attributes.class}`)) this.picture ??= address
  }
}
