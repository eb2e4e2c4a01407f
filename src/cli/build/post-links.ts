import { posix, resolve } from 'node:path'
import type { Preset } from '../../card/preset.ts'
import { LineError } from '../../line-error.ts'
import { pathInside } from '../../node/files/paths.ts'
import { rewriteFile } from '../../node/files/write.ts'
import { isRemote } from '../../ops/refs.ts'
import { escapeId } from '../../url/syntax/escape.ts'
import { withKey, withoutKey } from './front-matter/edit.ts'
import { asSpeltIn, namedPictures, picturesAt } from './front-matter/pictures.ts'
import { type FrontMatter, readFrontMatter } from './front-matter/read.ts'
import { valueAt } from './front-matter/values.ts'
import type { Generator } from './generators/generator.ts'
import { usualUrlPrefix } from './paths.ts'
import type { Post } from './post.ts'

export interface LinkRules {
  generator: Generator
  preset: Preset
  out: string
  /** The user's choices, which overrule the generator's. */
  key?: string
  urlPrefix?: string
}

/** The URL of the output folder from the site's root. */
export function urlPrefixOf(generator: Generator, out: string): string {
  const inner = generator.staticFolders.map((folder) => pathInside(folder, out)).find((path) => path !== undefined)
  return generator.urlOf?.(out) ?? (inner === undefined ? usualUrlPrefix(out) : posix.join('/', inner))
}

/** The pictures that one post's front matter names: its card, or its own. */
export class PostLinks {
  /** The dotted key for the card. */
  readonly key: string
  readonly hasOwnPicture: boolean
  readonly #post: Post
  readonly #rules: LinkRules
  /** What `key` should say. */
  readonly #link: string
  /** The values that name the card: today's, and those on record. */
  readonly #known: Set<string>
  #matter: FrontMatter

  /** `card` is its path below the output folder, and `recorded` what the ledger says was written for it. */
  constructor(post: Post, card: string, recorded: string[], rules: LinkRules) {
    const { generator, out, urlPrefix } = rules
    const { data } = post.matter
    const key = rules.key ?? generator.keyFor(post)
    const prefix = (urlPrefix ?? urlPrefixOf(generator, out)).replace(/\/+$/, '')
    const place = { url: `${prefix}/${escapeId(card)}`, file: resolve(out, card), post: post.path }

    this.key = generator.ignoresCase ? asSpeltIn(data, key) : key
    this.#post = post
    this.#matter = post.matter
    this.#rules = rules
    this.#link = generator.linkFor?.(key, place, urlPrefix !== undefined) ?? place.url
    this.#known = new Set([this.#link, place.url, ...recorded])
    this.hasOwnPicture = (rules.key ? picturesAt(data, key) : this.#pictures()).some((name) => !this.#known.has(name))
  }

  /** The values that name the card. */
  toCard(): string[] {
    return [...new Set(this.#pictures().filter((name) => this.#known.has(name)))]
  }

  /** Whether the post names its card as it should. A whole URL is from an earlier `--url-prefix`. */
  isSettled(): boolean {
    const isElsewhere = this.#rules.urlPrefix === undefined && picturesAt(this.#matter.data, this.key).some(isRemote)
    return isElsewhere || !this.#needsLink()
  }

  /** Whether the site imports the card's file. It would not build without that. */
  importsCard(): boolean {
    const namesCard = picturesAt(this.#matter.data, this.key).some((name) => this.#known.has(name))
    return namesCard && this.#rules.generator.isImport?.(this.key) === true
  }

  /** Makes the post name its card. */
  write(): void {
    if (!this.#needsLink()) return
    const { key } = this
    const obstacle = this.#rules.generator.whyUnwritable?.(key, this.#rules.urlPrefix !== undefined)
    if (obstacle) throw new LineError(`${key} was not written, as ${obstacle}`, 1)
    const isList = /(^|\.)images$/i.test(key) || Array.isArray(valueAt(this.#matter.data, key))
    this.#save(withKey(this.#post.text, this.#matter, key, isList ? [this.#link] : this.#link))
  }

  remove(): void {
    this.#save(withoutKey(this.#post.text, this.#matter, this.key))
  }

  #save(text: string): void {
    const matter = readFrontMatter(text)
    rewriteFile(this.#post.path, this.#post.bytes, this.#post.encode(text))
    this.#matter = matter
  }

  #pictures(): string[] {
    const { data } = this.#matter
    return [...picturesAt(data, this.key), ...namedPictures(data, Object.keys(this.#rules.preset.variables))]
  }

  #needsLink(): boolean {
    return !this.hasOwnPicture && !picturesAt(this.#matter.data, this.key).includes(this.#link)
  }
}
