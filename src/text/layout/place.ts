import type { SpanLook, TextStyle } from '../../ops/ops.ts'
import type { Font } from '../fonts/font.ts'
import { type Bounds, emptyBounds, include } from '../vector/marks.ts'
import { touchesNeighbours } from './scripts.ts'
import type { LineGlyph } from './shape.ts'
import type { Line, Scale } from './wrap.ts'

export interface PlacedGlyph {
  font: Font
  id: number
  /** Its origin in the block, in pixels. */
  x: number
  y: number
  /** Of its ink, in the ems of the whole text. */
  bounds: Bounds
  look?: SpanLook
  /** It must meet its neighbours exactly. */
  joins: boolean
}

/** An underline, a strikethrough, a span's background or an icon. */
export interface Patch {
  x: number
  y: number
  width: number
  height: number
  look?: SpanLook
}

export interface Placed {
  /** Both are 0 when there is nothing to draw. */
  width: number
  height: number
  em: number
  glyphs: PlacedGlyph[]
  rules: Patch[]
  highlights: Patch[]
  icons: Patch[]
  /** The top-left corner of the line boxes. Ink may lie on either side of it. */
  corner: { x: number; y: number }
}

/** Vertical measures of a line, in pixels. */
export interface Leading {
  ascent: number
  height: number
  pitch: number
}

export interface Frame {
  style: TextStyle
  /** The width that justified lines fill. */
  width: number
  /** How far a stroke reaches beyond the glyphs. */
  margin: number
  untrimmed: boolean
}

/** An edge this close to a pixel boundary leaves no visible ink beyond it. */
const FAINT = 0.02

/** The share of its spare room that a line has on its left. */
export function alignment({ align = 'start' }: TextStyle, rtl: boolean): number {
  if (align === 'center') return 0.5
  if (align === 'left' || align === 'right') return Number(align === 'right')
  return Number(rtl !== (align === 'end'))
}

const isIcon = ({ look }: PlacedGlyph): boolean => look?.icon !== undefined

/** Where a line's glyphs go, and how far apart, in pixels. */
interface Pen {
  x: number
  baseline: number
  em: number
  perGap: number
  perSpace: number
}

/** Adds the glyphs that have ink to `placed`, and their ink to `box`. */
function placeGlyphs(glyphs: LineGlyph[], pen: Pen, placed: PlacedGlyph[], box: Bounds): void {
  const { em } = pen
  for (let at = 0; at < glyphs.length; at++) {
    const { cell, id, bounds, gaps, spaces } = glyphs[at]
    if (!bounds) continue
    const x = pen.x + glyphs[at].x * em + gaps * pen.perGap + spaces * pen.perSpace
    const y = pen.baseline + Math.round(glyphs[at].y * em)
    placed.push({ font: cell.font, id, x, y, bounds, look: cell.look, joins: touchesNeighbours(cell) })
    include(box, x + bounds.left * em, y + bounds.top * em, x + bounds.right * em, y + bounds.bottom * em)
  }
}

interface Stretch {
  look: SpanLook
  x: number
  width: number
}

/** The stretches of a line that spans take. */
function spansOn(glyphs: LineGlyph[], pen: Pen): Stretch[] {
  const stretches: Stretch[] = []
  for (let at = 0; at < glyphs.length; at++) {
    const { cell, from, to, gaps, spaces } = glyphs[at]
    if (!cell.look) continue
    const shift = pen.x + gaps * pen.perGap + spaces * pen.perSpace
    if (glyphs[at - 1]?.cell.look !== cell.look) stretches.push({ look: cell.look, x: shift + from * pen.em, width: 0 })
    const last = stretches[stretches.length - 1]
    last.width = shift + to * pen.em - last.x
  }
  return stretches
}

/** The underline and strikethrough of a span, or else of a whole line in the text's style. */
function rulesOf({ look, x, width }: Omit<Patch, 'y' | 'height'>, pen: Pen, style: TextStyle): Patch[] {
  const { underline, strikethrough } = look ?? style
  const em = pen.em * (look?.scale ?? 1)
  const height = Math.max(1, Math.round(em / 15))
  const offsets = [underline && em * 0.11, strikethrough && -em * 0.28 - height / 2].filter((at) => at !== undefined)
  return offsets.map((offset) => ({ x, y: pen.baseline + Math.round(offset), width, height, look }))
}

/** In ems. A font's own line box would make that of one line cover the tails of the line above. */
const HIGHLIGHT = { ascent: 0.92, descent: 0.22 }

function highlightOf({ look, x, width }: Stretch, { baseline, em }: Pen): Patch {
  const [scale, padding] = [look.scale ?? 1, look.highlight?.padding[0] ?? 0]
  const [above, below] = [HIGHLIGHT.ascent, HIGHLIGHT.descent].map((side) => Math.round((side * scale + padding) * em))
  return { x, y: baseline - above, width, height: above + below, look }
}

/** Aligns lines to each other, and cuts the block to its ink or to its line boxes. */
export function place(lines: Line[], { em, letterSpacing }: Scale, leading: Leading, frame: Frame): Placed {
  const { style, margin } = frame
  const stretches = (line: Line): boolean =>
    style.align === 'justify' && !line.endsParagraph && line.shaped.gaps + line.shaped.spaces > 0
  const blockWidth = Math.max(...lines.map((line) => (stretches(line) ? frame.width : line.right - line.left)))
  const box = emptyBounds()
  const glyphs: PlacedGlyph[] = []
  const [rules, highlights]: Patch[][] = [[], []]

  lines.forEach((line, index) => {
    const { shaped } = line
    const spare = blockWidth - (line.right - line.left)
    const stretch = stretches(line) ? spare : 0
    const perSpace = shaped.spaces > 0 ? stretch / shaped.spaces : 0
    const perGap = letterSpacing + (stretch && shaped.spaces === 0 ? stretch / shaped.gaps : 0)
    const start = (spare - stretch) * alignment(style, line.rtl)
    const baseline = Math.round(leading.ascent + index * leading.pitch)
    const pen = { x: start - line.left, baseline, em, perGap, perSpace }
    placeGlyphs(shaped.glyphs, pen, glyphs, box)
    for (const span of spansOn(shaped.glyphs, pen)) {
      rules.push(...rulesOf(span, pen, style))
      if (span.look.highlight) highlights.push(highlightOf(span, pen))
    }
    const width = line.right - line.left + stretch
    if (width > 0) rules.push(...rulesOf({ x: start, width }, pen, style))
  })
  for (const { x, y, width, height } of [...rules, ...highlights]) include(box, x, y, x + width, y + height)

  if (frame.untrimmed && blockWidth > 0)
    include(box, 0, 0, blockWidth, leading.height + (lines.length - 1) * leading.pitch)
  if (box.right < box.left)
    return { width: 0, height: 0, em, glyphs: [], rules: [], highlights: [], icons: [], corner: { x: 0, y: 0 } }
  const left = box.left - margin
  const top = Math.floor(box.top - margin + FAINT)
  for (const item of [...glyphs, ...rules, ...highlights]) {
    item.x -= left
    item.y -= top
  }
  const icons = glyphs.filter(isIcon)
  const width = Math.max(1, Math.ceil(box.right + margin - left - FAINT))
  return {
    width,
    height: Math.max(1, Math.ceil(box.bottom + margin - FAINT) - top),
    em,
    glyphs: icons.length > 0 ? glyphs.filter((glyph) => !isIcon(glyph)) : glyphs,
    rules,
    highlights,
    icons: icons.map(({ x, y, bounds, look }) => ({
      x,
      y: y + bounds.top * em,
      width: bounds.right * em,
      height: bounds.right * em,
      look,
    })),
    corner: { x: -left, y: -top },
  }
}
