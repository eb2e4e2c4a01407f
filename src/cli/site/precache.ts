import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { attempt } from '../../attempt.ts'
import type { BuiltFolder } from './built-folder.ts'
import { type BuiltPage, type PageEdit, taggedPage } from './page.ts'
import type { SiteRun } from './site-run.ts'

/** Where Angular, Workbox, Flutter and Blazor list what a service worker keeps. */
const LIST_NAME = /(^|\/)(ngsw|([^/]*[._-])?sw([._-][^/]*)?|[^/]*(service[_-]?worker|precache)[^/]*)\.(m?js|json)$/i
const HASH = /\b[\da-f]{32,64}\b|[A-Za-z\d+/]{43}=/g

function hashesOf(bytes: Buffer): string[] {
  const inHex = ['md5', 'sha1', 'sha256'].map((algorithm) => createHash(algorithm).update(bytes).digest('hex'))
  return [...inHex, createHash('sha256').update(bytes).digest('base64')]
}

/** The name of the precache list that has each hash. A service worker may refuse a page that no longer has its hash. */
export function precachedHashes(folder: BuiltFolder): Map<string, string> {
  const listByHash = new Map<string, string>()
  for (const name of [...folder.files].filter((each) => LIST_NAME.test(each))) {
    const text = attempt(() => readFileSync(folder.pathOf(name), 'latin1')) ?? ''
    for (const [hash] of text.matchAll(HASH)) listByHash.set(hash, name)
  }
  return listByHash
}

/** Call it before the page is written. A list may be of the page as it is, or as it was before an earlier run. */
export function precacheWarnings({ folder, precached }: SiteRun, page: BuiltPage, edit?: PageEdit): string[] {
  if (precached.size === 0) return []
  const outdated = [edit?.before, taggedPage(folder, page, undefined)?.after]
  const hashes = outdated.flatMap((bytes) => (bytes ? hashesOf(bytes) : []))
  const list = hashes.map((hash) => precached.get(hash)).find(Boolean)
  return list
    ? [`${list} has the page's hash from before its tags; run overprint site first, and then make that list`]
    : []
}
