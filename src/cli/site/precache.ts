import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { attempt } from '../../attempt.ts'
import type { BuiltFolder } from './built-folder.ts'
import { type BuiltPage, type PageEdit, taggedPage } from './page.ts'

/** Where Angular, Workbox, Flutter and Blazor list what a service worker keeps. */
const LIST_NAME = /(^|\/)(ngsw|([^/]*[._-])?sw([._-][^/]*)?|[^/]*(service[_-]?worker|precache)[^/]*)\.(m?js|json)$/i
const HASH = /\b[\da-f]{32,64}\b|[A-Za-z\d+/]{43}=/g

function hashesOf(bytes: Buffer): string[] {
  const inHex = ['md5', 'sha1', 'sha256'].map((algorithm) => createHash(algorithm).update(bytes).digest('hex'))
  return [...inHex, createHash('sha256').update(bytes).digest('base64')]
}

/** The hashes in a site's precache lists. A service worker may refuse a page that no longer has its hash. */
export class Precache {
  readonly #folder: BuiltFolder
  readonly #listByHash = new Map<string, string>()

  constructor(folder: BuiltFolder) {
    this.#folder = folder
    for (const name of [...folder.files].filter((each) => LIST_NAME.test(each))) {
      const text = attempt(() => readFileSync(folder.pathOf(name), 'latin1')) ?? ''
      for (const [hash] of text.matchAll(HASH)) this.#listByHash.set(hash, name)
    }
  }

  /** Call it before the page is written. A list may be of the page as it is, or as it was before an earlier run. */
  warningsFor(page: BuiltPage, edit: PageEdit | undefined): string[] {
    if (this.#listByHash.size === 0) return []
    const outdated = [edit?.before, taggedPage(this.#folder, page, undefined)?.after]
    const hashes = outdated.flatMap((bytes) => (bytes ? hashesOf(bytes) : []))
    const list = hashes.map((hash) => this.#listByHash.get(hash)).find(Boolean)
    return list
      ? [`${list} has the page's hash from before its tags; run overprint site first, and then make that list`]
      : []
  }
}
