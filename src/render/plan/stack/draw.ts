import { rounded } from '../../../faces/boxes.ts'
import { isChart, type TextStyle } from '../../../ops/ops.ts'
import type { Point, Size } from '../../../pixels/raster.ts'
import { alignment } from '../../../text/layout/place.ts'
import { addSheet, groupSheet, keepInside, markLayers } from '../group.ts'
import { withLook } from '../look.ts'
import type { Sheet } from '../sheet.ts'
import { textReport, textSheet, warnOfLostLines } from '../text.ts'
import { decorate, drawBox } from './box.ts'
import type { Item, StackItem, TextItem } from './items.ts'
import type { Laid } from './laid.ts'
import type { PictureItem } from './picture-item.ts'
import type { Planner } from './planner.ts'
import { widthOf } from './text-measure.ts'

export interface Drawing extends Planner {
  /** The items whose boxes depend on no text. */
  fixed: Set<Item>
}

/** Lines that state no alignment follow their stack's. */
function inheritedAlignment({ source, op }: StackItem): TextStyle['align'] {
  const align = source.direction === 'column' ? source.align : 'start'
  if (align === 'center') return align
  if (align === 'end') return op.mirrored ? 'left' : 'right'
  return op.mirrored ? 'right' : undefined
}

async function drawText(
  item: TextItem,
  text: NonNullable<Laid['text']>,
  box: Size,
  parent: StackItem,
  drawing: Drawing,
): Promise<Sheet> {
  const { context } = drawing
  const { typesetter, source, inset } = item
  const { size } = text
  const set = text.lines()
  const { isShortened } = set
  if (size < source.style.size && !source.fit)
    context.warn(`The text is drawn at size ${size}: its room is smaller than one line or one character`)
  if (isShortened && set.lines.length < (source.style.maxLines ?? Infinity)) warnOfLostLines(typesetter.text, context)
  const width = Math.max(widthOf(set), box.width - inset.width)
  const balanced = typesetter.balance(size, width, set)
  const { lines } = balanced
  const style = Object.assign({}, source.style, { align: source.style.align ?? inheritedAlignment(parent) })
  const placed = typesetter.place(size, lines, {
    style,
    width,
    margin: (source.stroke?.width ?? 0) / 2,
    untrimmed: false,
  })
  const block = {
    size,
    isShortened,
    lines: lines.map(({ text }) => text),
    text: typesetter.text,
    font: typesetter.font,
    ...placed,
  }

  const isJustified = style.align === 'justify' && lines.length > 1
  const spare = isJustified ? 0 : width - widthOf(balanced)
  const x = Math.round(inset.left + spare * alignment(style, typesetter.rtl) - placed.corner.x)
  const contents = groupSheet(box, drawing)
  const y = Math.round(inset.top - placed.corner.y)
  if (placed.width > 0) addSheet(contents, await textSheet(block, source, drawing), { x, y })
  // Tight lines leave accents and tails outside their boxes, as in CSS.
  if (style.lineHeight || block.highlights.length > 0) markLayers(contents, { spills: true })
  return drawBox(item, contents, Object.assign(textReport(block), { shortened: isShortened || undefined }), drawing)
}

async function drawPicture(item: PictureItem, box: Size, drawing: Drawing): Promise<Sheet> {
  const sheet = await item.draw(box)
  const [own, ...inner] = sheet.reports
  if (inner.length === 0) own.box = { x: 0, y: 0, ...sheet.size }
  own.origin = item.op.origin
  const shaded = item.shadows.length > 0 ? await decorate(sheet, item.shadows, sheet.size, drawing) : sheet
  return withLook(shaded, item.op, drawing)
}

/** `origin` is where the stack lies in the outermost one, before rounding. Gives a sheet of the stack's own size. */
export async function drawStack(laid: Laid, origin: Point, drawing: Drawing): Promise<Sheet> {
  const { context } = drawing
  const stack = laid.item as StackItem
  // Edges are rounded where they lie in the outermost stack, so that errors do not add up from level to level.
  const own = rounded({ width: laid.width, height: laid.height, ...origin })
  const contents = groupSheet(own, drawing)
  async function drawOverlays(areUnder: boolean): Promise<void> {
    for (const op of stack.overlays)
      if (Boolean(op.under) === areUnder)
        await drawing.planOps(contents, [{ ...op, under: undefined, overflow: 'clip' }], contents)
  }

  if (laid.dropped) context.warn(`A list has no room for ${laid.dropped} of its entries, which are left out`)
  await drawOverlays(true)
  for (const child of laid.children?.() ?? []) {
    const { item } = child
    const corner = { x: origin.x + child.x, y: origin.y + child.y }
    const box = rounded({ width: child.width, height: child.height, ...corner })
    const isSpacer = item.op.source.kind === 'empty' && item.op.ops.every(({ kind }) => kind !== 'layer')
    if (box.width < 1 || box.height < 1 || isSpacer) continue
    let sheet: Sheet
    if (item.kind === 'stack') sheet = await drawStack(child, corner, drawing)
    else if (item.kind === 'picture') sheet = await drawPicture(item, box, drawing)
    else sheet = await drawText(item, child.text as NonNullable<Laid['text']>, box, stack, drawing)

    sheet.reports[0].inStack = true
    // Its own resize has scaled its pixels, and not the units in which the card gives its size.
    sheet.reports[0].placement.scale = 1
    const before = contents.picture.steps.length
    const x = box.x - own.x + (stack.op.mirrored ? box.width - sheet.width : 0)
    addSheet(contents, sheet, { x, y: box.y - own.y }, item.op.blend)
    if (!drawing.fixed.has(item) || isChart(item.op)) markLayers(contents, { floats: true }, before)
    if (item.spacing?.overhangs) markLayers(contents, { spills: true }, before)
  }
  await drawOverlays(false)

  const { stated, source } = stack
  if (stated.width || stated.height || source.clips) keepInside(contents, source.clips === true)
  return drawBox(stack, contents, { kind: 'stack', dropped: laid.dropped || undefined }, drawing)
}
