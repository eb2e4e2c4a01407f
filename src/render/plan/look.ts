// Shadows and blurs take no room. They become layers of a group that has the size of the layer itself, and overhang it.

import { boxAround } from '../../faces/boxes.ts'
import { BLACK, channels } from '../../ops/color.ts'
import type { Color, LayerOp, Look, Shadow } from '../../ops/ops.ts'
import { type Size, whole } from '../../pixels/raster.ts'
import { reachOf } from '../effects/gaussian.ts'
import { reductionFor } from '../paint/blur.ts'
import type { CompositeStep } from '../picture.ts'
import type { Surface } from './context.ts'
import { recolor } from './effect.ts'
import { borderWidth, planFrame } from './frame.ts'
import { addSheet, boxOf, cutTo, groupSheet, layersOf, replaceLayers } from './group.ts'
import { settle } from './settle.ts'
import type { Sheet } from './sheet.ts'
import { boxSheet } from './vector-sheet.ts'
import { planRotate } from './warp.ts'

const blurWeight = (sigma: number): number => 2 + 5 / reductionFor(sigma) ** 2

/** A layer's box as CSS has it: upright, and with its border. */
interface Outline extends Size {
  radius: number[] | 'max'
  degrees: number
  percent: number
}

/** `upright` is the size of a box whose turning has not changed that of its sheet. */
function outlineOf({ source, ops }: LayerOp, sheet: Sheet, upright: Size | undefined): Outline {
  const settled = ops.flatMap((op) =>
    op.kind === 'frame' || op.kind === 'rotate' || op.kind === 'opacity' ? settle(op, sheet) : [],
  )
  const frame = settled.findLast((op) => op.kind === 'frame')
  let [degrees, percent] = [0, 100]
  for (const op of settled) {
    // A frame that follows a turn goes round the turned picture.
    if (op.kind === 'opacity') percent *= op.percent / 100
    else degrees = op.kind === 'rotate' ? degrees + op.degrees : 0
  }
  const { width, height } = upright ?? ((degrees && sheet.unturned) || sheet)
  const [cos, sin] = [Math.cos, Math.sin].map((of) => Math.abs(of((degrees * Math.PI) / 180)))
  const factor = upright ? 1 : sheet.width / (width * cos + height * sin)
  const inner = source.kind === 'shape' && source.shape === 'ellipse' ? 'max' : (frame?.radius ?? [0])
  const radius = inner === 'max' ? inner : inner.map((each) => each && each + borderWidth(frame))
  return { width: whole(width * factor), height: whole(height * factor), radius, degrees, percent }
}

/** Others cast the shadow of their ink. */
function isBox({ source, ops }: LayerOp): boolean {
  if (source.kind === 'text') return source.background !== undefined || ops.some(({ kind }) => kind === 'frame')
  return source.kind === 'shape' ? !source.path && !source.chart : source.kind !== 'icon'
}

function blur(sheet: Sheet, sigma: number): void {
  if (sigma > 0) sheet.push({ kind: 'blur', sigma: sigma * sheet.density }, blurWeight(sigma * sheet.density))
}

/**
 * A shadow without the clear pixels that its offset leaves on the left and at the top, or if negative on the other
 * sides. Text that reached into those would keep it out of the backdrop.
 */
function trimmed(step: CompositeStep, across: number, down: number): CompositeStep {
  const [width, height] = [step.layer.width - Math.abs(across), step.layer.height - Math.abs(down)]
  if ((across === 0 && down === 0) || width < 1 || height < 1) return step
  return cutTo(step, { x: Math.max(0, across), y: Math.max(0, down), width, height })
}

/** Draws the shadows and the blurs of one layer. */
class Dresser {
  readonly #outline: Outline
  readonly #group: Sheet

  constructor(outline: Outline, group: Sheet) {
    this.#outline = outline
    this.#group = group
  }

  /** The outline, grown by `spread` on each side. Undefined if nothing is left of it. */
  #box(color: Color, spread = 0): Sheet | undefined {
    const { width, height, radius } = this.#outline
    const size = { width: width + 2 * spread, height: height + 2 * spread }
    if (size.width < 1 || size.height < 1) return undefined
    const box = boxSheet(size, color, this.#group)
    planFrame(box, {
      kind: 'frame',
      radius: radius === 'max' ? radius : radius.map((each) => each && Math.max(0, each + spread)),
    })
    return box
  }

  #punch(sheet: Sheet, hole: Sheet | undefined, x: number, y: number): void {
    const [left, top] = [Math.round(x * sheet.density), Math.round(y * sheet.density)]
    if (hole) sheet.push({ kind: 'composite', layer: hole.seal(), x: left, y: top, blend: 'cut_out' }, 2)
  }

  /** Turns and fades a sheet as the layer is, and lays its middle on the layer's. */
  #centred(sheet: Sheet): CompositeStep {
    const { degrees, percent } = this.#outline
    planRotate(sheet, degrees)
    if (percent < 100) sheet.push({ kind: 'opacity', percent })
    const [layer, { width, height }] = [sheet.seal(), this.#group.picture]
    this.#group.context.budget.spend(layer)
    return {
      kind: 'composite',
      layer,
      x: (width - layer.width) >> 1,
      y: (height - layer.height) >> 1,
      blend: 'normal',
      spills: true,
    }
  }

  /** As in CSS, none of it lies beneath the box, which may be translucent. */
  outerShadow({ x, y, blur: radius, spread, color }: Shadow): CompositeStep[] {
    const { width, height } = this.#outline
    const shadow = this.#box(color, spread)
    if (!shadow) return []
    const [across, down] = [x, y].map((offset) => Math.max(0, reachOf(radius / 2) + spread + Math.abs(offset)))
    shadow.reframe({
      x: spread - x - across,
      y: spread - y - down,
      width: width + 2 * across,
      height: height + 2 * down,
    })
    blur(shadow, radius / 2)
    this.#punch(shadow, this.#box(BLACK), across, down)
    const step = this.#centred(shadow)
    const { density } = this.#group
    return [this.#outline.degrees ? step : trimmed(step, Math.trunc(2 * x * density), Math.trunc(2 * y * density))]
  }

  insetShadow({ x, y, blur: radius, spread, color }: Shadow): CompositeStep {
    const { width, height } = this.#outline
    const reach = reachOf(radius / 2)
    const shadow = boxSheet({ width: width + 2 * reach, height: height + 2 * reach }, color, this.#group)
    this.#punch(shadow, this.#box(BLACK, -spread), reach + x + spread, reach + y + spread)
    blur(shadow, radius / 2)
    shadow.reframe({ x: reach, y: reach, width, height })
    planFrame(shadow, { kind: 'frame', radius: this.#outline.radius })
    return this.#centred(shadow)
  }

  frost(sigma: number): CompositeStep {
    const step = this.#centred(this.#box(BLACK) as Sheet)
    const frost = sigma * this.#group.density
    this.#group.context.budget.spend(step.layer, 1 + blurWeight(frost))
    return { ...step, frost }
  }

  /** These layers as one blurred picture, with room for the blur. With a colour, only their shape is kept. */
  blurred(layers: CompositeStep[], sigma: number, color?: Color): CompositeStep {
    const pixels = sigma * this.#group.density
    const reach = reachOf(pixels)
    const around = boxAround(layers.map(boxOf))
    const [x, y] = [around.x - reach, around.y - reach]
    const [width, height] = [around.width + 2 * reach, around.height + 2 * reach]
    const sheet = boxSheet({ width, height }, '#00000000', { context: this.#group.context, density: 1 })
    for (const step of layers) sheet.push({ ...step, x: step.x - x, y: step.y - y })
    if (color) recolor(sheet, color)
    blur(sheet, pixels)
    if (color) sheet.push({ kind: 'opacity', percent: channels(color)[3] / 2.55 })
    return { kind: 'composite', layer: sheet.seal(), x, y, blend: 'normal', spills: true }
  }

  inkShadow(layers: CompositeStep[], { x, y, blur: radius, color }: Shadow): CompositeStep {
    const { density } = this.#group
    const step = this.blurred(layers, radius / 2, color)
    return { ...step, x: step.x + Math.round(x * density), y: step.y + Math.round(y * density) }
  }
}

/** The shadows from the lowest up, on whole pixels. */
function shadowsOf({ shadow = [] }: Look): Shadow[] {
  return shadow
    .map((each) => ({ ...each, x: Math.round(each.x), y: Math.round(each.y), spread: Math.round(each.spread) }))
    .reverse()
}

/** A finished layer with its shadows and blurs. */
export function withLook(sheet: Sheet, op: LayerOp, surface: Surface, upright?: Size): Sheet {
  if (!op.look) return sheet
  const { blur: sigma, backdropBlur } = op.look
  const group = groupSheet(sheet.size, surface)
  const dresser = new Dresser(outlineOf(op, sheet, upright), group)
  addSheet(group, sheet)
  const own = layersOf(group)
  const [outer, inset] = [undefined, true].map((kind) =>
    shadowsOf(op.look as Look).filter((each) => each.inset === kind),
  )
  const layers = isBox(op)
    ? [...outer.flatMap((each) => dresser.outerShadow(each)), ...own, ...inset.map((each) => dresser.insetShadow(each))]
    : [...(own.length > 0 ? outer : []).map((each) => dresser.inkShadow(own, each)), ...own]
  const drawn = sigma && layers.length > 0 ? [dresser.blurred(layers, sigma)] : layers
  replaceLayers(group, backdropBlur ? [dresser.frost(backdropBlur), ...drawn] : drawn)
  return group
}
