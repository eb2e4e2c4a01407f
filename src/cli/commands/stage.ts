import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { join, relative, resolve, sep } from 'node:path'
import { attempt } from '../../attempt.ts'
import { SAMPLES } from '../../card/samples.ts'
import { isGzip, sniffFormat } from '../../codecs/sniff.ts'
import { needsSignatures } from '../../config/config.ts'
import { digest } from '../../node/digest.ts'
import { listFiles } from '../../node/files/folder.ts'
import { aliasesIn } from '../../node/files/links.ts'
import { fontCandidates } from '../../node/fonts/font-files.ts'
import { NodeFontStore, pathOfFace } from '../../node/fonts/font-store.ts'
import { DESIGNER_PAGE, SAMPLE_ASSETS } from '../../node/paths.ts'
import { cardsIn, readProject } from '../../node/project/project.ts'
import { foldersOf } from '../../node/runtime.ts'
import { splitExtension } from '../../ops/formats.ts'
import { isBucket, isRemoteFolder } from '../../ops/refs.ts'
import { type FaceEntry, familyKey } from '../../text/fonts/font.ts'
import { fontContainer } from '../../text/fonts/sfnt.ts'
import { STAGED_INDEX, type StagedIndex } from '../../worker/staged-index.ts'
import { defineCommand, UsageError } from '../command.ts'
import { loadConfig, SOURCE_FLAGS } from '../settings.ts'
import { stageIcons } from '../stage-icons.ts'
import { checkNotPublished } from '../wrangler-config.ts'

const MARKER = '.assetsignore'
/** Cloudflare's limit. wrangler would name a larger file only by its hash. */
const MAX_FILE_BYTES = 25 * 2 ** 20
const TOO_LARGE = 'is over the 25 MiB that Cloudflare allows a static file'

function isPictureOrFont(bytes: Uint8Array): boolean {
  return Boolean(fontContainer(bytes) ?? attempt(() => sniffFormat(bytes, '')))
}

/** Empties the folder, but only if it is one that this command made. */
function prepare(out: string, sources: (string | undefined)[]): void {
  if (sources.some((source) => source && (resolve(out) + sep).startsWith(source + sep)))
    throw new UsageError('--out must lie outside the assets and fonts folders')
  const entries = existsSync(out) ? readdirSync(out) : []
  if (
    entries.some((name) => ![MARKER, STAGED_INDEX, 'files'].includes(name)) ||
    (entries.length > 0 && !entries.includes(MARKER))
  )
    throw new UsageError(`${out} holds other files; give --out a folder of its own`)
  rmSync(join(out, 'files'), { recursive: true, force: true })
  rmSync(join(out, STAGED_INDEX), { force: true })
  mkdirSync(join(out, 'files'), { recursive: true })
  writeFileSync(join(out, MARKER), '')
}

export const command = defineCommand({
  usage: 'stage [--out DIR] [options]',
  example: 'stage --assets ./templates --out .overprint',
  arguments: [0, 0],
  flags: {
    out: { short: 'o', value: 'DIR', meaning: "The Worker's static assets folder; .overprint by default" },
    wrangler: { value: 'FILE', meaning: 'A wrangler config to check, besides those in this folder or above' },
    ...SOURCE_FLAGS,
  },
  async run(flags) {
    const { out = '.overprint' } = flags
    const config = loadConfig(flags)
    const { secret, previousSecrets, metricsPort, port, host, workers, memory, log, fonts, assets, cards, ...shared } =
      config
    // The secret stays behind. A Worker that is deployed before it has one must not be open in the meantime.
    if (secret || previousSecrets) shared.signed = needsSignatures(config)
    if (!isBucket(shared.store ?? '')) shared.store = undefined
    const remote = assets && isRemoteFolder(assets) ? assets : undefined
    const { entries, options } = readProject({ ...shared, cards })
    const folders = foldersOf({ assets, fonts })
    // The folder is emptied first, so that a refusal leaves nothing of an earlier run to publish.
    prepare(out, [folders.assets, folders.fonts])
    checkNotPublished(out, flags.wrangler)

    // Files are named by their content, which also serves as their fingerprint.
    const store = (bytes: Uint8Array): string => {
      const file = `files/${digest(bytes)}`
      writeFileSync(join(out, file), bytes)
      return file
    }
    const aliasesOf = aliasesIn([folders.assets, folders.fonts])
    const stageFolder = (root: string, names: string[]): StagedIndex['assets'] =>
      names.flatMap((name) => {
        const bytes = readFileSync(join(root, name))
        if (!isPictureOrFont(bytes) && !(isGzip(bytes) && /\.svgz?$/i.test(name))) return []
        if (bytes.length > MAX_FILE_BYTES) {
          console.error(`overprint: warning: ${relative('.', join(root, name))} ${TOO_LARGE}, and is left out`)
          return []
        }
        const aliases = aliasesOf(realpathSync.native(join(root, name)))(['']).filter((alias) => alias !== name)
        return [{ name, file: store(bytes), size: bytes.length, aliases }]
      })
    const fontStore = new NodeFontStore(folders.fonts, '')
    const listed = [...(await fontStore.names())]
    // Many names can lead to one file.
    const stagedPaths = new Map<string, string>()
    const stageFace = (face: FaceEntry): FaceEntry => {
      const path = pathOfFace(face)
      // Without it, cards would be set in another font.
      if (statSync(path).size > MAX_FILE_BYTES) throw new UsageError(`${relative('.', path)} ${TOO_LARGE}`)
      const file = stagedPaths.get(path) ?? store(readFileSync(path))
      stagedPaths.set(path, file)
      return { ...face, file }
    }
    const ownFamilies = listed.filter(([, { origin }]) => origin === 'folder')
    const families = listed.map(([key, { name, faces }]) => {
      const staged = faces.map(stageFace)
      return [key, store(Buffer.from(JSON.stringify({ name, faces: staged })))]
    })
    const own = remote ? [] : stageFolder(folders.assets, listFiles(folders.assets))
    const samples = stageFolder(SAMPLE_ASSETS, listFiles(SAMPLE_ASSETS))
      .map((sample) => ({ ...sample, name: SAMPLES + sample.name, aliases: [] }))
      .filter((sample) => !own.some(({ name }) => splitExtension(name).id === splitExtension(sample.name).id))
    const index: StagedIndex = {
      config: { ...shared, assets: remote },
      cards: Object.fromEntries(cardsIn(entries)),
      designer: store(readFileSync(DESIGNER_PAGE)),
      assets: remote ? [] : [...own, ...samples],
      fontFiles: folders.fonts ? stageFolder(folders.fonts, fontCandidates(folders.fonts)) : [],
      icons: await stageIcons([...options.presets.values()], store),
      families: Object.fromEntries(families),
      fallbacks: (await fontStore.fallbacks()).map(({ name }) => familyKey(name)),
      familyFiles: Object.fromEntries(ownFamilies.map(([key, family]) => [key, family.files ?? []])),
    }
    writeFileSync(join(out, STAGED_INDEX), JSON.stringify(index))
    if (secret) console.error('The secret is not staged. Set it with: wrangler secret put OVERPRINT_SECRET')
    return void console.error(
      `Staged ${own.length} assets, ${entries.size} cards and ${(await fontStore.list()).size} font families in ${out}`,
    )
  },
})
