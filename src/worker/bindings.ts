import { woffDecode } from 'woff-lib/woff/decode'
import { woff2Decode } from 'woff-lib/woff2/decode'
import type { Asset, Assets } from '../pixels/platform.ts'
import { type IconSet, type IconSets, missingIconSet } from '../service/icons.ts'
import { lookup } from '../spelling.ts'
import type { Family, FontStore } from '../text/fonts/font.ts'
import { STAGED_INDEX, type StagedFile, type StagedIcons, type StagedIndex } from './staged-index.ts'

export interface StaticAssets {
  fetch(url: string): Promise<Response>
}

export async function fetchStaged(binding: StaticAssets, file: string): Promise<Response> {
  // The binding answers by path; no request goes to this host.
  const response = await binding.fetch(`https://assets.invalid/${file}`)
  if (!response.ok) throw new Error(`The staged file ${file} is missing; run "overprint stage" before wrangler`)
  return response
}

async function readStaged(binding: StaticAssets, file: string): Promise<Uint8Array> {
  return new Uint8Array(await (await fetchStaged(binding, file)).arrayBuffer())
}

export async function readIndex(binding: StaticAssets): Promise<StagedIndex> {
  return (await fetchStaged(binding, STAGED_INDEX)).json()
}

export function stagedAssets(binding: StaticAssets, files: StagedFile[]): Assets {
  const assets = files.map(
    ({ name, file, size, aliases }): Asset => ({
      name,
      size,
      fingerprint: file,
      aliases: () => aliases,
      read: () => readStaged(binding, file),
    }),
  )
  const byName = new Map(assets.map((asset) => [asset.name, asset]))
  const byStem = new Map(assets.toReversed().map((asset) => [asset.name.replace(/\.[^./]*$/, ''), asset]))
  return {
    find: (names, _context, stem) => byName.get(names.find((name) => byName.has(name)) ?? '') ?? byStem.get(stem ?? ''),
  }
}

/** Fetches a family's description, and each of its files, only when a character needs it. */
export function stagedFonts(binding: StaticAssets, families: StagedIndex['families'], fallbacks: string[]): FontStore {
  const known = new Map<string, Family>()
  async function family(key: string): Promise<Family | undefined> {
    const file = lookup(families, key)
    if (file && !known.has(key)) known.set(key, await (await fetchStaged(binding, file)).json())
    return known.get(key)
  }
  return {
    family,
    fallbacks: async () => (await Promise.all(fallbacks.map(family))).filter((found) => found !== undefined),
    read: ({ file }) => readStaged(binding, file),
    unpack: (bytes, container) => (container === 'woff2' ? woff2Decode(bytes) : woffDecode(bytes)),
  }
}

export function stagedIcons(binding: StaticAssets, files: StagedIndex['icons']): IconSets {
  const known = new Map<string, IconSet>()
  async function open(prefix: string): Promise<IconSet> {
    const file = lookup(files, prefix)
    if (!file)
      throw missingIconSet(
        prefix,
        `npm install @iconify-json/${prefix}, and a card that names it, before "overprint stage"`,
      )
    const { bundles, icons }: StagedIcons = await (await fetchStaged(binding, file)).json()
    function find(name: string): Asset | undefined {
      const [at, size] = lookup(icons, name) ?? []
      if (at === undefined || size === undefined) return undefined
      const read = async (): Promise<Uint8Array> =>
        new TextEncoder().encode((await (await fetchStaged(binding, bundles[at])).json())[name])
      return { name: `${prefix}:${name}`, size, fingerprint: `${bundles[at]} ${name}`, read }
    }
    return { names: Object.keys(icons), find }
  }
  return async (prefix) => {
    const set = known.get(prefix) ?? (await open(prefix))
    known.set(prefix, set)
    return set
  }
}
