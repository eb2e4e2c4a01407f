import { existsSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { extname, join, relative, resolve } from 'node:path'
import * as v from 'valibot'
import { pathFrom } from '../../node/files/paths.ts'
import { writeAtomically } from '../../node/files/write.ts'
import { printWarnings, UsageError } from '../command.ts'
import { dataOf } from './generators/project-files.ts'

/** In the project's root, which no generator publishes. It is committed with the cards. */
const FILE = '.overprint-build.json'
/** Version 1 stood in the output folder. */
const FILE_V1 = '.overprint-cards.json'

const optionalText = v.optional(v.string())

const EntrySchema = v.object({
  /** Whose card it is: from the root in the file, and absolute once read. */
  post: optionalText,
  /** A hash of all that the picture was made from. */
  inputs: optionalText,
  /** The extensions of the files that were written. */
  formats: v.array(v.pipe(v.string(), v.regex(/^\w+$/))),
  /** What the post's front matter says to name the card. */
  links: v.array(v.string()),
})

const LedgerSchema = v.object({
  version: v.literal(2),
  folders: v.record(v.string(), v.record(v.string(), EntrySchema)),
})

const LedgerSchemaV1 = v.object({
  version: v.literal(1),
  cards: v.record(v.string(), v.object({ post: optionalText, inputs: optionalText, url: optionalText })),
})

export type LedgerEntry = v.InferOutput<typeof EntrySchema>

/** What earlier runs did in one output folder, by card path without its extension. */
export type Ledger = Map<string, LedgerEntry>

function readFolders(root: string): v.InferOutput<typeof LedgerSchema>['folders'] | undefined {
  const json = dataOf(join(root, FILE))
  if (v.is(v.object({ version: v.pipe(v.number(), v.minValue(3)) }), json))
    throw new UsageError(`${relative('.', join(root, FILE))} was written by a later version of Overprint`)
  return v.is(LedgerSchema, json) ? json.folders : undefined
}

const folderKey = (root: string, out: string): string => `./${pathFrom(root, out)}`

export function hasLedgerFor(root: string, out: string): boolean {
  return readFolders(root)?.[folderKey(root, out)] !== undefined
}

/** Version 1 did not note a card's format. It is that of the link, or else taken to be today's. */
function readV1(out: string, format: string): [string, LedgerEntry][] {
  const json = dataOf(join(out, FILE_V1))
  if (!v.is(LedgerSchemaV1, json)) return []
  return Object.entries(json.cards).map(([id, { post, inputs, url }]) => [
    id,
    {
      post: post && resolve(out, post),
      inputs,
      formats: [extname(url ?? '').slice(1) || format],
      links: url ? [url] : [],
    },
  ])
}

export function readLedger(root: string, out: string, format: string): Ledger {
  const folders = readFolders(root)
  if (!folders && existsSync(join(root, FILE)))
    printWarnings([`${relative('.', join(root, FILE))} is damaged, so every card is rendered again`])
  const ledger: Ledger = new Map(readV1(out, format))
  for (const [id, entry] of Object.entries(folders?.[folderKey(root, out)] ?? {})) {
    // Both are there if the earlier version has been run again.
    const links = [...new Set([...entry.links, ...(ledger.get(id)?.links ?? [])])]
    ledger.set(id, { ...entry, post: entry.post && resolve(root, entry.post), links })
  }
  return ledger
}

const sorted = <T>(entries: [string, T][]): Record<string, T> =>
  Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)))

/** Keeps what the file says of other output folders. A version 1 file goes only once this one is written. */
export async function writeLedger(root: string, out: string, ledger: Ledger): Promise<void> {
  if (ledger.size > 0 || hasLedgerFor(root, out)) {
    const cards = sorted(
      [...ledger].map(([id, entry]) => [id, { ...entry, post: entry.post && pathFrom(root, entry.post) }]),
    )
    const folders = sorted(Object.entries({ ...readFolders(root), [folderKey(root, out)]: cards }))
    await writeAtomically(join(root, FILE), `${JSON.stringify({ version: 2, folders }, null, 1)}\n`)
  }
  await rm(join(out, FILE_V1), { force: true })
}
