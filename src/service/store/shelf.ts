import { collectBytes } from '../../bytes.ts'
import type { Bucket } from '../../remote/bucket.ts'

/** Where the store's entries lie: a folder or a bucket. A reader never sees half of a write. */
export interface Shelf {
  read(name: string, signal: AbortSignal): Promise<Uint8Array | undefined>
  write(name: string, bytes: Uint8Array, signal: AbortSignal): Promise<void>
  /** It makes room by itself, and so cannot be filled. */
  isBounded: boolean
}

export const MAX_ENTRY_BYTES = 8_000_000

export function bucketShelf(bucket: Bucket): Shelf {
  return {
    isBounded: false,
    async read(name, signal) {
      const { status, header, body } = await bucket.get(name, {}, signal)
      if (status !== 200 || Number(header('content-length')) > MAX_ENTRY_BYTES) return undefined
      return collectBytes(body)
    },
    write: (name, bytes, signal) => bucket.put(name, bytes, signal),
  }
}
