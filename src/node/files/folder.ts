import { readdirSync, realpathSync } from 'node:fs'
import { basename, dirname, join, sep } from 'node:path'
import { LRUCache } from 'lru-cache'
import { attempt } from '../../attempt.ts'
import type { Asset, Assets } from '../../pixels/platform.ts'
import { fileAsset } from './file-asset.ts'
import type { Aliases } from './links.ts'
import { pathInside } from './paths.ts'
import { stampOf, statOf } from './stat.ts'

/** The real path of a file, unless a link takes it out of the folder or to a dotfile. */
function realPathInside(root: string, path: string): string | undefined {
  return attempt(() => {
    const real = realpathSync.native(path)
    const inner = pathInside(realpathSync.native(root), real)
    return inner === undefined || inner.split('/').some((part) => part.startsWith('.')) ? undefined : real
  })
}

/** The files under `root` that may be served, as sorted paths with forward slashes. */
export function listFiles(root: string, onFolder?: (path: string) => void, inner = ''): string[] {
  onFolder?.(join(root, inner))
  if (!statOf(join(root, inner))?.isDirectory()) return []
  const entries = readdirSync(join(root, inner), { withFileTypes: true }).filter(
    ({ name }) => !name.startsWith('.') && name !== 'node_modules',
  )
  const names = entries.flatMap((entry) => {
    const name = inner + entry.name
    if (entry.isDirectory()) return listFiles(root, onFolder, `${name}/`)
    return entry.isFile() || (statOf(join(root, name))?.isFile() && realPathInside(root, join(root, name)))
      ? [name]
      : []
  })
  return names.sort()
}

/** Calls are synchronous: a `stat` takes microseconds, less than handing it to a thread would. */
export class Folder implements Assets {
  readonly #root: string
  readonly #assets = new LRUCache<string, Asset>({ max: 5000 })
  readonly #listings = new LRUCache<string, { stamp: string; names: string[] }>({ max: 100 })

  readonly #aliases: Aliases

  constructor(root: string, aliases: Aliases) {
    this.#root = root
    this.#aliases = aliases
  }

  #file(name: string): Asset | undefined {
    const path = this.#root + sep + name
    const stats = statOf(path)
    if (!stats?.isFile()) return undefined
    const fingerprint = `${name} ${stampOf(stats)}`
    const known = this.#assets.get(name)
    if (known?.fingerprint === fingerprint) return known
    const real = realPathInside(this.#root, path)
    if (real === undefined) return undefined
    const asset = fileAsset({ name, fingerprint, size: stats.size, path: real, aliases: this.#aliases(real) })
    this.#assets.set(name, asset)
    return asset
  }

  #withStem(stem: string): string[] {
    const folder = dirname(stem)
    const stats = statOf(join(this.#root, folder))
    if (!stats?.isDirectory()) return []
    let listing = this.#listings.get(folder)
    if (listing?.stamp !== stampOf(stats)) {
      listing = { stamp: stampOf(stats), names: readdirSync(join(this.#root, folder)).sort() }
      this.#listings.set(folder, listing)
    }
    const prefix = `${basename(stem)}.`
    return listing.names
      .filter((name) => name.startsWith(prefix) && !name.includes('.', prefix.length))
      .map((name) => stem + name.slice(prefix.length - 1))
  }

  #first(names: string[]): Asset | undefined {
    for (const name of names) {
      const asset = this.#file(name)
      if (asset) return asset
    }
    return undefined
  }

  find(names: string[], _context: unknown, stem?: string): Asset | undefined {
    return this.#first(names) ?? (stem === undefined ? undefined : this.#first(this.#withStem(stem)))
  }
}
