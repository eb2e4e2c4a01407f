import { excerpt } from '../../errors.ts'
import { formatNumber } from '../../ops/formula.ts'
import type { Settled, Span, TextSource } from '../../ops/ops.ts'
import { type Size, whole } from '../../pixels/raster.ts'
import type { TextBox } from '../../text/layout/fit.ts'
import { type Fonts, layOut, type TextBlock } from '../../text/layout/layout.ts'
import type { Origin } from '../picture.ts'
import type { PlanContext, Surface } from './context.ts'
import { planFrame } from './frame.ts'
import { extent } from './geometry.ts'
import { addSheet, groupSheet, markLayers } from './group.ts'
import { iconSheet } from './icon.ts'
import type { Description, Sheet } from './sheet.ts'
import { boxSheet, vectorSheet } from './vector-sheet.ts'

type Text = Settled<TextSource>

export function spansOf({ spans }: Text, { budget }: PlanContext): Settled<Span>[] {
  for (const { text } of spans) budget.beforeShaping(String(text))
  return spans.map((span) => ({ ...span, text: typeof span.text === 'number' ? formatNumber(span.text) : span.text }))
}

export function fontsFor(context: PlanContext): Fonts {
  return { library: context.fonts, file: (id) => context.asset({ kind: 'font', id }) }
}

/** The glyphs, with their spans' backgrounds beneath them and their icons among them. */
export async function textSheet(block: TextBlock, { style, fill, stroke }: Text, surface: Surface): Promise<Sheet> {
  const draw = (pixels: Size, scale: number): Origin => {
    const origin = { kind: 'text', block, scale, fill, stroke, aliased: style.aliased, ...pixels } as const
    surface.context.budget.spendOnGlyphs(origin)
    return origin
  }
  const glyphs = vectorSheet(block, surface, draw)
  if (block.highlights.length + block.icons.length === 0) return glyphs
  const group = groupSheet(block, surface)
  for (const { look, x, y, width, height } of block.highlights) {
    if (!look?.highlight?.fill) continue
    const left = Math.round(x)
    const box = boxSheet({ width: whole(x + width - left), height }, look.highlight.fill, surface)
    planFrame(box, { kind: 'frame', radius: [look.highlight.radius * block.size] })
    addSheet(group, box, { x: left, y })
  }
  for (const { look, x, y, width } of block.icons) {
    if (!look?.icon) continue
    const square = { width: whole(width), height: whole(width) }
    const icon = await iconSheet(look.icon, look.color ?? fill, square, surface)
    addSheet(group, icon, { x: x + (square.width - icon.width) / 2, y: y + (square.height - icon.height) / 2 })
  }
  // Where these lie depends on the words.
  markLayers(group, { floats: true })
  addSheet(group, glyphs)
  return group
}

export function textReport({ text, lines, font, size }: TextBlock): Description {
  return { kind: 'text', text, lines, font, size }
}

export function warnOfLostLines(text: string, context: PlanContext): void {
  context.warn(`The text "${excerpt(text, 30)}" is too long for its room, and ends in an ellipsis`)
}

/** Text that would leave its bounds wraps at them, unless it has a width, and then loses lines. */
async function layOutWithin(
  source: Text,
  box: TextBox,
  bounds: Size | undefined,
  context: PlanContext,
): Promise<TextBlock> {
  const spans = spansOf(source, context)
  function layOutIn(changes: Partial<TextBox>): Promise<TextBlock> {
    for (const { text } of spans) context.budget.spendOnLayout(String(text))
    return layOut(spans, { ...box, ...changes }, fontsFor(context), context.warn)
  }
  const free = await layOutIn({})
  if (!bounds || (free.width <= bounds.width && free.height <= bounds.height)) return free
  const { style } = box
  // Where not even a letter has room, the text was placed off the card, and is only cut.
  const width = Number.isFinite(box.width) || bounds.width < style.size ? box.width : Math.floor(bounds.width)
  let block = await layOutIn({ width, height: Math.min(box.height, whole(bounds.height)) })
  // One line that is too tall keeps its size.
  if (block.size < free.size && !box.fit) block = await layOutIn({ width, style: { ...style, maxLines: 1 } })
  const isCutByRoom = bounds.height < box.height && block.lines.length < (style.maxLines ?? Infinity)
  if (block.isShortened && isCutByRoom) warnOfLostLines(block.text, context)
  return block
}

/** Text outside a stack, which is cut to its ink unless it has a background or padding. `bounds` include the padding. */
export async function startText(
  source: Text,
  beneath: Size,
  surface: Surface,
  bounds?: Size,
): Promise<Sheet | undefined> {
  const { style, stroke, background, padding } = source
  const [top, right, bottom, left] = (padding ?? [0, 0, 0, 0]).map(Math.round)
  const room = (length: Text['width'], reference: number, padded: number): number =>
    length === undefined
      ? Infinity
      : whole((typeof length === 'number' ? length : (extent(length, reference) ?? 0)) - padded)
  const box = {
    style,
    width: room(source.width, beneath.width, left + right),
    height: room(source.height, beneath.height, top + bottom),
    fit: Boolean(source.fit),
    margin: (stroke?.width ?? 0) / 2,
    untrimmed: Boolean(source.untrimmed || background || padding),
    isPadded: padding !== undefined,
  }
  const inner = bounds && { width: bounds.width - left - right, height: bounds.height - top - bottom }
  const block = await layOutWithin(source, box, inner, surface.context)
  // Spaces alone are drawn only as a background box.
  if (block.width === 0 || (block.glyphs.length + block.rules.length + block.icons.length === 0 && !background))
    return undefined
  if (block.size < (source.fit ? Math.min(style.size, style.minSize ?? 1) : style.size))
    surface.context.warn(`The text is drawn at size ${block.size}: its box is smaller than one line or one character`)

  const sheet = await textSheet(block, source, surface)
  if (padding) sheet.pad(top, right, bottom, left)
  if (background) sheet.push({ kind: 'background', fill: background })
  return sheet.describe(textReport(block))
}
