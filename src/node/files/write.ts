// The calls are synchronous. None of our own work can then come between a check and its write, and handing each call
// to a thread costs several times as much as making it.
import { randomUUID } from 'node:crypto'
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { statOf } from './stat.ts'

const REFUSALS = { changed: 'was changed by another program meanwhile', 'read-only': 'is read-only' }

/** A file was left as it is. */
export class WriteRefused extends Error {
  readonly reason: keyof typeof REFUSALS

  constructor(path: string, reason: keyof typeof REFUSALS) {
    super(`${basename(path)} ${REFUSALS[reason]}, so it was not written`)
    this.reason = reason
  }
}

/** A rename needs no right to the file that it replaces, and root has every right, so neither would object. */
export function checkWritable(path: string): void {
  const stats = statOf(path)
  if (!stats) return
  if (!(stats.mode & constants.S_IWUSR)) throw new WriteRefused(path, 'read-only')
  accessSync(path, constants.W_OK)
}

/** `before` is undefined for a file that was not there. */
export function checkUnchanged(path: string, before: Uint8Array | undefined): void {
  const now = statOf(path) && readFileSync(path)
  const isSame = now && before ? now.equals(before) : now === before
  if (!isSame) throw new WriteRefused(path, 'changed')
}

/** Says whether the file got the owner too. Only root may give a file away. */
function copyPermissions({ uid, gid, mode }: Stats, path: string): boolean {
  try {
    chownSync(path, uid, gid)
    return true
  } catch {
    return false
  } finally {
    chmodSync(path, mode)
  }
}

/** `keepsOwner` tells whether the new file has the owner and group of the one that it would replace. */
type UseReplacement = (moveIntoPlace: () => void, keepsOwner: boolean) => void

/** Writes the data beside the file that `path` leads to, and leaves nothing there unless `use` moves it into place. */
function withReplacement(path: string, data: Uint8Array | string, use: UseReplacement): void {
  checkWritable(path)
  const existing = statOf(path)
  const target = existing ? realpathSync.native(path) : path
  const temporary = join(dirname(target), `.${randomUUID()}.tmp`)
  mkdirSync(dirname(target), { recursive: true })
  try {
    writeFileSync(temporary, data, { mode: existing?.mode })
    const keepsOwner = !existing || copyPermissions(existing, temporary)
    use(() => renameSync(temporary, target), keepsOwner)
  } finally {
    rmSync(temporary, { force: true })
  }
}

/** For what Overprint makes. Readers see the old file or the new one, never a part. */
export async function writeAtomically(path: string, data: Uint8Array | string): Promise<void> {
  // A device or a pipe cannot be replaced.
  if (statOf(path)?.isFile() === false) return writeFile(path, data)
  withReplacement(path, data, (moveIntoPlace) => moveIntoPlace())
}

function overwrite(path: string, data: Uint8Array): void {
  writeFileSync(path, data, { flag: 'r+' })
  truncateSync(path, data.length)
}

/**
 * The one way to change a user's file. `before` is what was read from it, or undefined if it is new. It is written only
 * if it still holds that, and keeps its mode, owner, group and links.
 */
export function rewriteFile(path: string, before: Uint8Array | undefined, after: Uint8Array): void {
  withReplacement(path, after, (moveIntoPlace, keepsOwner) => {
    const hasHardLinks = (statOf(path)?.nlink ?? 1) > 1
    checkUnchanged(path, before)
    if (!before || (keepsOwner && !hasHardLinks)) return moveIntoPlace()
    try {
      overwrite(path, after)
    } catch (error) {
      // The old bytes need no new room, so they fit on a full disk.
      overwrite(path, before)
      throw error
    }
  })
}
