import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as v from 'valibot'
import { writeAtomically } from '../files.ts'

const FILE = '.overprint-cards.json'

const LedgerSchema = v.object({
  version: v.literal(1),
  cards: v.record(v.string(), v.object({ inputs: v.optional(v.string()), url: v.optional(v.string()) })),
})

export type LedgerEntry = v.InferOutput<typeof LedgerSchema>['cards'][string]

/**
 * What earlier runs did, by card path without its extension: a hash of the inputs, and the URL written into the
 * post. Losing it costs only a full render.
 */
export function readLedger(out: string): Map<string, LedgerEntry> {
  try {
    return new Map(Object.entries(v.parse(LedgerSchema, JSON.parse(readFileSync(join(out, FILE), 'utf8'))).cards))
  } catch {
    return new Map()
  }
}

export function writeLedger(out: string, ledger: Map<string, LedgerEntry>): Promise<void> {
  const cards = Object.fromEntries([...ledger].sort(([a], [b]) => (a < b ? -1 : 1)))
  return writeAtomically(join(out, FILE), `${JSON.stringify({ version: 1, cards }, null, 1)}\n`)
}
