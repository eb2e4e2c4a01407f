import { isOpaqueFill } from '../../ops/color.ts'
import { atScale, colorsOf } from '../../ops/fills.ts'
import type { Fill, SpanLook } from '../../ops/ops.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import { type Box, clip, createRaster, packColor, pixelsOf, type Raster, type Size } from '../../pixels/raster.ts'
import type { PlacedGlyph } from '../../text/layout/place.ts'
import { emptyBounds, include } from '../../text/vector/marks.ts'
import type { TextOrigin } from '../picture.ts'
import { over, withAlphaScaled } from './blend.ts'
import { drawOver } from './composite.ts'
import { paintFill } from './fill.ts'
import { inkOnto } from './ink.ts'
import { ruleSprite, type Sprite, type Sprites } from './sprites.ts'

type Text = TextOrigin & Size

/** One packed colour, or one for each pixel of a box in the layer. */
type Ink = number | (Box & { pixels: Int32Array })

/** A sprite at its place in the layer. */
interface Stamp extends Box {
  sprite: Sprite
  /** Without one it rubs out what is beneath. */
  ink?: Ink
}

/** Glyphs are placed to this fraction of a pixel. In large text it does not show, and like glyphs compress better. */
const phasesFor = (em: number, joins: boolean): number => (joins || em < 24 ? 4 : em < 36 ? 2 : 1)
/** A larger layer would make the kernels' memory, which never shrinks, grow too much. */
const LARGEST_MASK = 1 << 22

function press(layer: Raster, stamp: Stamp): void {
  const { sprite, ink } = stamp
  const { x, y, width, height } = clip(stamp, layer)
  const pixels = pixelsOf(layer)
  const { data } = sprite
  const solid = typeof ink === 'number' ? ink : 0
  const gradient = typeof ink === 'number' ? undefined : ink
  for (let row = y; row < y + height; row++) {
    let read = (row - stamp.y) * sprite.width + x - stamp.x
    const toInk = gradient ? (row - gradient.y) * gradient.width - gradient.x - row * layer.width : 0
    for (let at = row * layer.width + x, end = at + width; at < end; at++) {
      const coverage = data[read++]
      if (coverage === 0) continue
      const beneath = pixels[at]
      const color = gradient ? gradient.pixels[at + toInk] : solid
      const opacity = color >>> 24
      const alpha = opacity === 255 ? coverage : ((coverage * opacity + 127) / 255) | 0
      if (ink === undefined) pixels[at] = coverage === 255 ? 0 : withAlphaScaled(beneath, 1 - coverage / 255)
      else if (beneath === 0) pixels[at] = (color & 0xffffff) | (alpha << 24)
      else if ((beneath ^ color) & 0xffffff) pixels[at] = over((color & 0xffffff) | (alpha << 24), beneath)
      // Where glyphs of one ink meet, their coverage adds up: joins show no seam and no darker overlap.
      else
        pixels[at] = (color & 0xffffff) | (Math.max(beneath >>> 24, Math.min(opacity, alpha + (beneath >>> 24))) << 24)
    }
  }
}

/** All that decides a layer's pixels and their place. Undefined for one with rules or a gradient. */
function describe({ x, y, width, height }: Box, stamps: Stamp[]): string | undefined {
  let description = `${x} ${y} ${width} ${height}`
  for (const { sprite, x, y, ink } of stamps) {
    if (sprite.id === undefined || typeof ink === 'object') return undefined
    description += `,${sprite.id} ${x} ${y} ${ink}`
  }
  return description
}

export class TextPainter {
  readonly #sprites: Sprites
  readonly #kernels: Kernels

  constructor(sprites: Sprites, kernels: Kernels) {
    this.#sprites = sprites
    this.#kernels = kernels
  }

  #ink(fill: Fill, box: Box): Ink {
    return typeof fill === 'string'
      ? packColor(fill)
      : { ...box, pixels: pixelsOf(paintFill(this.#kernels, box, fill)) }
  }

  /** A span's gradient runs across the span, and not across the whole text. */
  #spanInk(text: Text, look: SpanLook, fill: Fill): Ink {
    if (typeof fill === 'string') return packColor(fill)
    const { block, scale } = text
    const { em } = block
    const ink = emptyBounds()
    for (const { x, y, bounds } of block.glyphs.filter((glyph) => glyph.look === look))
      include(ink, x + bounds.left * em, y + bounds.top * em, x + bounds.right * em, y + bounds.bottom * em)
    for (const { x, y, width, height } of block.rules.filter((rule) => rule.look === look))
      include(ink, x, y, x + width, y + height)
    const [left, top] = [Math.floor(ink.left * scale) - 1, Math.floor(ink.top * scale) - 1]
    const size = { width: Math.ceil(ink.right * scale) + 1 - left, height: Math.ceil(ink.bottom * scale) + 1 - top }
    return this.#ink(atScale(fill, scale), { x: left, y: top, ...size })
  }

  #stamps(text: Text): Stamp[] {
    const { block, scale, fill, stroke, aliased = false } = text
    const stampOf = (sprite: Sprite, x: number, y: number, ink?: Ink): Stamp => ({
      sprite,
      ink,
      x: x + sprite.x,
      y: y + sprite.y,
      width: sprite.width,
      height: sprite.height,
    })
    const place = ({ font, id, x, y, joins, look }: PlacedGlyph, strokeWidth: number, ink?: Ink): Stamp => {
      const em = block.em * scale * (look?.scale ?? 1)
      const phases = aliased ? 1 : phasesFor(em, joins)
      const position = Math.round(x * scale * phases) / phases
      const column = Math.floor(position)
      const ownInk = font.usesInk(id) ? colorsOf(look?.color ?? fill)[0] : undefined
      const sprite = this.#sprites.get(font, id, position - column, { em, stroke: strokeWidth, aliased, ink: ownInk })
      return stampOf(sprite, column, Math.round(y * scale), ink)
    }

    const ink = this.#ink(fill, { x: 0, y: 0, width: text.width, height: text.height })
    const spanInks = new Map<SpanLook, Ink>()
    const inkOf = (look: SpanLook | undefined): Ink => {
      if (!look?.color) return ink
      spanInks.set(look, spanInks.get(look) ?? this.#spanInk(text, look, look.color))
      return spanInks.get(look) as Ink
    }
    const stroked = stroke?.width ? block.glyphs.filter(({ font, id }) => !font.isColored(id)) : []
    const outlined = stroke ? stroked.map((glyph) => place(glyph, stroke.width * scale, packColor(stroke.color))) : []
    // An outline is the glyph widened, which must not show through letters that are not opaque.
    const hollows = stroked.filter(({ look }) => !isOpaqueFill(look?.color ?? fill)).map((glyph) => place(glyph, 0))
    const rules = block.rules.map(({ x, y, width, height, look }) => {
      const bar = ruleSprite({ width: Math.round(width * scale), height: Math.max(1, Math.round(height * scale)) })
      return stampOf(bar, Math.round(x * scale), Math.round(y * scale), inkOf(look))
    })
    const stamps = outlined.concat(hollows)
    for (const glyph of block.glyphs) stamps.push(place(glyph, 0, inkOf(glyph.look)))
    return stamps.concat(rules)
  }

  paint(text: Text, stamps = this.#stamps(text)): Raster {
    const layer = createRaster(text)
    for (const stamp of stamps) {
      if (stamp.sprite.isColored) drawOver(this.#kernels, layer, stamp.sprite, stamp.x, stamp.y)
      else press(layer, stamp)
    }
    return layer
  }

  /** The same as drawing `paint(text)` over an opaque target, but faster. Gives the boxes that it drew in. */
  paintOnto(target: Raster, text: Text, left: number, top: number): { boxes: Box[]; describe(): string | undefined } {
    const stamps = this.#stamps(text)
    const color = stamps[0]?.ink
    let isOneInk = typeof color === 'number' && color >>> 24 === 255
    const boxes: Box[] = []
    for (const { x, y, height, ink, sprite } of stamps) {
      isOneInk &&= ink === color && !sprite.isColored
      boxes.push({ x: x + left, y: y + top, width: sprite.inkWidth, height })
    }
    const layer = { x: left, y: top, width: text.width, height: text.height }
    if (isOneInk && text.width * text.height <= LARGEST_MASK)
      inkOnto(this.#kernels, target, layer, stamps, Number(color))
    else drawOver(this.#kernels, target, this.paint(text, stamps), left, top)
    return { boxes, describe: () => describe(layer, stamps) }
  }
}
