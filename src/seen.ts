import { LRUCache } from 'lru-cache'

/** Tells what has come before from what is new, so that a cache need not take in what comes only once. */
export class Seen {
  readonly #keys: LRUCache<string, true>

  constructor(maxBytes: number) {
    this.#keys = new LRUCache({
      maxSize: Math.max(1, Math.ceil(maxBytes)),
      sizeCalculation: (_, key) => 2 * key.length + 100,
    })
  }

  /** Notes the key, and tells whether it was known. */
  again(key: string): boolean {
    if (this.#keys.get(key)) return true
    this.#keys.set(key, true)
    return false
  }
}
