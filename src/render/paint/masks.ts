import { LRUCache } from 'lru-cache'
import { BLACK } from '../../ops/color.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import { alphasOf } from '../../pixels/passes.ts'
import type { Graphics } from '../../pixels/platform.ts'
import type { Size } from '../../pixels/raster.ts'
import type { Mark, Matrix } from '../../text/vector/marks.ts'

/** The coverage of paths, kept because each avatar of a card, and each colour of a chip, has the same outline. */
export class Masks {
  readonly #graphics: Graphics
  readonly #kernels: Kernels
  readonly #cache: LRUCache<string, Uint8Array>

  constructor(graphics: Graphics, kernels: Kernels, maxBytes: number) {
    this.#kernels = kernels
    this.#graphics = graphics
    this.#cache = new LRUCache({
      maxSize: Math.max(1, maxBytes),
      sizeCalculation: (mask, key) => mask.length + 2 * key.length + 200,
    })
  }

  get(size: Size, path: string, transform?: Matrix): Uint8Array {
    return this.of(size, [{ kind: 'path', path, paint: BLACK, transform }])
  }

  /** A byte for each pixel. It is shared and must not be changed. */
  of({ width, height }: Size, marks: Mark[]): Uint8Array {
    const key = `${width} ${height} ${JSON.stringify(marks)}`
    const known = this.#cache.get(key)
    if (known) return known
    const mask = alphasOf(this.#kernels, this.#graphics.draw({ width, height }, marks))
    this.#cache.set(key, mask)
    return mask
  }
}
