import { OverprintError } from '../../errors.ts'
import type { Fill, ResizeOp, Settled } from '../../url/ops.ts'
import { autoBackground, findFocus } from '../analysis.ts'
import type { Raster, Size } from '../raster.ts'
import type { PlanContext } from './context.ts'
import { requestedBox, resizeSizes, resizeWindow, whole } from './geometry.ts'
import type { Sheet } from './sheet.ts'
import { planRotate } from './warp.ts'

const THUMBNAIL_SIDE = 96

function thumbnail(sheet: Sheet, context: PlanContext): Promise<Raster> {
  const copy = sheet.fork()
  const factor = Math.min(1, THUMBNAIL_SIDE / Math.max(sheet.width, sheet.height))
  const size = { width: whole(sheet.width * factor), height: whole(sheet.height * factor) }
  copy.resize(size, { x: 0, y: 0, ...size }, 1)
  context.budget.spend(sheet.picture)
  return context.look(copy.seal())
}

/** `beneath` is the picture that a layer goes on, for `fl_relative`. */
export async function planResize(
  sheet: Sheet,
  op: Settled<ResizeOp>,
  beneath: Size | undefined,
  context: PlanContext,
): Promise<void> {
  const box = requestedBox(op, sheet, (op.relative && beneath) || sheet)
  if (op.turn && (box.width - box.height) * (sheet.width - sheet.height) < 0) planRotate(sheet, op.turn)
  const { scaled, output } = resizeSizes(op, sheet.size, box)
  if ((op.zoom ?? 1) < 1 && op.mode !== 'crop')
    context.warn(`z_${op.zoom} has no effect: the crop already shows all that fits`)

  const cuts = output.width < scaled.width || output.height < scaled.height
  const share = { width: output.width / scaled.width, height: output.height / scaled.height }
  const focus =
    op.gravity === 'auto' ? (cuts ? findFocus(await thumbnail(sheet, context), share) : { x: 0.5, y: 0.5 }) : undefined
  const window = resizeWindow(op, sheet, scaled, output, focus)
  if (window.width === 0 || window.height === 0)
    throw new OverprintError('invalid_value', `The crop lies outside the ${sheet.width}x${sheet.height} picture`, {
      parameter: 'c_crop',
    })

  const pads = output.width > scaled.width || output.height > scaled.height
  const background = op.background ?? (pads ? sheet.background : undefined)
  const isAuto = typeof background === 'object' && 'auto' in background
  const fill: Fill | undefined = isAuto ? autoBackground(await thumbnail(sheet, context), background) : background

  // The limit modes never enlarge a stored picture, not even for dpr_.
  const isLimited = (op.mode === 'limit' || op.mode === 'lfill') && sheet.picture.origin.kind === 'image'
  const available = Math.max(Math.min(1, sheet.wanted), sheet.picture.width / scaled.width)
  sheet.due = isLimited ? Math.min(sheet.wanted, available) : sheet.wanted
  // A crop is often followed by a scale, so it is not enlarged until it has to be.
  const isVector = sheet.picture.origin.kind === 'image' && sheet.picture.origin.image.format === 'svg'
  sheet.resize(scaled, window, op.mode === 'crop' && !isVector ? sheet.density : sheet.due)
  if (fill) sheet.push({ kind: 'background', fill })
}
