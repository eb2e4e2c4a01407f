import type { SpanLook } from '../../ops/ops.ts'
import type { ShapedGlyph, ShapeOptions } from '../fonts/font.ts'
import { visualOrder } from '../unicode/direction.ts'
import type { Bounds } from '../vector/marks.ts'
import type { Cell } from './cells.ts'
import { largest } from './largest.ts'
import { isCursive } from './scripts.ts'

/** A glyph on a line that has no size yet. Lengths are in ems. */
export interface LineGlyph {
  cell: Cell
  id: number
  x: number
  y: number
  bounds: Bounds | undefined
  /** The stretch of the line that it takes, with its padding. */
  from: number
  to: number
  /** How many letter gaps and word spaces lie to its left. */
  gaps: number
  spaces: number
}

export interface ShapedLine {
  glyphs: LineGlyph[]
  advance: number
  gaps: number
  spaces: number
  /** What each cell adds to the line's length. */
  advances: Float64Array
}

export interface Shaping extends Omit<ShapeOptions, 'rtl'> {
  /** Spaces that end a paragraph count while they fit: people pad a background box with them. */
  keepsTrailingSpaces: boolean
}

interface Run {
  level: number
  from: number
  to: number
}

/** A run's glyphs, whose clusters are indices of cells. */
export interface ShapedRun extends Run {
  glyphs: ShapedGlyph[]
}

/** Letters join and form ligatures across a change of colour, but not across one of size, or into a box or an icon. */
function standsApart(a: SpanLook | undefined, b: SpanLook | undefined): boolean {
  return a !== b && (a?.scale !== b?.scale || Boolean(a?.icon ?? b?.icon ?? a?.highlight ?? b?.highlight))
}

function toRuns(cells: Cell[], from: number): Run[] {
  const runs: Run[] = []
  for (let at = 0; at < cells.length; at++) {
    const cell = cells[at]
    const before = cells[at - 1]
    const continues =
      before &&
      before.font === cell.font &&
      before.level === cell.level &&
      before.script === cell.script &&
      !standsApart(before.look, cell.look)
    if (continues) runs[runs.length - 1].to++
    else runs.push({ level: cell.level, from: from + at, to: from + at + 1 })
  }
  return runs
}

/** The text to shape, and for each of its units the index of the cell that it is from. */
function textOf(cells: Cell[], from: number): { text: string; owners: number[] } {
  const owners: number[] = []
  let text = ''
  for (let at = 0; at < cells.length; at++) {
    text += cells[at].drawn
    while (owners.length < text.length) owners.push(from + at)
  }
  return { text, owners }
}

function shapeRun(cells: Cell[], { level, from }: Run, { lang, ligatures }: Shaping): ShapedGlyph[] {
  const { text, owners } = textOf(cells, from)
  const options = { rtl: level % 2 === 1, lang, ligatures: ligatures || isCursive(cells[0]) }
  const glyphs = text ? cells[0].font.shape(text, options) : []
  for (let at = 0; at < glyphs.length; at++) glyphs[at].cluster = owners[glyphs[at].cluster]
  return glyphs
}

/** Shapes a whole paragraph, so that most of its lines can be cut from the result. */
export function shapeRuns(cells: Cell[], shaping: Shaping): ShapedRun[] {
  return toRuns(cells, 0).map((run) => ({ glyphs: shapeRun(cells.slice(run.from, run.to), run, shaping), ...run }))
}

/** The index of a cell's first glyph, if the run may be cut before that cell without shaping again. */
function cutBefore(cell: number, { level, from, to, glyphs }: ShapedRun): number | undefined {
  if (cell === from) return 0
  if (cell === to) return glyphs.length
  if (level % 2 === 1 || glyphs.length === 0) return undefined
  const first = (largest(0, glyphs.length - 1, (at) => glyphs[at].cluster < cell) ?? -1) + 1
  return glyphs[first]?.cluster === cell && !glyphs[first].isUnsafeToBreak ? first : undefined
}

function cutFrom(runs: ShapedRun[], { from, to }: Run, cells: Cell[]): ShapedGlyph[] | undefined {
  const run = runs.find((each) => each.from <= from && to <= each.to)
  if (!run || (run.from === from && run.to === to)) return run?.glyphs
  const [start, end] = [cutBefore(from, run), cutBefore(to, run)]
  // HarfBuzz takes the script from the letters, so a piece without any might be shaped otherwise alone.
  const isSafe = start !== undefined && end !== undefined && cells.some(({ text }) => /\p{L}/u.test(text))
  return isSafe ? run.glyphs.slice(start, end) : undefined
}

/** An icon's middle is level with that of capital letters, which lies this many ems above the baseline. */
const ICON_MIDDLE = 0.36

/** A glyph of a span, in the ems of the whole text. */
function inSpan(glyph: ShapedGlyph, { scale = 1, icon }: SpanLook): ShapedGlyph {
  const { advance, x, y, bounds } = glyph
  if (icon) {
    const top = -ICON_MIDDLE * Math.max(1, scale) - scale / 2
    return { ...glyph, advance: scale, bounds: { left: 0, top, right: scale, bottom: top + scale } }
  }
  const scaled = bounds && {
    left: bounds.left * scale,
    top: bounds.top * scale,
    right: bounds.right * scale,
    bottom: bounds.bottom * scale,
  }
  return { ...glyph, advance: advance * scale, x: x * scale, y: y * scale, bounds: scaled }
}

function append(line: ShapedLine, glyphs: ShapedGlyph[], cells: Cell[], start: number): void {
  let last = line.glyphs.at(-1)?.cell
  for (let at = 0; at < glyphs.length; at++) {
    const { cluster } = glyphs[at]
    const cell = cells[cluster - start]
    const { id, advance, x, y, bounds } = cell.look ? inSpan(glyphs[at], cell.look) : glyphs[at]
    if (last && last !== cell && !(isCursive(cell) && isCursive(last))) line.gaps++
    if (last !== cell && cell.text === ' ') line.spaces++
    const { gaps, spaces, advance: from } = line
    const left = cell.padding && last !== cell ? cell.padding[cell.level % 2] : 0
    const right = cell.padding && glyphs[at + 1]?.cluster !== cluster ? cell.padding[1 - (cell.level % 2)] : 0
    line.advance += left + advance + right
    line.advances[cluster - start] += left + advance + right
    line.glyphs.push({ cell, id, x: from + left + x, y, bounds, from, to: line.advance, gaps, spaces })
    last = cell
  }
}

/**
 * Shapes cells as one line, left to right as it is seen. They are those of the paragraph's `runs` from `start` on, up to
 * `end`; any after that, such as an ellipsis, are the line's own.
 */
export function shapeLine(cells: Cell[], shaping: Shaping, runs: ShapedRun[], start: number, end: number): ShapedLine {
  const line: ShapedLine = { glyphs: [], advance: 0, gaps: 0, spaces: 0, advances: new Float64Array(cells.length) }
  for (const run of visualOrder(toRuns(cells, start))) {
    const own = cells.slice(run.from - start, run.to - start)
    append(line, (run.to <= end ? cutFrom(runs, run, own) : undefined) ?? shapeRun(own, run, shaping), cells, start)
  }
  return line
}
