import { realpathSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { escapePath, globSync } from 'tinyglobby'
import { digest } from '../../node/digest.ts'
import { fileAsset } from '../../node/files/file-asset.ts'
import { pathFrom, pathInside } from '../../node/files/paths.ts'
import { stampOf, statOf } from '../../node/files/stat.ts'
import { isRemote } from '../../ops/refs.ts'
import type { Asset } from '../../pixels/platform.ts'
import { decode } from '../../url/syntax/escape.ts'
import { wikilinkIn } from './front-matter/source-markup.ts'
import type { Generator } from './generators/generator.ts'

/** The project's own files that posts name as pictures, each under an id that a card can take. */
export class ProjectPictures {
  readonly #assets: string | undefined
  readonly #generator: Generator
  readonly #files = new Map<string, Asset>()

  constructor(assets: string | undefined, generator: Generator) {
    this.#assets = assets
    this.#generator = generator
  }

  get(id: string): Asset | undefined {
    return this.#files.get(id)
  }

  /** A wikilink names a file anywhere in the project by the end of its path. The shortest path comes first. */
  #pathsEndingIn(name: string): string[] {
    const options = { cwd: this.#generator.root, absolute: true, expandDirectories: false, ignore: ['**/node_modules'] }
    return globSync(`**/${escapePath(name)}`, options).sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
  }

  /** The id of a picture that a post names: a file beside it, one that the site publishes, or else an asset. */
  idOf(written: string, post: string): string {
    const linked = wikilinkIn(written)?.target
    const name = linked ?? written
    if (isRemote(name)) return name
    const { root, staticFolders } = this.#generator
    const asAsset = name.replace(/^\.?\//, '')
    const isAsset = this.#assets && statOf(join(this.#assets, asAsset))?.isFile()
    const folders = [...(name.startsWith('/') ? [] : [dirname(post)]), ...(isAsset ? [] : staticFolders)]
    const paths = folders.flatMap((folder) => [join(folder, name), join(folder, decode(name))])
    if (linked && !isAsset && !paths.some((path) => statOf(path))) paths.push(...this.#pathsEndingIn(asAsset))
    for (const path of paths) {
      const stats = statOf(path)
      if (!stats?.isFile()) continue
      // A post from a stranger must not put the machine's other files on a card.
      const real = realpathSync(path)
      if ([root, dirname(post)].every((folder) => pathInside(realpathSync(folder), real) === undefined)) continue
      const id = `project-file-${digest(Buffer.from(pathFrom(root, path)))}`
      const file = { name: relative('.', path), fingerprint: `${id} ${stampOf(stats)}`, size: stats.size, path: real }
      if (!this.#files.has(id)) this.#files.set(id, fileAsset(file))
      return id
    }
    return asAsset
  }

  /** Whether these variables draw the file. */
  draws(variables: Record<string, string>, path: string): boolean {
    return Object.values(variables).some((id) => this.#files.get(id)?.path === realpathSync(path))
  }
}
