import { CUTTING } from '../../ops/build/actions.ts'
import { COMPASS, type Compass, type Length, type ResizeOp, type Settled } from '../../ops/ops.ts'
import { type Box, clamp, clip, type Point, type Size, scaledSize, whole } from '../../pixels/raster.ts'
import { isOneOf } from '../../spelling.ts'

/** A size in pixels. An expression that gives less than one pixel means a multiple. */
export function extent(length: Settled<Length> | undefined, reference: number): number | undefined {
  if (length === undefined) return undefined
  return whole(typeof length === 'object' ? length.times * reference : length < 1 ? length * reference : length)
}

export function shift(length: Settled<Length> | undefined, reference: number): number {
  return Math.round(typeof length === 'object' ? length.times * reference : (length ?? 0))
}

/** The top-left corner of `inner` when placed in `outer`. Offsets point inwards from the gravity's edges. */
export function anchor(gravity: Compass | 'xy_center', outer: Size, inner: Size, { x, y }: Point): Point {
  if (gravity === 'xy_center') return { x: x - Math.floor(inner.width / 2), y: y - Math.floor(inner.height / 2) }
  const along = (spare: number, offset: number, near: string, far: string): number =>
    gravity.includes(near) ? offset : gravity.includes(far) ? spare - offset : Math.floor(spare / 2) + offset
  return {
    x: along(outer.width - inner.width, x, 'west', 'east'),
    y: along(outer.height - inner.height, y, 'north', 'south'),
  }
}

type Resize = Settled<ResizeOp>

/** `fill_pad` pads rather than cut away more than this share of a side. */
const MOST_CUT = 0.5

/** The box that was asked for, with a missing side worked out. Multiples refer to `reference`. */
export function requestedBox(op: Resize, current: Size, reference: Size): Size {
  const [width, height] = [extent(op.width, reference.width), extent(op.height, reference.height)]
  const own = current.width / current.height
  const ratio = op.ratio ?? own
  const keepsOther = op.stretch && !op.ratio
  if (width) return { width, height: height ?? (keepsOther ? current.height : whole(width / ratio)) }
  if (height) return { width: keepsOther ? current.width : whole(height * ratio), height }
  if (!op.ratio) return { width: whole(current.width / (op.zoom ?? 1)), height: whole(current.height / (op.zoom ?? 1)) }
  // With a ratio alone, a crop takes the largest box inside the picture and a pad the smallest round it.
  const keepsWidth = CUTTING.includes(op.mode) ? ratio > own : op.mode.endsWith('pad') ? ratio < own : ratio > 1
  return keepsWidth
    ? { width: current.width, height: whole(current.width / ratio) }
    : { width: whole(current.height * ratio), height: current.height }
}

/** The size that the picture is scaled to, and the size of what comes out. */
export function resizeSizes(op: Resize, current: Size, box: Size): { scaled: Size; output: Size } {
  const factors = [box.width / current.width, box.height / current.height]
  // When one side follows from the other, its rounding must not decide the factor.
  const given =
    op.ratio || op.stretch
      ? factors
      : op.width && !op.height
        ? [factors[0]]
        : op.height && !op.width
          ? [factors[1]]
          : factors
  const [fit, cover] = [Math.min(...given), Math.max(...given)]
  const by = (factor: number): Size => scaledSize(current, factor)
  const each = (pick: (a: number, b: number) => number, size: Size): Size => ({
    width: pick(size.width, box.width),
    height: pick(size.height, box.height),
  })
  const alone = (scaled: Size): { scaled: Size; output: Size } => ({ scaled, output: scaled })

  switch (op.mode) {
    case 'scale':
      return alone(box)
    case 'fit':
      return alone(by(fit))
    case 'limit':
      return alone(by(Math.min(1, fit)))
    case 'mfit':
      return alone(by(Math.max(1, fit)))
    case 'fill':
      return { scaled: by(cover), output: box }
    case 'thumb':
    case 'auto':
      return { scaled: by(cover * Math.max(1, op.zoom ?? 1)), output: box }
    case 'fill_pad':
    case 'auto_pad':
      return { scaled: by(Math.min(cover, fit / (1 - MOST_CUT))), output: box }
    case 'lfill':
      return { scaled: by(Math.min(1, cover)), output: each(Math.min, by(Math.min(1, cover))) }
    case 'pad':
      return { scaled: by(fit), output: box }
    case 'lpad':
      return { scaled: by(Math.min(1, fit)), output: box }
    case 'mpad':
      return { scaled: current, output: each(Math.max, current) }
    case 'crop':
      return { scaled: current, output: each(Math.min, current) }
  }
}

/** Where the output lies on the scaled picture. `focus` is the point of interest, in fractions, for `auto`. */
export function resizeWindow(op: Resize, current: Size, scaled: Size, output: Size, focus?: Point): Box {
  const offset = { x: shift(op.x, current.width), y: shift(op.y, current.height) }
  const gravity =
    op.gravity ?? (op.mode === 'crop' && (op.x !== undefined || op.y !== undefined) ? 'north_west' : 'center')
  const pads = output.width >= scaled.width && output.height >= scaled.height
  let corner: Point
  if (!isOneOf(COMPASS, gravity)) {
    const { x, y } = focus ?? { x: offset.x / current.width, y: offset.y / current.height }
    corner = anchor('xy_center', scaled, output, { x: Math.round(x * scaled.width), y: Math.round(y * scaled.height) })
    if (output.width > scaled.width) corner.x = -Math.floor((output.width - scaled.width) / 2)
    if (output.height > scaled.height) corner.y = -Math.floor((output.height - scaled.height) / 2)
  } else if (pads && op.mode !== 'crop') {
    const { x, y } = anchor(gravity, output, scaled, offset)
    corner = { x: 0 - x, y: 0 - y }
  } else {
    corner = anchor(gravity, scaled, output, offset)
    if (op.mode === 'crop') return clip({ ...corner, ...output }, scaled)
  }
  const within = (at: number, spare: number): number => clamp(at, Math.min(0, spare), Math.max(0, spare))
  return {
    x: within(corner.x, scaled.width - output.width),
    y: within(corner.y, scaled.height - output.height),
    ...output,
  }
}
