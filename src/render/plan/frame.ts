import { atScale } from '../../ops/fills.ts'
import type { Fill, FrameOp, Op, Settled } from '../../ops/ops.ts'
import { type Size, scaledSize } from '../../pixels/raster.ts'
import type { Radii } from '../picture.ts'
import { settle } from './settle.ts'
import type { Sheet } from './sheet.ts'

export function cornerRadii(radius: Settled<FrameOp>['radius'] = [0], { width, height }: Size, density: number): Radii {
  if (radius === 'max') return [0, 1, 2, 3].map(() => [width / 2, height / 2])
  const [a, b = a, c = a, d = b] = radius.map((value) => value * density)
  // As in CSS, radii that do not fit shrink together.
  const fit = Math.min(1, width / Math.max(a + b, c + d), height / Math.max(a + d, b + c))
  return [a, b, c, d].map((value) => [value * fit, value * fit])
}

export function borderWidth(frame: Settled<FrameOp> | undefined): number {
  return frame?.border?.width ? Math.max(1, Math.round(frame.border.width)) : 0
}

/** Space on the sides of a box. `width` is that of left and right together, and `height` that of top and bottom. */
export interface Inset extends Size {
  left: number
  top: number
}

export function insetOf([top, right, bottom, left]: number[]): Inset {
  return { left, top, width: left + right, height: top + bottom }
}

export function borderInset(frame: Settled<FrameOp> | undefined): Inset {
  const width = borderWidth(frame)
  return insetOf((frame?.border?.sides ?? [true, true, true, true]).map((isDrawn) => (isDrawn ? width : 0)))
}

/** The room that the first frame among these ops takes. */
export function firstBorder(ops: Op[], reference: Sheet): Inset {
  const frame = ops.find((op) => op.kind === 'frame')
  return borderInset(settle(frame, reference))
}

/** Rounds the corners and adds the border, which follows them. `background` goes on beneath dashes. */
export function planFrame(sheet: Sheet, frame: Settled<FrameOp>, background?: Fill): void {
  const { density, picture } = sheet
  const radii = cornerRadii(frame.radius, picture, density)
  const inset = borderInset(frame)
  const width = inset.width + inset.height > 0 ? borderWidth(frame) : 0
  if (width === 0 && radii.every(([value]) => value === 0)) return
  const size = { width: sheet.width + inset.width, height: sheet.height + inset.height }
  const pixels = width ? scaledSize(size, density) : { width: picture.width, height: picture.height }
  const { color = '#00000000', style, sides } = frame.border ?? {}
  const fill = style && background && atScale(background, density)
  sheet.push({ kind: 'frame', radii, border: width * density, color, style, sides, fill, size: pixels }, style ? 10 : 3)
  sheet.become(size, ({ x, y }) => ({ x: x + inset.left, y: y + inset.top }))
}
