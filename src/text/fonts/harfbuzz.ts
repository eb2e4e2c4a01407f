import * as hb from 'harfbuzzjs'
import { lazy } from '../../lazy.ts'
import { BLACK } from '../../ops/color.ts'
import type { Color } from '../../ops/ops.ts'
import type { Bounds, Mark, Matrix, Outline } from '../vector/marks.ts'
import { marksBounds } from '../vector/path-bounds.ts'
import { ColorGlyph } from './color-glyph.ts'
import { featuresFor } from './features.ts'
import type { Face, Font, FontStore, Look, ShapedGlyph, ShapeOptions, Tuning, WeightRange } from './font.ts'
import { badFont, readFontFile } from './font-file.ts'
import { type Axes, type Instance, instanceOf } from './instance.ts'
import { familyNameOf } from './names.ts'
import { hasOutlines, isCollection, readTables, styleOf, svgDocumentOf, type Tables, writeTables } from './sfnt.ts'
import { GlyphDocument } from './svg-glyph.ts'

const FONTS_PER_FACE = 32
const ARTWORK_TABLES = ['COLR', 'SVG ', 'sbix', 'CBDT']

// Shaping is synchronous, so one buffer serves every call.
const buffer = new hb.Buffer()
const paintFuncs = lazy(() => ColorGlyph.listenTo(new hb.PaintFuncs()))

class HarfBuzzFont implements Font {
  readonly ascent: number
  readonly descent: number
  readonly face: HarfBuzzFace
  readonly look: Look
  readonly #features: Tuning['features']
  readonly #font: hb.Font
  readonly #scale: number
  readonly #slant: number
  readonly #bold: number
  readonly #bounds = new Map<number, Bounds | undefined>()
  readonly #traits = new Map<number, Pick<ColorGlyph, 'usesInk' | 'isApproximate'>>()

  constructor(face: HarfBuzzFace, look: Look, instance: Instance, features: Tuning['features']) {
    this.face = face
    this.look = look
    this.#features = features
    this.#font = new hb.Font(face.handle)
    this.#font.setVariations(Object.entries(instance.coordinates).map(([tag, value]) => new hb.Variation(tag, value)))
    this.#scale = 1 / face.handle.upem
    this.#slant = instance.slant
    this.#bold = instance.embolden
    const { ascender, descender } = this.#font.hExtents()
    this.ascent = ascender * this.#scale
    this.descent = -descender * this.#scale
  }

  has(codePoint: number): boolean {
    return Boolean(this.#font.nominalGlyph(codePoint))
  }

  shape(text: string, { rtl, lang, ligatures }: ShapeOptions): ShapedGlyph[] {
    buffer.clearContents()
    buffer.addText(text)
    buffer.setFlags(hb.BufferFlag.REMOVE_DEFAULT_IGNORABLES)
    buffer.setDirection(rtl ? hb.Direction.RTL : hb.Direction.LTR)
    buffer.setLanguage(lang)
    buffer.guessSegmentProperties()
    const features = featuresFor(text, ligatures, this.#features).map(
      ({ tag, isOn, start, end }) => new hb.Feature(tag, Number(isOn), start, end),
    )
    hb.shape(this.#font, buffer, features)
    const positions = buffer.getGlyphPositions()
    const scale = this.#scale
    const glyphs: ShapedGlyph[] = []
    for (const { codepoint, cluster, flags } of buffer.getGlyphInfos()) {
      const { xAdvance, xOffset, yOffset } = positions[glyphs.length]
      glyphs.push({
        id: codepoint,
        cluster,
        advance: xAdvance * scale,
        x: xOffset * scale,
        y: -yOffset * scale,
        bounds: this.bounds(codepoint),
        isUnsafeToBreak: (flags & hb.GlyphFlag.UNSAFE_TO_BREAK) !== 0,
      })
    }
    return glyphs
  }

  bounds(glyph: number): Bounds | undefined {
    if (!this.#bounds.has(glyph)) this.#bounds.set(glyph, this.#measure(glyph))
    return this.#bounds.get(glyph)
  }

  #measure(glyph: number): Bounds | undefined {
    const colored = this.isColored(glyph)
    const extents = this.#font.glyphExtents(glyph)
    const scale = this.#scale
    const { xBearing = 0, yBearing = 0, width = 0, height = 0 } = extents ?? {}
    const { left, top, right, bottom } =
      colored || this.#slant
        ? marksBounds(this.draw(glyph, 0))
        : {
            left: xBearing * scale,
            top: -yBearing * scale,
            right: (xBearing + width) * scale,
            bottom: -(yBearing + height) * scale,
          }
    const margin = colored ? 0 : this.#bold / 2
    if (!(right > left && bottom > top)) return undefined
    return { left: left - margin, top: top - margin, right: right + margin, bottom: bottom + margin }
  }

  isColored(glyph: number): boolean {
    return this.face.hasArtwork && (this.face.isLayered(glyph) || this.face.artwork(glyph) !== undefined)
  }

  #paint(glyph: number, ink: Color): ColorGlyph {
    const painted = new ColorGlyph(ink)
    this.#font.paintGlyph(glyph, paintFuncs(), painted)
    return painted
  }

  #traitsOf(glyph: number): Pick<ColorGlyph, 'usesInk' | 'isApproximate'> {
    const { usesInk, isApproximate } =
      this.#traits.get(glyph) ??
      (this.face.isLayered(glyph)
        ? this.#paint(glyph, BLACK)
        : { usesInk: false, isApproximate: this.face.hasUnreadArtwork(glyph) })
    this.#traits.set(glyph, { usesInk, isApproximate })
    return { usesInk, isApproximate }
  }

  usesInk(glyph: number): boolean {
    return this.face.hasArtwork && this.#traitsOf(glyph).usesInk
  }

  isApproximate(glyph: number): boolean {
    return this.face.hasArtwork && this.#traitsOf(glyph).isApproximate
  }

  get #toEms(): Matrix {
    return [this.#scale, 0, this.#slant * this.#scale, -this.#scale, 0, 0]
  }

  isPlain(glyph: number): boolean {
    return !this.#bold && !this.isColored(glyph)
  }

  outline(glyph: number): Outline | undefined {
    if (!this.isPlain(glyph)) return undefined
    return { segments: this.#font.glyphToJson(glyph), transform: this.#toEms }
  }

  draw(glyph: number, stroke: number, ink = BLACK): Mark[] {
    const scale = this.#scale
    if (this.face.isLayered(glyph))
      return [{ kind: 'group', marks: this.#paint(glyph, ink).marks, transform: [scale, 0, 0, -scale, 0, 0] }]
    const marks = this.face.artwork(glyph)
    if (marks) return [{ kind: 'group', marks, transform: [scale, 0, 0, scale, 0, 0] }]
    const path = this.#font.glyphToPath(glyph)
    const transform = this.#toEms
    return path ? [{ kind: 'path', path, paint: BLACK, transform, stroke: (stroke + this.#bold) / scale }] : []
  }
}

class HarfBuzzFace implements Face {
  readonly handle: hb.Face
  readonly family: string
  readonly weights: WeightRange
  readonly italic: boolean
  readonly axes: Axes
  readonly byteLength: number
  readonly hasArtwork: boolean
  readonly #hasLayers: boolean
  readonly #svg: DataView | undefined
  readonly #documents = new Map<number, GlyphDocument>()
  readonly #artwork = new Map<number, Mark[] | undefined>()
  readonly #fonts = new Map<string, Font>()
  #features?: Set<string>

  constructor(bytes: Uint8Array, tables: Tables) {
    this.byteLength = bytes.length
    this.hasArtwork = ARTWORK_TABLES.some((tag) => tables.has(tag))
    this.#hasLayers = tables.has('COLR')
    // The artwork is most of an emoji font, and HarfBuzz has no use for a copy.
    this.#svg = tables.get('SVG ')
    const own = tables.delete('SVG ') || isCollection(bytes) ? writeTables(tables) : bytes
    this.handle = new hb.Face(new hb.Blob(own))
    this.family = familyNameOf(this.handle)
    this.axes = this.handle.getAxisInfos()
    const { wght, ital } = this.axes
    const { weight, italic } = styleOf(tables)
    this.weights = wght ? [wght.min, wght.max] : [weight, weight]
    this.italic = italic && !ital
  }

  hasAxis(tag: string): boolean {
    return this.axes[tag] !== undefined
  }

  hasFeature(tag: string): boolean {
    this.#features ??= new Set([...this.handle.getTableFeatureTags('GSUB'), ...this.handle.getTableFeatureTags('GPOS')])
    return this.#features.has(tag)
  }

  font({ weight, italic }: Look, tuning: Tuning = {}): Font {
    const look = { weight, italic }
    const instance = instanceOf(this, look, tuning)
    const key = JSON.stringify([look, instance.coordinates, tuning.features])
    if (!this.#fonts.has(key) && this.#fonts.size >= FONTS_PER_FACE) this.#fonts.clear()
    const font = this.#fonts.get(key) ?? new HarfBuzzFont(this, look, instance, tuning.features)
    this.#fonts.set(key, font)
    return font
  }

  /** Whether the COLR table has the glyph, in either version. */
  isLayered(glyph: number): boolean {
    return (
      this.#hasLayers && (this.handle.glyphHasColorPaint(glyph) || this.handle.getGlyphColorLayers(glyph).length > 0)
    )
  }

  /** Whether the glyph may have artwork in a bitmap, or has it in SVG that cannot be read. */
  hasUnreadArtwork(glyph: number): boolean {
    if (!this.#svg) return this.hasArtwork && !this.#hasLayers
    const bytes = svgDocumentOf(this.#svg, glyph)
    return bytes !== undefined && (!this.artwork(glyph) || this.#documentOf(bytes).simplified.has(glyph))
  }

  #documentOf(bytes: Uint8Array): GlyphDocument {
    const document = this.#documents.get(bytes.byteOffset) ?? new GlyphDocument(bytes)
    this.#documents.set(bytes.byteOffset, document)
    return document
  }

  /** A glyph's SVG artwork in font units, if it has any that can be read. */
  artwork(glyph: number): Mark[] | undefined {
    const bytes = this.#svg && svgDocumentOf(this.#svg, glyph)
    if (!bytes) return undefined
    if (!this.#artwork.has(glyph)) {
      if (this.#artwork.size >= 32) this.#artwork.clear()
      this.#artwork.set(glyph, this.#documentOf(bytes).marks(glyph))
    }
    return this.#artwork.get(glyph)
  }
}

/** Opens a font file, or one face of a collection. `name` is for the error. */
export function openFace(name: string, bytes: Uint8Array, unpack: FontStore['unpack'], index = 0): Promise<Face> {
  return readFontFile(name, bytes, unpack, (sfnt) => {
    const tables = readTables(sfnt, index)
    if (!hasOutlines(tables)) throw badFont(name, 'has no outlines, and bitmap fonts are not drawn')
    return new HarfBuzzFace(sfnt, tables)
  })
}

/** Has HarfBuzz compile now the small WebAssembly callbacks that it would otherwise compile for the first glyph. */
export function prepareOutlines(): void {
  const empty = new hb.Font(new hb.Face(new hb.Blob(new Uint8Array(4))))
  empty.glyphToPath(0)
  empty.glyphToJson(0)
  paintFuncs()
}
