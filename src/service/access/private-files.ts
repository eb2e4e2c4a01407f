import picomatch from 'picomatch/posix.js'
import { isChoiceOfWords } from '../../card/values/type.ts'
import type { Options } from '../../config/config.ts'
import { lazy } from '../../lazy.ts'
import { splitExtension } from '../../ops/formats.ts'
import { PROTECTED_TYPES } from '../../ops/ops.ts'
import { foldName, isRemote } from '../../ops/refs.ts'
import type { Asset } from '../../pixels/platform.ts'
import { decode } from '../../url/syntax/escape.ts'
import { isLocked, isOpen } from './authorise.ts'

const withoutExtension = (name: string): string => name.replace(/\.[^./]*$/, '')

/** The part of a glob before its first wildcard, up to a slash. */
function fixedFolderOf(glob: string): string {
  const { base } = picomatch.scan(glob)
  return base && `${base}/`
}

/** A URL without what can vary while the file stays the same: scheme, query, escapes and doubled slashes. */
function placeOf(text: string): string {
  const { host, pathname } = new URL(text)
  return foldName(`${host.replace(/\.(?=:|$)/, '')}${decode(pathname).replace(/\/+/g, '/')}`)
}

/** Which files a request may name only in a signed URL. */
export class PrivateFiles {
  /** Compiled at their first use, as many cards name no file. */
  readonly #globs: () => ((name: string) => boolean)[]
  /** Taken letter for letter. */
  readonly #ids: string[]
  readonly #urls: string[]
  /** Where a private name can lie, and so where links must be looked for. */
  readonly #folders: () => string[]
  readonly #assetsUrl: string | undefined
  /** A file gives the same array of its names for as long as they hold. */
  readonly #verdicts = new WeakMap<string[], boolean>()

  /** `globs` are as in the config's `private`. `images` are ids and URLs, and `assets` is the config's. */
  constructor(globs: string[], images: string[] = [], assets = '') {
    const patterns = globs.map((pattern) => foldName(pattern).replace(/^\.?\/+|\/+$/g, ''))
    const templates = images.filter((image) => !isRemote(image)).map((image) => foldName(splitExtension(image).id))
    // A plain name may be a folder's.
    const widened = lazy(() => patterns.map((pattern) => (picomatch.scan(pattern).isGlob ? pattern : `${pattern}/**`)))
    this.#globs = lazy(() => widened().map((glob) => picomatch(glob, { dot: true })))
    this.#ids = [...patterns, ...templates]
    this.#urls = images.filter(isRemote).map(placeOf)
    this.#folders = lazy(() => [...widened().map(fixedFolderOf), ...templates.map((id) => `${id}/`)])
    this.#assetsUrl = isRemote(assets) ? placeOf(assets).replace(/\/?$/, '/') : undefined
  }

  /** A file's name matches with its extension or without. */
  hasName(name: string): boolean {
    const forms = [foldName(name), withoutExtension(foldName(name))]
    return forms.some((form) => this.#ids.includes(form) || this.#globs().some((matches) => matches(form)))
  }

  hasFile(asset: Asset): boolean {
    const aliases = asset.aliases?.(this.#folders()) ?? []
    const known = this.#verdicts.get(aliases)
    if (known !== undefined) return known
    const verdict = [asset.name, ...aliases].some((name) => this.hasName(name))
    this.#verdicts.set(aliases, verdict)
    return verdict
  }

  hasUrl(url: string): boolean {
    const place = placeOf(url)
    const root = this.#assetsUrl
    return (
      this.#urls.includes(place) ||
      (root !== undefined && place.startsWith(root) && this.hasName(place.slice(root.length)))
    )
  }
}

/** What is private in each of the two folders. */
export interface Forbidden {
  assets: PrivateFiles
  /** As `assets`, without the templates of signed presets, whose cards are for all to see. */
  listed: PrivateFiles
  /** Undefined if no font is. */
  fonts: PrivateFiles | undefined
}

/** Otherwise an open preset could lay a stranger's words over the template of one that needs a signature. */
function templatesOfSignedPresets(options: Options): string[] {
  const signed = isLocked(options) ? [...options.presets.values()].filter((preset) => !isOpen(preset, options)) : []
  return signed.flatMap(({ definition: { image } }) => (image && !isChoiceOfWords(image) ? [image] : []))
}

const byOptions = new WeakMap<Options, Forbidden>()

export function privateFilesOf(options: Options): Forbidden {
  const known = byOptions.get(options)
  if (known) return known
  const listed = options.private ?? []
  const unlisted = PROTECTED_TYPES.map((folder) => `${folder}/**/*`)
  const forbidden = {
    assets: new PrivateFiles([...listed, ...unlisted], templatesOfSignedPresets(options), options.assets),
    listed: new PrivateFiles([...listed, ...unlisted]),
    fonts: listed.length > 0 ? new PrivateFiles(listed) : undefined,
  }
  byOptions.set(options, forbidden)
  return forbidden
}
