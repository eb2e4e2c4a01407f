import { LRUCache } from 'lru-cache'
import type { Color } from '../../ops/ops.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import type { Graphics } from '../../pixels/platform.ts'
import type { Box, Raster, Size } from '../../pixels/raster.ts'
import type { Font } from '../../text/fonts/font.ts'
import type { Bounds, Matrix } from '../../text/vector/marks.ts'
import { fillOutline, paddedWidth } from './outline.ts'

/** A rasterised glyph. `x` and `y` are relative to its origin. */
export interface Sprite extends Box {
  /** RGBA if it is coloured; otherwise coverage, with `width` padded to a multiple of 16. */
  data: Uint8Array
  isColored: boolean
  /** The width without that padding. */
  inkWidth: number
  /** No other has it. Absent unless it is a glyph's. */
  id?: number
}

export interface Rendition {
  em: number
  stroke: number
  aliased: boolean
  /** For a coloured glyph that has parts in the colour of the text. */
  ink?: Color
}

/** A large glyph passes through the kernels' memory so many pixels at a time. */
const BAND_PIXELS = 2 ** 15

function uncolored(coverage: Uint8Array, x: number, y: number, { width, height }: Size): Sprite {
  return { x, y, width: paddedWidth(width), height, data: coverage, isColored: false, inkWidth: width }
}

/** An underline, or a line through a text. */
export function ruleSprite(size: Size): Sprite {
  const stride = paddedWidth(size.width)
  const coverage = new Uint8Array(stride * size.height)
  for (let at = 0; at < coverage.length; at += stride) coverage.fill(255, at, at + size.width)
  return uncolored(coverage, 0, 0, size)
}

/** In padded rows. */
function coverageOf(kernels: Kernels, { width, height, data }: Raster, aliased: boolean): Uint8Array {
  const stride = paddedWidth(width)
  const coverage = new Uint8Array(stride * height)
  const most = Math.ceil(BAND_PIXELS / Math.max(1, stride))
  const [pixels, out] = kernels.layOut(4 * stride * most, stride * most)
  for (let top = 0; top < height; top += most) {
    const rows = Math.min(most, height - top)
    kernels.bytes.set(data.subarray(4 * width * top, 4 * width * (top + rows)), pixels)
    kernels.call.takeCoverage(pixels, width, rows, aliased, out)
    coverage.set(kernels.bytes.subarray(out, out + stride * rows), stride * top)
  }
  return coverage
}

interface Drawn {
  sprites: Map<number, Sprite>
  bytes: number
}

/** Rasterises each glyph once for each size. The glyphs of one font and size are kept, and dropped, together. */
export class Sprites {
  readonly #graphics: Graphics
  readonly #kernels: Kernels
  readonly #cache: LRUCache<string, Drawn>
  readonly #fontIds = new WeakMap<Font, number>()
  #fontCount = 0
  #spriteCount = 0

  constructor(graphics: Graphics, kernels: Kernels, maxBytes: number) {
    this.#kernels = kernels
    this.#graphics = graphics
    this.#cache = new LRUCache({ maxSize: Math.max(1, maxBytes), sizeCalculation: ({ bytes }) => bytes })
  }

  /** A glyph, with its origin to the right by `phase` of a pixel, which is in quarters. */
  get(font: Font, glyph: number, phase: number, rendition: Rendition): Sprite {
    const { em, stroke, aliased, ink } = rendition
    if (!this.#fontIds.has(font)) this.#fontIds.set(font, this.#fontCount++)
    const key = `${this.#fontIds.get(font)} ${em} ${stroke}${aliased ? 'a' : ''}${ink ?? ''}`
    const drawn = this.#cache.get(key) ?? { sprites: new Map<number, Sprite>(), bytes: 0 }
    const slot = 4 * (glyph + phase)
    const known = drawn.sprites.get(slot)
    if (known) return known
    const sprite = this.#draw(font, glyph, phase, rendition)
    sprite.id = this.#spriteCount++
    drawn.sprites.set(slot, sprite)
    drawn.bytes += sprite.data.length + 400
    // The cache weighs an entry only when it is new.
    this.#cache.delete(key)
    this.#cache.set(key, drawn)
    return sprite
  }

  #draw(font: Font, glyph: number, phase: number, { em, stroke, aliased, ink }: Rendition): Sprite {
    const { left, top, right, bottom } = font.bounds(glyph) as Bounds
    const [x, y] = [Math.floor(left * em + phase - stroke / 2), Math.floor(top * em - stroke / 2)]
    const size = {
      width: Math.ceil(right * em + phase + stroke / 2) - x,
      height: Math.ceil(bottom * em + stroke / 2) - y,
    }
    const transform: Matrix = [em, 0, 0, em, phase - x, -y]
    const outline = stroke ? undefined : font.outline(glyph)
    const filled = outline && fillOutline(this.#kernels, outline, transform, size, aliased)
    if (filled) return uncolored(filled, x, y, size)
    const drawn = this.#graphics.draw(size, [{ kind: 'group', marks: font.draw(glyph, stroke / em, ink), transform }])
    return font.isColored(glyph)
      ? { x, y, ...size, data: drawn.data, isColored: true, inkWidth: size.width }
      : uncolored(coverageOf(this.#kernels, drawn, aliased), x, y, size)
  }
}
