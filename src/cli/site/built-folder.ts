import { type Dirent, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { statOf } from '../../node/files/stat.ts'
import { decode, encode } from '../../url/syntax/escape.ts'

const PAGE = /\.html?$/i
/** What a write leaves when it is killed. */
const LEFTOVER = /^\.[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\.tmp$/

/** A generator's output, and the address at which it is published. Names have forward slashes. No link is followed. */
export class BuiltFolder {
  readonly root: string
  /** It ends in a slash. */
  readonly base: URL
  readonly files = new Set<string>()
  /** Symbolic links that stand for pages or folders. */
  readonly links: string[] = []
  readonly leftovers: string[] = []
  readonly unreadable: { name: string; error: Error }[] = []

  constructor(root: string, base: URL) {
    this.root = root
    this.base = base
    this.#list('')
  }

  get pages(): string[] {
    return [...this.files].filter((name) => PAGE.test(name)).sort()
  }

  pathOf(name: string): string {
    return join(this.root, name)
  }

  urlOf(name: string): string {
    const path = name.replace(/(^|\/)index\.html?$/, '$1')
    return this.base.href + path.split('/').map(encode).join('/')
  }

  /** The file that an address stands for. `otherOrigin` is another home of the site, as a preview has. */
  fileAt(address: string, from: string, otherOrigin?: string): string | undefined {
    const url = URL.parse(address, from)
    if (!url || ![this.base.origin, otherOrigin].includes(url.origin)) return undefined
    const [path, prefix] = [decode(url.pathname), decode(this.base.pathname)]
    // Templates often leave the base's path out of an address that starts with a slash.
    const names = [
      path.startsWith(prefix) ? path.slice(prefix.length) : '',
      address.startsWith('/') ? path.slice(1) : '',
    ]
    return names.find((name) => this.files.has(name))
  }

  #entries(folder: string): Dirent[] {
    try {
      return readdirSync(this.pathOf(folder), { withFileTypes: true })
    } catch (error) {
      this.unreadable.push({ name: folder, error: error as Error })
      return []
    }
  }

  #list(folder: string): void {
    for (const entry of this.#entries(folder)) {
      const name = folder + entry.name
      if (entry.isFile() && LEFTOVER.test(entry.name)) this.leftovers.push(name)
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue
      if (entry.isDirectory()) this.#list(`${name}/`)
      else if (entry.isFile()) this.files.add(name)
      else if (entry.isSymbolicLink() && (PAGE.test(name) || statOf(this.pathOf(name))?.isDirectory()))
        this.links.push(name)
    }
  }
}
