import { readFile } from 'node:fs/promises'
import { excerpt, OverprintError } from '../errors.ts'
import type { Asset } from '../render/platform.ts'

export function fileAsset(file: Omit<Asset, 'read'> & { path: string }): Asset {
  const unreadable = (): never => {
    throw new OverprintError('not_found', `Resource cannot be read - ${excerpt(file.name)}`)
  }
  return { ...file, read: () => readFile(file.path).catch(unreadable) }
}
