import { OverprintError } from '../../errors.ts'
import type { Fill, ResizeOp, Settled } from '../../ops/ops.ts'
import { type Size, whole } from '../../pixels/raster.ts'
import { autoBackground } from '../analysis.ts'
import { followsContent, planCrop, thumbnail } from './focus/crop.ts'
import { extent, requestedBox, resizeSizes, shift } from './geometry.ts'
import type { Sheet } from './sheet.ts'
import { planRotate } from './warp.ts'

const THUMBNAIL_SIDE = 96

type Resize = Settled<ResizeOp>

/** The op as `dpr_` makes it: with its box multiplied, and its offsets in the picture's pixels. */
function inPixels(op: Resize, sheet: Sheet, reference: Size): Resize {
  const side = (length: Resize['width'], of: number): number | undefined =>
    length && whole((extent(length, of) as number) * sheet.wanted)
  const offset = (length: Resize['x'], of: number): number | undefined =>
    length && Math.round(shift(length, of) * (op.gravity === 'xy_center' ? sheet.density : sheet.wanted))
  return {
    ...op,
    width: side(op.width, reference.width),
    height: side(op.height, reference.height),
    x: offset(op.x, sheet.width),
    y: offset(op.y, sheet.height),
  }
}

/** A mode that may leave the picture as it is may also miss the density; later layers then scale with what it reached. */
function densityReached(op: Resize, sheet: Sheet, box: Size, pixels: Size): { density: number; size: Size } {
  if (op.mode === 'limit' || op.mode === 'mfit') {
    const { output } = resizeSizes(op, sheet.size, box)
    const isAsWanted = Math.abs(pixels.width - output.width * sheet.wanted) <= sheet.wanted
    return { density: isAsWanted ? sheet.wanted : pixels.width / output.width, size: output }
  }
  const reached = Math.max(Math.min(1, sheet.wanted), Math.min(pixels.width / box.width, pixels.height / box.height))
  const density = op.mode === 'lfill' && reached < sheet.wanted - 0.01 ? reached : sheet.wanted
  return { density, size: { width: whole(pixels.width / density), height: whole(pixels.height / density) } }
}

/** An SVG that is still as it came scales by its own proportions, which its whole pixels may miss. */
function sizeToScale({ picture: { origin, steps, width, height } }: Sheet, { mode }: Resize): Size {
  const exact = origin.kind === 'image' && steps.length === 0 && mode !== 'mpad' ? origin.image.vector?.size : undefined
  return exact && whole(exact.width) === width && whole(exact.height) === height ? exact : { width, height }
}

/** `beneath` is the picture that a layer goes on, for `fl_relative`. */
export async function planResize(sheet: Sheet, op: Resize, beneath: Size | undefined): Promise<void> {
  const asked = requestedBox(op, sheet, (op.relative && beneath) || sheet)
  if (op.turn && (asked.width - asked.height) * (sheet.width - sheet.height) < 0) planRotate(sheet, op.turn)
  if ((op.zoom ?? 1) < 1 && op.mode !== 'crop' && !followsContent(op))
    sheet.context.warn(`z_${op.zoom} has no effect: the crop already shows all that fits`)

  // A crop shows the same part at any density, and is not enlarged until it has to be: a scale often follows.
  const isScaled = op.mode !== 'crop' && (op.width !== undefined || op.height !== undefined)
  const reference = (op.relative && beneath) || sheet.size
  const current = isScaled ? sizeToScale(sheet, op) : sheet.size
  const measured = isScaled ? inPixels(op, sheet, reference) : op
  const { scaled, window } = await planCrop(sheet, measured, current, requestedBox(measured, current, reference))
  if (!(window.width > 0 && window.height > 0))
    throw new OverprintError('invalid_value', `The crop lies outside the ${sheet.width}x${sheet.height} picture`, {
      parameter: 'c_crop',
    })

  const pads = window.width > scaled.width || window.height > scaled.height
  const background = op.background ?? (pads ? sheet.background : undefined)
  const isAuto = typeof background === 'object' && 'auto' in background
  const fill: Fill | undefined = isAuto
    ? autoBackground(await thumbnail(sheet, THUMBNAIL_SIDE / Math.max(sheet.width, sheet.height)), background)
    : background

  if (isScaled) {
    const { density, size } = densityReached(op, sheet, asked, window)
    sheet.resizePixels(scaled, window, density, size)
    sheet.due = density
  } else {
    const { origin } = sheet.picture
    sheet.due = sheet.wanted
    const isSvg = origin.kind === 'image' && origin.image.format === 'svg'
    sheet.resize(scaled, window, isSvg ? sheet.wanted : sheet.density)
  }
  if (!fill) return
  sheet.background = fill
  sheet.push({ kind: 'background', fill })
}
