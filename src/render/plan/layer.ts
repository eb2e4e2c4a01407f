import { excerpt, OverprintError } from '../../errors.ts'
import { boxAround, stretched } from '../../faces/boxes.ts'
import type { LayerOp, StackSource } from '../../ops/ops.ts'
import { isChart, NEIGHBOUR } from '../../ops/ops.ts'
import { type Box, type Point, type Size, scaledSize } from '../../pixels/raster.ts'
import { isOneOf } from '../../spelling.ts'
import { INKLESS, wholeView } from '../picture.ts'
import { facesIn } from './focus/faces.ts'
import { shift } from './geometry.ts'
import { addSteps, isFlat, markLayers, standIn } from './group.ts'
import { keepLegible } from './legibility.ts'
import { withLook } from './look.ts'
import { cornerFor, effectivePlacement, roomFor } from './placement.ts'
import { settle } from './settle.ts'
import type { Sheet } from './sheet.ts'
import { startLayer } from './sources.ts'
import type { Planner, PlanOps } from './stack/planner.ts'
import { planStack } from './stack/stack.ts'

/** What planning a layer again for one more face costs, however small it is. */
const COPY_WORK = { width: 400, height: 400 }

/** The room for the text itself of a layer that must stay on the picture. Undefined if it is resized afterwards. */
function boundsOf({ overflow, tiled, ops }: LayerOp, room: Size): Size | undefined {
  if (overflow !== 'contain' || tiled) return undefined
  let { width, height } = room
  for (const op of ops.toReversed()) {
    if (op.kind === 'resize') return undefined
    const border = op.kind === 'frame' && typeof op.border?.width === 'number' ? 2 * Math.round(op.border.width) : 0
    const isUpright = op.kind === 'rotate' && Math.abs(Math.round(Number(op.degrees) / 90)) % 2 === 1
    ;[width, height] = isUpright ? [height, width] : [width - border, height - border]
  }
  return { width, height }
}

function warnOfCutText({ reports }: Sheet, { width, height, context }: Sheet): void {
  for (const { kind, text = '', box } of reports)
    if (kind === 'text' && (box.x < 0 || box.y < 0 || box.x + box.width > width || box.y + box.height > height))
      context.warn(`The text "${excerpt(text, 30)}" hangs over the card's edge, and is cut off`)
}

/** Starts the layer. If it is empty itself, the first layer inside it that is not takes over. */
async function start(op: LayerOp, beneath: Sheet, room: Size, planner: Planner): Promise<Sheet | undefined> {
  if (op.spacing && !op.item) return startSpaced(op, beneath, room, planner)
  if (op.source.kind === 'stack') return planStack(op, beneath, room, planner)
  let sheet = await startLayer(settle(op.source, beneath), beneath, planner, boundsOf(op, room))
  let { ops } = op
  while (!sheet) {
    const next = ops.findIndex((inner) => inner.kind === 'layer')
    if (next < 0) return undefined
    sheet = await start(ops[next] as LayerOp, beneath, room, planner)
    ops = ops.slice(next + 1)
  }
  await planner.planOps(sheet, ops, beneath)
  if (op.legibleOn) await keepLegible(sheet, op.legibleOn)
  // An item gets its look once its stack has given it a size.
  return op.item ? sheet : withLook(sheet, op, planner)
}

/** Outside a stack, a layer with a margin or limits is laid out as the one item of a stack that does not show. */
async function startSpaced(op: LayerOp, beneath: Sheet, room: Size, planner: Planner): Promise<Sheet | undefined> {
  const source: StackSource = { kind: 'stack', direction: 'column', gap: [0, 0], align: 'start', justify: 'start' }
  const item: LayerOp = { ...op, blend: 'normal', item: { grow: 0 } }
  const stack = { ...op, source, ops: [item], spacing: undefined, look: undefined }
  const sheet = await planStack(stack, beneath, room, planner)
  sheet?.reports.shift()
  if (sheet?.reports[0]) sheet.reports[0].inStack = undefined
  return sheet?.reports[0] && sheet
}

/** Draws the layer once: centred on `face` if there is one, else by its gravity. Gives how far the picture has moved. */
async function drawLayer(sheet: Sheet, op: LayerOp, face: Box | undefined, planOps: PlanOps): Promise<Point> {
  const { context } = sheet
  const zoomed = op.zoom && { width: sheet.width / op.zoom, height: sheet.height / op.zoom }
  const measure = (op.onFaces?.relative && face) || zoomed
  const reference = measure ? standIn(measure, sheet) : sheet
  const zoom = (context.hasDensity ? 1 : (op.dpr ?? 1)) * (op.zoom ?? 1)
  const density = sheet.density * zoom
  const stated = { origin: op.origin, mirrored: op.mirrored, ...settle(op.placement, sheet) }
  const placement = effectivePlacement(stated, sheet)
  const offset = { x: shift(placement.x, reference.width), y: shift(placement.y, reference.height) }
  if (face) {
    placement.gravity = 'xy_center'
    placement.mirrored = undefined
  }
  const origin = face ? { x: face.x + face.width / 2, y: face.y + face.height / 2 } : { x: 0, y: 0 }
  // The x and y of a displacement map say how far it moves pixels, not where it lies.
  const reach = op.blend === 'displace' ? { x: offset.x * density, y: offset.y * density } : undefined
  const by = reach ? 0 : zoom
  const moved = { x: Math.round(origin.x + offset.x * by), y: Math.round(origin.y + offset.y * by) }
  const planner: Planner = { context, density, planOps, start: (inner, on) => start(inner, on, on, planner) }
  const room = roomFor(placement, moved, sheet)
  const layer = await start(op, reference, { width: room.width / zoom, height: room.height / zoom }, planner)
  sheet.vacancy = layer ? undefined : placement
  if (!layer) return { x: 0, y: 0 }
  layer.densify(density)

  const size = scaledSize(layer, zoom)
  const corner = op.tiled ? { x: 0, y: 0 } : cornerFor(placement, moved, size, sheet)
  const box = { x: corner.x, y: corner.y, ...size }

  const union = boxAround([wholeView(sheet).crop, box])
  const overflows = union.width > sheet.width || union.height > sheet.height
  if (overflows && op.overflow === 'refuse')
    throw new OverprintError(
      'text_overflow',
      `A ${size.width}x${size.height} layer at ${box.x},${box.y} leaves the ${sheet.width}x${sheet.height} picture`,
      {
        parameter: 'fl_text_disallow_overflow',
      },
    )
  if (overflows && op.overflow === 'grow' && !op.tiled && !INKLESS.includes(op.blend)) {
    sheet.extend(union, layer.background ?? (op.source.kind === 'text' ? op.source.background : undefined))
    box.x -= union.x
    box.y -= union.y
  }

  const picture = layer.seal()
  const [x, y] = [Math.round(box.x * sheet.density), Math.round(box.y * sheet.density)]
  const touchesAll = op.tiled || INKLESS.includes(op.blend)
  // Its place follows that of another layer, which may be a text; and a chart has new figures on each card.
  const floats = (op.overflow === 'contain' && isOneOf(NEIGHBOUR, placement.gravity)) || isChart(op) || undefined
  if (isFlat(layer) && op.blend === 'normal' && !op.under && !op.tiled) {
    if (floats) markLayers(layer, { floats })
    addSteps(sheet, layer, { x, y })
  } else {
    context.budget.checkNesting(picture)
    context.budget.spend(picture)
    sheet.push(
      { kind: 'composite', layer: picture, x, y, blend: op.blend, under: op.under, tiled: op.tiled, reach, floats },
      reach ? 4 : touchesAll ? 2 : 0,
    )
  }

  layer.become(size, (point) => ({ x: point.x * zoom + box.x, y: point.y * zoom + box.y }), zoom)
  if (overflows && op.overflow === 'contain' && !op.tiled) warnOfCutText(layer, sheet)
  const [own, ...inner] = layer.reports
  if (inner.length === 0 && !op.spacing) own.box = op.tiled ? { x: 0, y: 0, ...sheet.size } : { ...box }
  const { gravity, align, mirrored } = placement
  own.placement = { gravity, align, ...offset, scale: zoom, mirrored }
  own.origin = placement.origin
  sheet.reports.push(own, ...inner)
  sheet.previous = box
  return { x: box.x - corner.x, y: box.y - corner.y }
}

export async function planLayer(sheet: Sheet, op: LayerOp, planOps: PlanOps): Promise<void> {
  const { context } = sheet
  const { onFaces } = op
  const faces = onFaces ? await facesIn(sheet, 'sought') : []
  if (faces.length === 0) {
    if (!onFaces || onFaces.hasFallback) await drawLayer(sheet, op, undefined, planOps)
    else context.warn(`No face was found, so a layer placed by g_${onFaces.gravity} is not drawn`, 'no_face')
    return
  }
  // A layer that overflows grows the canvas, which moves the faces that are still to come.
  const grown = { x: 0, y: 0 }
  for (const { box } of onFaces?.gravity === 'face' ? faces.slice(0, 1) : faces) {
    context.budget.spend(COPY_WORK)
    const { x, y, ...size } = stretched(box, 1 / sheet.density)
    const moved = await drawLayer(sheet, op, { x: x + grown.x, y: y + grown.y, ...size }, planOps)
    grown.x += moved.x
    grown.y += moved.y
  }
}
