import { atScale } from '../../ops/fills.ts'
import type { Fill, Placement, Settled } from '../../ops/ops.ts'
import { locating, type OpOrigin } from '../../ops/origin.ts'
import type { View } from '../../pixels/platform.ts'
import { type Box, clip, type Point, type Size, scaledSize } from '../../pixels/raster.ts'
import { type Origin, type PaintStep, type Picture, withStep } from '../picture.ts'
import type { PlanContext, Surface } from './context.ts'
import { moveBox } from './homography.ts'
import { splitForView } from './rescale.ts'

/** What `/explain` says of a layer. */
export interface LayerReport {
  /** What the layer started from. */
  kind: 'image' | 'text' | 'shape' | 'qr' | 'stack' | 'icon' | 'chart'
  /** In pixels of the output. */
  box: Box
  /** The id or URL of an image layer, or the name of an icon. */
  source?: string
  /** The content of a text layer or a QR code. */
  text?: string
  /** The lines of a text layer, as they were broken. */
  lines?: string[]
  /** The family or file that was used. */
  font?: string
  /** The text size that was used, which fitting may have lowered. */
  size?: number
  /** In a stack: the text ends in an ellipsis. */
  shortened?: true
  /** For a stack: how many list entries did not fit, if any. */
  dropped?: number
  /** The step of a card, or the component of a URL, that it comes from. */
  origin?: OpOrigin
  /** A stack placed it, so of its `placement` only the `scale` holds. */
  inStack?: true
  /** How it was placed; `scale` is the output pixels that one unit of `x` moves it. */
  placement: Pick<StatedPlacement, 'gravity' | 'align' | 'mirrored'> & {
    x: number
    y: number
    scale: number
  }
}

export type StatedPlacement = Settled<Placement> & { origin?: OpOrigin; mirrored?: true }

/** What is known of a layer before it is placed. */
export type Description = Omit<LayerReport, 'box' | 'placement'>

export function isUncropped({ scaled, crop }: View): boolean {
  return crop.width === scaled.width && crop.height === scaled.height
}

/**
 * A picture while it is planned. Ops speak of `width` and `height`, which do not depend on `dpr_`;
 * the picture has `density` pixels for each of those units.
 */
export class Sheet implements Size, Surface {
  readonly context: PlanContext
  picture: Picture
  width: number
  height: number
  density: number
  /** The density that `dpr_` asks for. */
  readonly wanted: number
  /** The density to reach before anything is drawn on the picture. */
  due: number
  readonly original: Size
  reports: LayerReport[] = []
  /** The box of the latest layer. */
  previous?: Box
  /** The place of a layer that had nothing to draw, for the next one to take. */
  vacancy?: StatedPlacement
  /** The latest `b_`, which later padding takes if it names none, and which shows where a format has no alpha. */
  background?: Fill
  /** Draws a vector origin afresh at another density. */
  redraw?: (density: number) => Origin
  /** Its layers may be drawn straight onto the picture beneath, and are not cut off at its edges then. */
  isGroup = false
  /** Its size before it was turned, if it was. */
  unturned?: Size
  /** `fc`, which is counted before each op that reads it. */
  faceCount = 0
  /** The step of a card that last resized it, and so is at fault if it is too large. */
  sizedBy?: OpOrigin

  constructor(origin: Origin, size: Size, { context, density }: Surface, wanted = density, due = wanted) {
    this.context = context
    this.picture = { origin, steps: [], width: origin.width, height: origin.height }
    this.original = { width: size.width, height: size.height }
    this.width = size.width
    this.height = size.height
    this.density = density
    this.wanted = wanted
    this.due = due
  }

  get size(): Size {
    return { width: this.width, height: this.height }
  }

  /** Reports the whole of the sheet as a layer, ahead of those on it. */
  describe(report: Description, origin?: OpOrigin): Sheet {
    const placement = { gravity: 'center', x: 0, y: 0, scale: 1 } as const
    this.reports.unshift(Object.assign({}, report, { box: { x: 0, y: 0, ...this.size }, placement, origin }))
    return this
  }

  /** The picture as it stands. Until now a resize could be folded into the origin, so only now is that checked. */
  seal(): Picture {
    if (this.picture.steps.length === 0) {
      locating(this.sizedBy, () => this.context.budget.checkCanvas(this.picture))
      this.context.budget.spend(this.picture)
    }
    return this.picture
  }

  /** Adds a step, each of whose pixels costs `weight` times as much as a copy. */
  push(step: PaintStep, weight = 1): void {
    const { budget } = this.context
    const scaled = step.kind === 'background' ? { ...step, fill: atScale(step.fill, this.density) } : step
    this.picture = withStep(this.seal(), scaled)
    budget.checkCanvas(this.picture)
    budget.spend(this.picture, weight)
    if (step.kind === 'background') budget.spendOnFill(step.fill, this.picture)
  }

  /** Takes a new size, and moves the boxes of the layers drawn so far along with the picture. */
  become({ width, height }: Size, move: (point: Point) => Point, scale = 1): void {
    this.width = width
    this.height = height
    for (const { box, placement } of this.reports) {
      moveBox(box, move)
      placement.scale *= scale
    }
    if (this.previous) moveBox(this.previous, move)
  }

  /** Plans a view in pixels, by the decoder or the vector origin where it can be. */
  #view(view: View): void {
    const { origin, steps } = this.picture
    const { scaled, crop } = view
    const scales = scaled.width !== this.picture.width || scaled.height !== this.picture.height
    if (!scales && isUncropped(view)) return
    // A group's layers may overhang it, and only resampling it whole cuts them off.
    const card = this.isGroup ? undefined : splitForView(this.picture, view)
    if (card) {
      this.picture = card.backdrop
      this.#view(view)
      for (const step of card.layers) {
        this.context.budget.checkCanvas(step.layer)
        this.context.budget.spend(step.layer, 2)
        if (step.layer.origin.kind === 'text') this.context.budget.spendOnGlyphs(step.layer.origin)
        this.push(step, 0)
      }
      return
    }
    const size = { width: crop.width, height: crop.height }
    const replace = (next: Origin): void => {
      this.picture = { origin: next, steps: [], width: next.width, height: next.height }
    }
    if (steps.length === 0 && origin.kind === 'blank') replace({ kind: 'blank', ...size })
    else if (steps.length === 0 && origin.kind === 'image' && isUncropped(origin.view))
      replace({ ...origin, view, ...size })
    else if (!scales) this.push({ kind: 'reframe', window: crop })
    else {
      const [across, down] = [scaled.width / this.original.width, scaled.height / this.original.height]
      const isEven = Math.abs(across / down - 1) < 0.2 && isUncropped(view)
      if (steps.length === 0 && this.redraw && isEven) replace(this.redraw(across))
      if (this.picture.width === size.width && this.picture.height === size.height && isUncropped(view)) return
      this.context.budget.spend(this.picture)
      this.push({ kind: 'resample', view }, 2)
    }
  }

  /** Scales the picture to `scaled` pixels and shows `window` of the result, which may reach beyond it. */
  resizePixels(scaled: Size, window: Box, density: number, size: Size): void {
    const [kx, ky] = [scaled.width / this.picture.width, scaled.height / this.picture.height].map(
      (factor) => (factor * this.density) / density,
    )
    const crop = clip(window, scaled)
    this.#view({ scaled, crop })
    if (window.width !== crop.width || window.height !== crop.height)
      this.push({ kind: 'reframe', window: { ...window, x: window.x - crop.x, y: window.y - crop.y } })
    this.density = density
    this.become(size, ({ x, y }) => ({ x: x * kx - window.x / density, y: y * ky - window.y / density }), kx)
  }

  /** The same in the units that ops speak of. */
  resize(scaled: Size, window: Box, density = this.density): void {
    const keepsScale = density === this.density && scaled.width === this.width && scaled.height === this.height
    const full = keepsScale ? { width: this.picture.width, height: this.picture.height } : scaledSize(scaled, density)
    const output = scaledSize(window, density)
    // Rounding must not open a gap at an edge that has none.
    const axis = (at: number, side: keyof Size): number => {
      const isInside = at >= 0 && at + window[side] <= scaled[side]
      return isInside
        ? Math.max(0, Math.min(Math.round(at * density), full[side] - output[side]))
        : Math.round(at * density)
    }
    this.resizePixels(full, { x: axis(window.x, 'width'), y: axis(window.y, 'height'), ...output }, density, window)
  }

  reframe(window: Box): void {
    this.resize(this.size, window)
  }

  pad(top: number, right = top, bottom = top, left = right): void {
    this.reframe({ x: -left, y: -top, width: left + this.width + right, height: top + this.height + bottom })
  }

  scaleTo(size: Size, density: number): void {
    this.resize(size, { x: 0, y: 0, ...size }, density)
  }

  /** Grows the canvas to a window that holds all of it. What is added has the fill, or is clear. */
  extend(window: Box, fill: Fill | undefined): void {
    const before = this.picture
    this.reframe(window)
    const last = this.picture.steps.at(-1)
    if (!fill || this.picture === before || last?.kind !== 'reframe') return
    this.context.budget.spendOnFill(fill, this.picture)
    this.picture = {
      ...this.picture,
      steps: this.picture.steps.with(-1, { ...last, fill: atScale(fill, this.density) }),
    }
  }

  densify(density = this.due): void {
    if (density !== this.density) this.scaleTo(this.size, density)
  }

  /** A copy to try steps on. */
  fork(): Sheet {
    const copy = new Sheet(this.picture.origin, this, this, this.wanted, this.due)
    copy.picture = this.picture
    return copy
  }
}
