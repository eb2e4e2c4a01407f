import { LRUCache } from 'lru-cache'
import type { Bounds } from '../../text/marks.ts'
import type { PlacedGlyph } from '../../text/place.ts'
import type { TextOrigin } from '../picture.ts'
import type { Graphics } from '../platform.ts'
import { type Box, clip, createRaster, packColor, pixelsOf, type Raster, type Size } from '../raster.ts'
import { over } from './blend.ts'
import { drawOver } from './composite.ts'
import { paintFill } from './fill.ts'

/** A rasterised glyph; `x` and `y` are relative to its origin. It has coverage or, if coloured, pixels. */
interface Sprite extends Box {
  data: Uint8Array
  isColored: boolean
}

/** One packed colour, or one for each pixel of the layer. */
type Ink = number | Int32Array

/** Glyphs are placed to this fraction of a pixel. */
const PHASES = 4

function stamp(target: Raster, sprite: Sprite, left: number, top: number, ink: Ink): void {
  const { x, y, width, height } = clip({ x: left, y: top, width: sprite.width, height: sprite.height }, target)
  const pixels = pixelsOf(target)
  const { data } = sprite
  const solid = typeof ink === 'number' ? ink : 0
  const gradient = typeof ink === 'number' ? undefined : ink
  for (let row = y; row < y + height; row++) {
    let read = (row - top) * sprite.width + x - left
    for (let at = row * target.width + x, end = at + width; at < end; at++) {
      const coverage = data[read++]
      if (coverage === 0) continue
      const color = gradient ? gradient[at] : solid
      const opacity = color >>> 24
      const alpha = opacity === 255 ? coverage : ((coverage * opacity + 127) / 255) | 0
      const beneath = pixels[at]
      if (beneath === 0) pixels[at] = (color & 0xffffff) | (alpha << 24)
      // Where glyphs of one ink meet, their coverage adds up: joins show no seam and no darker overlap.
      else if (((beneath ^ color) & 0xffffff) === 0)
        pixels[at] = (color & 0xffffff) | (Math.max(beneath >>> 24, Math.min(opacity, alpha + (beneath >>> 24))) << 24)
      else pixels[at] = over((color & 0xffffff) | (alpha << 24), beneath)
    }
  }
}

/** Paints text from glyphs that are rasterised once and kept. */
export class TextPainter {
  readonly #graphics: Graphics
  readonly #sprites: LRUCache<string, Sprite>

  constructor(graphics: Graphics, maxBytes: number) {
    this.#graphics = graphics
    this.#sprites = new LRUCache({ maxSize: Math.max(1, maxBytes), sizeCalculation: ({ data }) => data.length + 400 })
  }

  #sprite({ font, id }: PlacedGlyph, em: number, phase: number, stroke: number, aliased: boolean): Sprite {
    const key = `${id} ${em} ${phase} ${stroke} ${aliased} ${font.key}`
    const known = this.#sprites.get(key)
    if (known) return known
    const { left, top, right, bottom } = font.bounds(id) as Bounds
    const [x, y] = [Math.floor(left * em + phase - stroke / 2), Math.floor(top * em - stroke / 2)]
    const size = {
      width: Math.ceil(right * em + phase + stroke / 2) - x,
      height: Math.ceil(bottom * em + stroke / 2) - y,
    }
    const marks = font.draw(id, stroke / em)
    const { data: drawn } = this.#graphics.draw(size, [
      { kind: 'group', marks, transform: [em, 0, 0, em, phase - x, -y] },
    ])
    const isColored = font.isColored(id)
    const data = isColored ? drawn : new Uint8Array(drawn.length / 4)
    for (let at = 0; !isColored && at < data.length; at++)
      data[at] = aliased ? 255 * (drawn[at * 4 + 3] >> 7) : drawn[at * 4 + 3]
    const sprite = { x, y, ...size, data, isColored }
    this.#sprites.set(key, sprite)
    return sprite
  }

  paint(origin: TextOrigin & Size): Raster {
    const { block, scale, fill, stroke, aliased = false } = origin
    const raster = createRaster(origin)
    const phases = aliased ? 1 : PHASES
    const drawGlyphs = (strokeWidth: number, inkOf: (glyph: PlacedGlyph) => Ink): void => {
      for (const glyph of block.glyphs) {
        if (strokeWidth && glyph.font.isColored(glyph.id)) continue
        const position = Math.round(glyph.x * scale * phases) / phases
        const column = Math.floor(position)
        const sprite = this.#sprite(glyph, block.em * scale, position - column, strokeWidth, aliased)
        const [left, top] = [column + sprite.x, Math.round(glyph.y * scale) + sprite.y]
        if (sprite.isColored) drawOver(raster, sprite, left, top)
        else stamp(raster, sprite, left, top, inkOf(glyph))
      }
    }

    if (stroke?.width) drawGlyphs(stroke.width * scale, () => packColor(stroke.color))
    const ink = typeof fill === 'string' ? packColor(fill) : pixelsOf(paintFill(origin, fill))
    drawGlyphs(0, ({ color }) => (color ? packColor(color) : ink))
    for (const rule of block.rules) {
      const size = { width: Math.round(rule.width * scale), height: Math.max(1, Math.round(rule.height * scale)) }
      const bar = { x: 0, y: 0, ...size, data: new Uint8Array(size.width * size.height).fill(255), isColored: false }
      stamp(raster, bar, Math.round(rule.x * scale), Math.round(rule.y * scale), ink)
    }
    return raster
  }
}
