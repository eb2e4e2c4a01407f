import { excerpt, OverprintError } from '../errors.ts'
import { enforce } from '../limits.ts'
import { SOURCE_EXTENSIONS } from '../ops/formats.ts'
import type { AssetRef, SourceRef } from '../ops/ops.ts'
import type { Asset, Assets, LoadContext } from '../pixels/platform.ts'
import type { Target } from '../remote/origin-cache.ts'
import { familyKey } from '../text/fonts/font.ts'
import { splitStyle } from '../text/fonts/matching.ts'
import { signatureRequired } from './access/authorise.ts'
import type { Forbidden, PrivateFiles } from './access/private-files.ts'
import { findIcon } from './icons.ts'
import type { ParsedRequest } from './parse-request.ts'
import type { Stores } from './stores.ts'

export interface Search {
  context: LoadContext
  /** The files that may not stand behind this reference. */
  forbiddenFor(ref: SourceRef): Forbidden | undefined
  isSigned: boolean
  isForPage?: boolean
  /** Each repeats one look-up, and tells whether it still gives the same. */
  checks: (() => boolean)[]
}

const BLANK = 'blank'
/** For stores that never go to the network. */
export const OFFLINE: LoadContext = { beforeFetch() {}, hold() {} }

/** An exact file name wins; then the id with each picture extension. */
function fileNames({ id, extension }: AssetRef): string[] {
  const exact = extension ? `${id}.${extension}` : id
  return [...new Set([exact, ...SOURCE_EXTENSIONS.map((known) => `${id}.${known}`), id])]
}

/** A remote URL without its query, which may hold a token. */
export function nameOf(ref: SourceRef): string {
  return ref.kind === 'remote' ? ref.url.replace(/\?.*/s, '') : ref.id
}

// These three are functions of their own so that a check, which is kept, holds on to nothing else of its request.
export const stillHolds = (checks: Search['checks']) => (): boolean => checks.every((check) => check())
const stillFinds =
  (store: Assets, names: string[], stem: string | undefined, fingerprint: string | undefined) => (): boolean =>
    (store.find(names, OFFLINE, stem) as Asset | undefined)?.fingerprint === fingerprint

const stillOpen = (forbidden: PrivateFiles, asset: Asset) => (): boolean => !forbidden.hasFile(asset)

const never = (): boolean => false

function findIn(store: Assets | undefined, names: string[], search: Search, stem?: string): ReturnType<Assets['find']> {
  const found = store?.find(names, search.context, stem)
  if (store) search.checks.push(found instanceof Promise ? never : stillFinds(store, names, stem, found?.fingerprint))
  return found
}

function isPrivate(name: string): OverprintError {
  return signatureRequired(`${excerpt(name)} is private`)
}

/** A missing file is judged by its id, so that the answer does not tell which private files exist. */
function checkOpen(name: string, asset: Asset | undefined, forbidden: PrivateFiles | undefined, search: Search): void {
  if (!forbidden) return
  if (asset ? forbidden.hasFile(asset) : forbidden.hasName(name)) throw isPrivate(name)
  if (asset) search.checks.push(stillOpen(forbidden, asset))
}

/** A family's name leads to files of the fonts folder too. */
export async function checkFamilies(
  { recipe, forbidden }: ParsedRequest,
  stores: Stores,
  search: Search,
): Promise<void> {
  if (!forbidden?.fonts) return
  const filesOf = async (key: string): Promise<string[]> => (await stores.familyFiles?.(key)) ?? []
  for (const family of new Set(recipe.requestedFamilies)) {
    const key = familyKey(family)
    const files = await filesOf(key)
    for (const name of files.length > 0 ? files : await filesOf(splitStyle(key)?.key ?? key)) {
      const asset = await findIn(stores.fontFiles, [name], search)
      if (asset) checkOpen(family, asset, forbidden.fonts, search)
    }
  }
}

export function remoteTarget(url: string, { rules }: Stores, isForPage = false): Target {
  const [name, partition] = [nameOf({ kind: 'remote', url }), isForPage ? 'pages' : 'fetch'] as const
  return { url: new URL(url), name, guard: rules, partition }
}

/** On Cloudinary a file of the type `upload` can need a signature too. `migrate` keeps those under `authenticated`. */
function foldersFor({ protection }: AssetRef, { isSigned }: Search): string[] {
  if (protection) return [`${protection}/`, '']
  return isSigned ? ['', 'authenticated/'] : ['']
}

async function findPicture(ref: AssetRef, { assets }: Stores, search: Search): Promise<Asset | undefined> {
  const isBlank = ref.id === BLANK
  const names = fileNames(ref)
  // An origin answers differently for a file that it lacks, which would tell which private files there are.
  if (assets.isRemote) checkOpen(names[0], undefined, search.forbiddenFor(ref)?.assets, search)
  let asset: Asset | undefined
  for (const folder of isBlank && assets.isRemote ? [] : foldersFor(ref, search))
    asset ??= await findIn(assets, folder ? names.map((name) => folder + name) : names, search, folder + ref.id)
  if (asset || !isBlank) checkOpen(names[0], asset, search.forbiddenFor(ref)?.assets, search)
  return asset
}

async function findFont(ref: SourceRef & { kind: 'font' }, stores: Stores, search: Search): Promise<Asset | undefined> {
  const forbidden = search.forbiddenFor(ref)
  const inFonts = await findIn(stores.fontFiles, [ref.id], search)
  const asset = inFonts ?? (await findIn(stores.assets, [ref.id], search))
  checkOpen(ref.id, asset, inFonts ? forbidden?.fonts : forbidden?.assets, search)
  return asset
}

function findAnywhere(ref: SourceRef, stores: Stores, search: Search): Promise<Asset | undefined> {
  if (ref.kind === 'asset') return findPicture(ref, stores, search)
  if (ref.kind === 'icon') return findIcon(ref, stores.icons)
  if (ref.kind === 'font') return findFont(ref, stores, search)
  if (search.forbiddenFor(ref)?.assets.hasUrl(ref.url)) throw isPrivate(nameOf(ref))
  search.checks.push(never)
  return stores.remote.get(remoteTarget(ref.url, stores, search.isForPage), search.context)
}

/** Undefined for the built-in blank. */
export async function find(ref: SourceRef, stores: Stores, search: Search): Promise<Asset | undefined> {
  const asset = await findAnywhere(ref, stores, search)
  if (asset) enforce(stores.limits, 'sourceBytes', asset.size, excerpt(asset.name))
  if (asset || (ref.kind === 'asset' && ref.id === BLANK)) return asset
  throw new OverprintError('not_found', `Resource not found - ${excerpt(nameOf(ref), 120)}`, {
    missing: nameOf(ref),
    expected:
      ref.kind === 'font'
        ? "a font file in the fonts folder or the assets folder, without that folder's name"
        : ref.kind === 'asset'
          ? ref.hint
          : undefined,
  })
}

/** Whether a picture of this id is at hand without a trip over the network. */
export function hasLocalAsset({ assets }: Stores, id: string): boolean {
  return !assets.isRemote && assets.find(fileNames({ kind: 'asset', id }), OFFLINE, id) !== undefined
}
