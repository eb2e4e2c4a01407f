import { readdirSync, readFileSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { lazy } from '../../lazy.ts'
import { CATALOGUE } from '../../text/fonts/catalogue.ts'
import { type FaceEntry, type Family, type FontStore, familyKey } from '../../text/fonts/font.ts'
import { BUNDLED_FONTS, PACKAGE_ROOT } from '../paths.ts'
import { type FolderFamily, scanFolder } from './folder-families.ts'
import { installedFontsource, listedFontsource, readFontsource } from './fontsource.ts'
import { unpack } from './unpack.ts'

export interface ListedFamily extends Family {
  origin: 'folder' | 'bundled' | 'package'
  /** For a family of the folder: the names of its files there. */
  files?: string[]
  /** It is another name for some or all of a family. */
  isAlias?: boolean
}

export function pathOfFace({ file }: FaceEntry): string {
  return file.split('\0')[0]
}

/** Looks in the user's folder, then among the bundled families, then in installed @fontsource packages. */
export class NodeFontStore implements FontStore {
  readonly unpack = unpack
  readonly #folder: () => Promise<Map<string, FolderFamily>>
  readonly #isPrivate: (name: string) => boolean
  readonly #bundledKeys = readdirSync(BUNDLED_FONTS).filter((name) => !name.includes('.'))
  readonly #read = new Map<string, ListedFamily>()

  constructor(folder: string | undefined, version: string, isPrivate = (_name: string): boolean => false) {
    this.#isPrivate = isPrivate
    this.#folder = lazy(async () => (folder === undefined ? new Map() : scanFolder(folder, version)))
  }

  readonly #installed = lazy(() => {
    const inProject = process.versions.pnp ? listedFontsource : installedFontsource
    return new Map([...installedFontsource(PACKAGE_ROOT), ...inProject(process.cwd())])
  })

  #shipped(key: string): ListedFamily | undefined {
    if (this.#bundledKeys.includes(key)) {
      const { name, faces } = JSON.parse(readFileSync(join(BUNDLED_FONTS, key, 'family.json'), 'utf8')) as Family
      return {
        name,
        origin: 'bundled',
        faces: faces.map((face) => ({ ...face, file: join(BUNDLED_FONTS, face.file) })),
      }
    }
    const folder = this.#installed().get(key)
    return folder === undefined ? undefined : { ...readFontsource(folder), origin: 'package' }
  }

  /** The weights, slants and characters that the user's files lack come from a shipped family of the same name. */
  #completed(key: string, { kind, ...own }: FolderFamily): ListedFamily {
    const others = kind === 'face' ? [] : (this.#shipped(key)?.faces ?? [])
    return { ...own, faces: [...own.faces, ...others], origin: 'folder', isAlias: kind !== 'family' }
  }

  async family(key: string): Promise<ListedFamily | undefined> {
    // Other builds of the emoji font have bitmaps, or no colour.
    const own = key === familyKey(CATALOGUE.emoji) ? undefined : (await this.#folder()).get(key)
    const family = this.#read.get(key) ?? (own ? this.#completed(key, own) : this.#shipped(key))
    if (family) this.#read.set(key, family)
    return family
  }

  /** A private font would show its glyphs to whoever asked for them, so it is none. */
  readonly fallbacks = lazy(async () => {
    const packages = [...this.#installed().keys()].filter((key) => !this.#bundledKeys.includes(key))
    const families = await this.#families([...(await this.#folder()).keys(), ...packages])
    return [...families.values()].filter(
      ({ isAlias, origin, files = [] }) => !isAlias && origin !== 'bundled' && !files.some(this.#isPrivate),
    )
  })

  async isPrivate(key: string): Promise<boolean> {
    return (await this.family(key))?.files?.some(this.#isPrivate) ?? false
  }

  async #families(keys: string[]): Promise<Map<string, ListedFamily>> {
    const families = await Promise.all(keys.map(async (key) => [key, await this.family(key)] as const))
    return new Map(families.filter((entry): entry is [string, ListedFamily] => entry[1] !== undefined))
  }

  read(face: FaceEntry): Promise<Uint8Array> {
    return readFile(pathOfFace(face))
  }

  /** What each name gives, by key. */
  async names(): Promise<Map<string, ListedFamily>> {
    return this.#families([...(await this.#folder()).keys(), ...this.#bundledKeys, ...this.#installed().keys()])
  }

  /** Every family, by key. */
  async list(): Promise<Map<string, ListedFamily>> {
    const isListed = ([key, { isAlias }]: [string, ListedFamily]): boolean =>
      !isAlias || this.#bundledKeys.includes(key)
    return new Map([...(await this.names())].filter(isListed))
  }
}
