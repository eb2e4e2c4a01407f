import { LRUCache } from 'lru-cache'
import type { Kernels } from '../../pixels/kernels.ts'
import { alphasOf } from '../../pixels/passes.ts'
import type { Graphics } from '../../pixels/platform.ts'
import type { Box, Size } from '../../pixels/raster.ts'
import type { Mark } from '../../text/vector/marks.ts'
import type { Radii } from '../picture.ts'

/** How much of each pixel of `size` a rounded box covers. The box lies on whole pixels, and its radii fit it. */
export function roundedMask(kernels: Kernels, size: Size, { x, y, width, height }: Box, radii: Radii): Uint8Array {
  const mask = new Uint8Array(size.width * size.height)
  const lengths = new Float64Array(radii.flat())
  const [corners, out] = kernels.layOut(lengths.byteLength, width)
  kernels.bytes.set(new Uint8Array(lengths.buffer), corners)
  const coverage = kernels.bytes.subarray(out, out + width)
  for (let row = 0; row < height; row++) {
    kernels.call.roundedRow(corners, width, height, row, out)
    mask.set(coverage, (y + row) * size.width + x)
  }
  return mask
}

/**
 * The coverage of shapes, kept because each avatar of a card, and each colour of a chip, has the same outline. A mask
 * has a byte for each pixel. It is shared and must not be changed.
 */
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

  rounded({ width, height }: Size, box: Box, radii: Radii): Uint8Array {
    return this.#kept([width, height, box, radii], () => roundedMask(this.#kernels, { width, height }, box, radii))
  }

  of({ width, height }: Size, marks: Mark[]): Uint8Array {
    return this.#kept([width, height, marks], () =>
      alphasOf(this.#kernels, this.#graphics.draw({ width, height }, marks)),
    )
  }

  #kept(description: unknown[], draw: () => Uint8Array): Uint8Array {
    const key = JSON.stringify(description)
    const known = this.#cache.get(key)
    if (known) return known
    const mask = draw()
    this.#cache.set(key, mask)
    return mask
  }
}
