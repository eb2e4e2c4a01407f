import { LRUCache } from 'lru-cache'
import { Seen } from '../../seen.ts'

/** Numbers the layers that come on card after card, as a site's name does. No number is ever given to two. */
export class LayerIds {
  readonly #names: Seen
  readonly #ids: LRUCache<string, number>
  #next = 0

  constructor(maxBytes: number) {
    this.#names = new Seen(maxBytes / 2)
    this.#ids = new LRUCache({
      maxSize: Math.max(1, Math.floor(maxBytes / 2)),
      sizeCalculation: (_, key) => 2 * key.length + 100,
    })
  }

  /** Undefined for a name that is new. `describe` gives all that decides the layer's pixels and their place. */
  idOf(name: string, describe: () => string | undefined): number | undefined {
    const key = this.#names.again(name) ? describe() : undefined
    if (key === undefined) return undefined
    const id = this.#ids.get(key) ?? this.#next++
    this.#ids.set(key, id)
    return id
  }
}
