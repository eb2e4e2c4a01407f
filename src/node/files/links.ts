import { readdirSync, realpathSync } from 'node:fs'
import { join, sep } from 'node:path'
import { LRUCache } from 'lru-cache'
import { attempt } from '../../attempt.ts'
import { foldName } from '../../ops/refs.ts'
import { EACH_TIME } from './once.ts'
import { pathInside } from './paths.ts'
import { statOf } from './stat.ts'
import { watched } from './watch.ts'

/** For a file's real path: the way to its names, with those that links in or below `folders` give it. */
export type Aliases = (realPath: string) => (folders: string[]) => string[]

interface Listing {
  symlinks: { name: string; target: string }[]
  files: string[]
  /** Names by inode. It takes a `stat` of every file, so it waits until a hard link is asked about. */
  inodes?: Map<string, string[]>
}

function inodeOf(path: string): string {
  const stats = statOf(path)
  return `${stats?.dev} ${stats?.ino}`
}

function list(root: string, folders: string[], watch: (path: string) => void): Listing {
  const listing: Listing = { symlinks: [], files: [] }
  const isWanted = (inner: string): boolean =>
    folders.some((folder) => folder.startsWith(foldName(inner)) || foldName(inner).startsWith(folder))
  const visit = (inner: string, ancestors: string[]): void => {
    if (!isWanted(inner)) return
    // A folder that is not there may be made later.
    watch(join(root, inner))
    const real = attempt(() => realpathSync.native(join(root, inner)))
    if (real === undefined || ancestors.includes(real)) return
    for (const entry of attempt(() => readdirSync(real, { withFileTypes: true })) ?? []) {
      const name = inner + entry.name
      const target = entry.isSymbolicLink() ? attempt(() => realpathSync.native(join(root, name))) : undefined
      if (target) listing.symlinks.push({ name, target })
      // A link that leaves the folder is not followed, so that the search cannot run through the whole disk.
      const leadsInside = target && pathInside(ancestors[0] ?? real, target) !== undefined
      if (entry.isDirectory() || (leadsInside && statOf(target)?.isDirectory())) visit(`${name}/`, [...ancestors, real])
      else listing.files.push(name)
    }
  }
  visit('', [])
  return listing
}

function hardLinks(root: string, listing: Listing, realPath: string): string[] {
  if ((statOf(realPath)?.nlink ?? 1) < 2) return []
  if (!listing.inodes) {
    listing.inodes = new Map()
    for (const name of listing.files) {
      const inode = inodeOf(join(root, name))
      listing.inodes.set(inode, [...(listing.inodes.get(inode) ?? []), name])
    }
  }
  return listing.inodes.get(inodeOf(realPath)) ?? []
}

function namesIn(root: string, listing: Listing, realPath: string): string[] {
  const linked = listing.symlinks.filter(({ target }) => realPath === target || realPath.startsWith(target + sep))
  return [
    pathInside(attempt(() => realpathSync.native(root)) ?? root, realPath),
    ...linked.map(({ name, target }) => name + realPath.slice(target.length).replaceAll(sep, '/')),
    ...hardLinks(root, listing, realPath),
  ].filter((name) => name !== undefined)
}

/** One root may lie inside another, so a file's names in each of them count. */
export function aliasesIn(given: (string | undefined)[], once = EACH_TIME): Aliases {
  const roots = given.filter((root) => root !== undefined)
  const listings = new LRUCache<string, () => Listing[]>({
    max: 4,
    memoMethod: (key) => watched((watch) => roots.map((root) => list(root, key.split('\n'), watch))),
  })
  return (realPath) => {
    // Each cache hit asks again, so the answer is kept until a folder changes.
    let known: { listed: Listing[]; names: string[] } | undefined
    return (folders) => {
      const listed = once(folders, () => listings.memo(folders.join('\n'))())
      if (known?.listed !== listed)
        known = { listed, names: roots.flatMap((root, at) => namesIn(root, listed[at], realPath)) }
      return known.names
    }
  }
}
