import { excerpt, OverprintError } from '../errors.ts'
import { enforce } from '../limits.ts'
import type { Target } from '../remote/origin-cache.ts'
import type { Asset, Assets, LoadContext } from '../render/platform.ts'
import { familyKey } from '../text/fonts/font.ts'
import { splitStyle } from '../text/fonts/matching.ts'
import type { AssetRef, SourceRef } from '../url/ops.ts'
import { SOURCE_EXTENSIONS } from '../url/tables/formats.ts'
import { signatureRequired } from './access/authorise.ts'
import type { PrivateFiles } from './access/private-files.ts'
import type { ParsedRequest } from './parse-request.ts'
import type { Stores } from './stores.ts'

export interface Search {
  context: LoadContext
  /** The files that may not stand behind this reference. */
  forbiddenFor(ref: SourceRef): PrivateFiles | undefined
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
function checkOpen(name: string, asset: Asset | undefined, forbidden: PrivateFiles, search: Search): void {
  if (asset ? forbidden.hasFile(asset) : forbidden.hasName(name)) throw isPrivate(name)
  if (asset) search.checks.push(stillOpen(forbidden, asset))
}

/** A family's name leads to files of the fonts folder too. */
export async function checkFamilies(
  { recipe, forbidden }: ParsedRequest,
  stores: Stores,
  search: Search,
): Promise<void> {
  if (!forbidden) return
  const filesOf = async (key: string): Promise<string[]> => (await stores.familyFiles?.(key)) ?? []
  for (const family of new Set(recipe.requestedFamilies)) {
    const key = familyKey(family)
    const files = await filesOf(key)
    for (const name of files.length > 0 ? files : await filesOf(splitStyle(key)?.key ?? key)) {
      const asset = await findIn(stores.fontFiles, [name], search)
      if (asset) checkOpen(family, asset, forbidden, search)
    }
  }
}

function targetOf(ref: SourceRef & { kind: 'remote' }, { rules }: Stores): Target {
  return { url: new URL(ref.url), name: nameOf(ref), guard: rules, partition: 'fetch', missingStatuses: [404, 410] }
}

/** Undefined for the built-in blank. */
export async function find(ref: SourceRef, stores: Stores, search: Search): Promise<Asset | undefined> {
  const { assets, fontFiles, remote, limits } = stores
  const isBlank = ref.kind === 'asset' && ref.id === BLANK
  let asset: Asset | undefined
  const forbidden = search.forbiddenFor(ref)
  if (ref.kind === 'remote' && forbidden?.hasUrl(ref.url)) throw isPrivate(nameOf(ref))
  if (ref.kind === 'remote') search.checks.push(never)
  if (ref.kind === 'remote') asset = await remote.get(targetOf(ref, stores), search.context)
  else if (ref.kind === 'font')
    asset = (await findIn(fontFiles, [ref.id], search)) ?? (await findIn(assets, [ref.id], search))
  else if (!isBlank || !assets.isRemote) asset = await findIn(assets, fileNames(ref), search, ref.id)
  if (forbidden && ref.kind !== 'remote' && (asset || !isBlank))
    checkOpen(ref.kind === 'asset' ? fileNames(ref)[0] : ref.id, asset, forbidden, search)
  if (asset) enforce(limits, 'sourceBytes', asset.size, excerpt(asset.name))
  if (asset || isBlank) return asset
  throw new OverprintError('not_found', `Resource not found - ${excerpt(nameOf(ref), 120)}`, {
    expected:
      ref.kind === 'font'
        ? "a font file in the fonts folder or the assets folder, without that folder's name"
        : ref.kind === 'asset'
          ? ref.hint
          : undefined,
  })
}

/** The kept copy of a remote file that is slow to come, if its origin allows that. */
export function findStale(ref: SourceRef, reason: string, stores: Stores, search: Search): Asset | undefined {
  return ref.kind === 'remote' ? stores.remote.getStale(targetOf(ref, stores), reason, search.context) : undefined
}

/** Whether a picture of this id is at hand without a trip over the network. */
export async function hasLocalAsset({ assets }: Stores, id: string): Promise<boolean> {
  return !assets.isRemote && (await assets.find(fileNames({ kind: 'asset', id }), OFFLINE, id)) !== undefined
}
