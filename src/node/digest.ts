import { createHash } from 'node:crypto'

export function digest(bytes: Uint8Array): string {
  return createHash('sha1').update(bytes).digest('base64url')
}
