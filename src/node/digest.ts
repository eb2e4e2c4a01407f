import { hash } from 'node:crypto'

export function digest(bytes: Uint8Array): string {
  return hash('sha1', bytes, 'base64url')
}
