import { rounded } from '../../faces/boxes.ts'
import type { EffectName } from '../../ops/effects.ts'
import type { Color, EffectOp, Settled } from '../../ops/ops.ts'
import { areaOf, type Box, clip, scaledSize } from '../../pixels/raster.ts'
import { findContent } from '../analysis.ts'
import { BLUR_PER_SIGMA } from '../effects/gaussian.ts'
import { outlineSigma, shadowBlur } from '../effects/silhouette.ts'
import { type EffectStep, wholeView } from '../picture.ts'
import { facesToHide, towardsHead } from './focus/faces.ts'
import { extent, shift } from './geometry.ts'
import type { Sheet } from './sheet.ts'
import { planArc, planShear, planSkew, planWarp } from './warp.ts'

const DEFAULT_SHADOW_OFFSET = 4
/** Choosing a palette costs about as much as copying this, however small the picture. */
const PALETTE_WORK = { width: 1000, height: 1000 }
/** None of these costs more for a larger radius. */
const WEIGHTS: Partial<Record<EffectName, number>> = {
  blur: 5,
  blur_region: 5,
  sharpen: 6,
  unsharp_mask: 6,
  shadow: 3,
  outline: 8,
  oil_paint: 16,
  dropshadow: 3,
  fill_light: 5,
  art: 4,
  cartoonify: 12,
  vectorize: 8,
}

function plainEffect(name: EffectName, level: number, region: Box, density: number, color?: Color): EffectStep {
  return { kind: 'effect', name, levels: [level], modes: [], colors: [], positions: [], color, region, density }
}

/** Gives every pixel this colour, and leaves its opacity. */
export function recolor(sheet: Sheet, color: Color): void {
  sheet.push(plainEffect('colorize', 100, wholeView(sheet.picture).crop, 1, color), 2)
}

/** Without a level, a face gets this many squares across, or a blur whose sigma is one of them. */
const SQUARES_PER_FACE = 6

/** Gives each face a region effect of its own. */
async function hideFaces(sheet: Sheet, { name, levels: [level] }: Settled<EffectOp>): Promise<void> {
  const { picture, density, context } = sheet
  const faces = await facesToHide(picture, context.survey)
  if (faces.length === 0) context.warn(`No face was found, so e_${name} hides nothing`, 'no_face')
  const effect = name === 'blur_faces' ? 'blur_region' : 'pixelate_region'
  for (const face of faces) {
    const region = clip(rounded(towardsHead(face, 0.6)), picture)
    const square = Math.max(2, Math.max(face.box.width, face.box.height) / SQUARES_PER_FACE) / density
    const strength = level || (effect === 'blur_region' ? square * BLUR_PER_SIGMA : square)
    sheet.push(
      plainEffect(effect, strength, region, density),
      ((WEIGHTS[effect] ?? 2) * areaOf(region)) / areaOf(picture),
    )
  }
}

export async function planEffect(sheet: Sheet, op: Settled<EffectOp>): Promise<void> {
  const { context, density } = sheet
  const { name, levels, modes } = op
  if (name === 'skew') return planSkew(sheet, levels)
  if (name === 'shear') return planShear(sheet, levels)
  if (name === 'distort' && modes.includes('arc')) return planArc(sheet, levels[0])
  if (name === 'distort')
    return planWarp(
      sheet,
      [0, 2, 4, 6].map((at) => ({ x: levels[at], y: levels[at + 1] })),
      'e_distort',
    )
  if (name === 'blur_faces' || name === 'pixelate_faces') return hideFaces(sheet, op)
  if (name === 'trim') {
    context.budget.spend(sheet.picture, 2)
    const frames = await context.lookAtFrames(sheet.seal())
    const { x, y, width, height } = findContent(frames, sheet.picture.height, levels[0], op.colors[0])
    const [left, top] = [Math.floor(x / density), Math.floor(y / density)]
    const size = {
      width: Math.ceil((x + width) / density) - left,
      height: Math.ceil((y + height) / density) - top,
    }
    return sheet.reframe(clip({ x: left, y: top, ...size }, sheet))
  }

  let x = op.x === undefined ? undefined : shift(op.x, sheet.width)
  let y = op.y === undefined ? undefined : shift(op.y, sheet.height)
  if (name === 'shadow') {
    x ??= DEFAULT_SHADOW_OFFSET
    y ??= DEFAULT_SHADOW_OFFSET
    const { reach } = shadowBlur(levels[0], op.color)
    sheet.pad(Math.max(0, reach - y), Math.max(0, reach + x), Math.max(0, reach + y), Math.max(0, reach - x))
  }
  if (name === 'outline' && !modes[0]?.startsWith('inner'))
    sheet.pad(Math.ceil(levels[0] + 3 * outlineSigma(levels[1])))
  if (name === 'vectorize') context.budget.spend(PALETTE_WORK)

  const inPixels = (value: number | undefined): number | undefined => value && Math.round(value * density)
  const area = {
    width: extent(op.width, sheet.width) ?? sheet.width,
    height: extent(op.height, sheet.height) ?? sheet.height,
  }
  const region = clip({ x: inPixels(x) ?? 0, y: inPixels(y) ?? 0, ...scaledSize(area, density) }, sheet.picture)
  const { kind, colors, positions, color } = op
  sheet.push(
    { kind, name, levels, modes, colors, positions, color, x: inPixels(x), y: inPixels(y), region, density },
    WEIGHTS[name] ?? 2,
  )
}
