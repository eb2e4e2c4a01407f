import { factorFor } from '../../../faces/input.ts'
import { findSubject, SUBJECT_SIDE, type Subject } from '../../../faces/subject.ts'
import { isOnFaces, type ResizeOp, type Settled } from '../../../ops/ops.ts'
import type { Image } from '../../../pixels/image.ts'
import { type Box, type Point, type Raster, type Size, scaledSize, whole } from '../../../pixels/raster.ts'
import { resizeSizes, resizeWindow, shift } from '../geometry.ts'
import { isUncropped, type Sheet } from '../sheet.ts'
import { facesIn } from './faces.ts'
import { faceTarget, subjectTarget, type Target } from './framing.ts'

type Resize = Settled<ResizeOp>
type Sizes = ReturnType<typeof resizeSizes>

/** Unless `z_` asks for more, zooming in stops where the source's pixels would be enlarged by this much. */
const MOST_ENLARGEMENT = { face: 2, thumb: 1.5, auto: 1 }
/** `g_auto` shows no less than this share of each side that `c_fill` would. */
const LEAST_AUTO_SHARE = 1 / 3
const CENTRE = { x: 0.5, y: 0.5 }

export const followsContent = ({ gravity }: Resize): boolean => gravity === 'auto' || isOnFaces(gravity)
const zooms = ({ mode }: Resize): boolean => mode === 'thumb' || mode === 'auto'
const takesItsSize = (op: Resize): boolean =>
  op.mode === 'crop' && isOnFaces(op.gravity) && !op.width && !op.height && !op.ratio

/** A small copy of the sheet as it stands. */
export function thumbnail(sheet: Sheet, factor: number): Promise<Raster> {
  const copy = sheet.fork()
  copy.scaleTo(scaledSize(sheet, Math.min(1, factor)), 1)
  sheet.context.budget.spend(sheet.picture)
  return sheet.context.look(copy.seal())
}

/** The source, if the sheet is all of it and has at most been scaled. */
function untouchedImage({ picture: { origin, steps } }: Sheet): Image | undefined {
  return origin.kind === 'image' && steps.length === 0 && isUncropped(origin.view) ? origin.image : undefined
}

async function subjectOf(sheet: Sheet): Promise<Subject | undefined> {
  const image = untouchedImage(sheet)
  if (image) return sheet.context.survey.subject(image)
  return findSubject(await thumbnail(sheet, factorFor(sheet, SUBJECT_SIDE)))
}

async function targetOf(sheet: Sheet, op: Resize): Promise<Target | undefined> {
  const search = op.gravity === 'auto' ? 'likely' : 'sought'
  const faces = op.autoFocus === 'none' ? [] : await facesIn(sheet, search)
  if (faces.length > 0) return faceTarget(faces, sheet.picture, op)
  const subject = (op.fallback ?? op.gravity) === 'auto' && (await subjectOf(sheet))
  return subject ? subjectTarget(subject, zooms(op)) : undefined
}

/** The scale, from `current`, beyond which a thumbnail would be blurred or lose all of its setting. */
function closestScale(sheet: Sheet, op: Resize, current: Size, cover: number): number {
  const image = untouchedImage(sheet)
  const detail =
    image?.format === 'svg' ? Infinity : (image?.width ?? sheet.picture.width / sheet.density) / current.width
  // `dpr_` changes the pixels, not what is shown.
  const sharpest = detail * (op.width || op.height ? sheet.wanted : 1)
  if (op.gravity !== 'auto') return sharpest * MOST_ENLARGEMENT.face
  return Math.min(sharpest * MOST_ENLARGEMENT[op.mode === 'auto' ? 'auto' : 'thumb'], cover / LEAST_AUTO_SHARE)
}

function sizesFor({ frame }: Target, sheet: Sheet, op: Resize, current: Size, plain: Sizes): Sizes {
  const { zoom = 1 } = op
  const [width, height] = [frame.width * current.width, frame.height * current.height]
  if (takesItsSize(op)) {
    const output = {
      width: Math.min(current.width, whole(width / zoom)),
      height: Math.min(current.height, whole(height / zoom)),
    }
    return { scaled: current, output }
  }
  if (!zooms(op)) return plain
  const { output } = plain
  const cover = Math.max(output.width / current.width, output.height / current.height)
  const framed = Math.min(output.width / width, output.height / height, closestScale(sheet, op, current, cover))
  return { scaled: scaledSize(current, Math.max(cover, Math.max(cover, framed) * zoom)), output }
}

/** The scaled size and the window on it, when a picture of `current` size is to meet `box`. */
export async function planCrop(
  sheet: Sheet,
  op: Resize,
  current: Size,
  box: Size,
): Promise<{ scaled: Size; window: Box }> {
  const plain = resizeSizes(op, current, box)
  const by = (gravity: Resize['gravity'], { scaled, output }: Sizes, focus?: Point) => ({
    scaled,
    window: resizeWindow({ ...op, gravity }, current, scaled, output, focus),
  })
  if (!followsContent(op)) return by(op.gravity, plain)

  const cuts = plain.output.width < plain.scaled.width || plain.output.height < plain.scaled.height
  if (!cuts && !zooms(op) && !takesItsSize(op)) return by('auto', plain, CENTRE)
  const target = await targetOf(sheet, op)
  if (!target) {
    if (op.gravity === 'auto' || op.fallback === 'auto') return by('auto', plain, CENTRE)
    if (!op.fallback)
      sheet.context.warn(
        `No face was found, so g_${op.gravity} keeps the top; g_${op.gravity}:auto would look for a subject`,
        'no_face',
      )
    return by(op.fallback ?? 'north', plain)
  }

  const sizes = sizesFor(target, sheet, op, current, plain)
  const { scaled, output } = sizes
  const { x, y } = target.focus({ width: output.width / scaled.width, height: output.height / scaled.height })
  if (op.gravity === 'auto') return by('auto', sizes, { x, y })
  const offset = { x: shift(op.x, current.width) / scaled.width, y: shift(op.y, current.height) / scaled.height }
  return by('auto', sizes, { x: x + offset.x, y: y + offset.y })
}
