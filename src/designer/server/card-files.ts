import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as yaml from 'yaml'
import { catching } from '../../attempt.ts'
import { parseCardFile } from '../../card/card-file.ts'
import { PRESET_NAME } from '../../card/preset-schema.ts'
import { excerpt, OverprintError } from '../../errors.ts'
import { LineError } from '../../line-error.ts'
import { digest } from '../../node/digest.ts'
import { pathFrom } from '../../node/files/paths.ts'
import { statOf } from '../../node/files/stat.ts'
import { decodeText } from '../../node/files/text.ts'
import { type FolderEntry, readCardFolder } from '../../node/project/card-folder.ts'
import { type Project, withEntries } from '../../node/project/project.ts'
import { bytesOf, type StoredCard, yamlOf } from './card-format.ts'
import { namesIn, writeInto } from './folder.ts'
import type { Workspace } from './workspace.ts'

const MAX_NAME_LENGTH = 200

export interface Draft {
  text: string
  /** The version that was opened; null if there was no file. */
  version: string | null
}

export interface SavedCard {
  version: string
  file: string
}

/** The file is not the version that was opened. */
export class Conflict extends OverprintError {
  readonly onDisk: { text: string | null; version: string | null }

  constructor(name: string, stored: StoredCard | undefined) {
    super('conflict', `The card "${name}" ${stored ? 'has changed on disk' : 'has been deleted'}, so it was not saved`)
    this.onDisk = stored ? { text: yamlOf(stored), version: digest(stored.bytes) } : { text: null, version: null }
  }
}

export function checkCardName(name: string): void {
  if (PRESET_NAME.test(name) && name.length <= MAX_NAME_LENGTH) return
  throw new OverprintError('invalid_id', `Invalid card name - ${excerpt(name)}`, {
    expected: `only letters, digits, _ and -, and at most ${MAX_NAME_LENGTH} of them`,
  })
}

/** More than one is a fault. */
function filesOf(folder: string, name: string): string[] {
  const isCards = (file: string): boolean => file.startsWith(name) && /^\.(ya?ml|json)$/i.test(file.slice(name.length))
  return namesIn(folder).filter((file) => isCards(file) && statOf(join(folder, file))?.isFile())
}

/** A file in a legacy code page is refused, since saving it would lose its letters. */
function readStored(folder: string, file: string | undefined): StoredCard | undefined {
  if (file === undefined) return undefined
  try {
    const bytes = readFileSync(join(folder, file))
    return { file, bytes, ...decodeText(bytes) }
  } catch (error) {
    if (error instanceof LineError) throw new OverprintError('invalid_card', `${file}:${error.line}: ${error.message}`)
    throw new OverprintError('forbidden', `${file} cannot be read: ${(error as { code?: string }).code}`)
  }
}

function describe(folder: string, file: string, bytes: Buffer): SavedCard {
  return { version: digest(bytes), file: pathFrom('.', join(folder, file)) }
}

function entryOf(file: string, text: string): FolderEntry {
  const card = catching(LineError, () => parseCardFile(yaml, text))
  return card instanceof LineError ? { file, text, fault: card } : { file, text, card }
}

/** Throws if the card would stop `serve`. A fault that another file has already is not held against it. */
function checkCard(workspace: Workspace, name: string, entry: FolderEntry): void {
  const folder = workspace.folders.cards
  const faultAmong = (others: Project['entries']): OverprintError | undefined =>
    catching(OverprintError, () => void withEntries(workspace.config, folder, new Map(others).set(name, entry)))
  const fault = faultAmong(readCardFolder(folder, () => {})) && faultAmong(workspace.goodCards())
  if (fault) throw new OverprintError('invalid_card', fault.message, fault.details)
}

export function openCard({ folders }: Workspace, name: string): SavedCard & { text: string } {
  checkCardName(name)
  const stored = readStored(folders.cards, filesOf(folders.cards, name).at(0))
  if (!stored) throw new OverprintError('not_found', `There is no card file for "${name}"`)
  return { text: yamlOf(stored), ...describe(folders.cards, stored.file, stored.bytes) }
}

export function saveCard(workspace: Workspace, name: string, { text, version }: Draft): SavedCard {
  checkCardName(name)
  const folder = workspace.folders.cards
  const files = filesOf(folder, name)
  if (files.length > 1)
    throw new OverprintError('invalid_card', `${files.join(' and ')} are cards of the same name; keep only one`)
  const stored = readStored(folder, files.at(0))
  if ((stored ? digest(stored.bytes) : null) !== version) throw new Conflict(name, stored)

  const file = stored?.file ?? `${name}.yaml`
  checkCard(workspace, name, entryOf(file, text))
  const bytes = bytesOf(text, stored)
  try {
    writeInto(folder, file, bytes, stored?.bytes)
  } catch (error) {
    const hasChanged = error instanceof OverprintError && error.code === 'conflict'
    throw hasChanged ? new Conflict(name, readStored(folder, filesOf(folder, name).at(0))) : error
  }
  workspace.rereadCards()
  return describe(folder, file, bytes)
}
