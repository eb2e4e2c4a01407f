import { LRUCache } from 'lru-cache'
import type { Warn } from '../../errors.ts'
import { Seen } from '../../seen.ts'
import type { FontLibrary } from '../fonts/library.ts'

/** A text that has been shaped, or laid out too. It is shared and must not be changed. */
interface Made {
  text: string
}

interface Kept {
  made: Made
  warnings: string[]
}

const MAX_BYTES = 1_000_000
/** About what a text holds, and each character of it. */
const [TEXT_BYTES, CHARACTER_BYTES] = [4000, 500]

/** Texts hold their fonts open, so they go with the library's `generation`. */
const caches = new WeakMap<object, { seen: Seen; kept: LRUCache<string, Kept> }>()

function cacheOf({ generation }: FontLibrary): { seen: Seen; kept: LRUCache<string, Kept> } {
  const cache = caches.get(generation) ?? {
    seen: new Seen(MAX_BYTES / 10),
    kept: new LRUCache<string, Kept>({
      maxSize: MAX_BYTES,
      maxEntrySize: MAX_BYTES / 8,
      sizeCalculation: ({ made }, key) => TEXT_BYTES + CHARACTER_BYTES * made.text.length + 2 * key.length,
    }),
  }
  caches.set(generation, cache)
  return cache
}

/** Calls `make`, unless its text comes again and again, as a site's name does. It warns alike either way. */
export async function recalledOrMade<T extends Made>(
  library: FontLibrary,
  key: string,
  make: (warn: Warn) => Promise<T>,
  warn: Warn,
): Promise<T> {
  const { seen, kept } = cacheOf(library)
  let known = kept.get(key)
  if (!known) {
    const warnings: string[] = []
    known = { made: await make((message) => void warnings.push(message)), warnings }
    if (seen.again(key)) kept.set(key, known)
  }
  for (const message of known.warnings) warn(message)
  return known.made as T
}
