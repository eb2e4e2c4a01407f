import { isOneOf } from '../../spelling.ts'
import { EFFECTS, type EffectEntry } from '../effects.ts'
import {
  COMPASS,
  type CropGravity,
  type CropMode,
  type EffectOp,
  type Fill,
  type Length,
  type Op,
  type ResizeOp,
} from '../ops.ts'
import type { Position, Settings } from './settings.ts'

const PADDING: CropMode[] = ['pad', 'lpad', 'mpad', 'fill_pad', 'auto_pad']
export const CUTTING: CropMode[] = ['fill', 'lfill', 'crop', 'thumb', 'auto', 'fill_pad', 'auto_pad']
const ZOOMING: CropMode[] = ['crop', 'thumb', 'auto']

/** Takes the background where only a colour or a gradient makes sense. */
export function takeBackground(settings: Settings): Fill | undefined {
  const fill = settings.peek('background')
  if (typeof fill === 'object' && 'auto' in fill) return undefined
  settings.take('background')
  return fill
}

function takeCropGravity(settings: Settings, mode: CropMode): Pick<ResizeOp, 'gravity' | 'fallback' | 'autoFocus'> {
  const { name, fallback, autoFocus } = settings.peek('gravity') ?? {}
  const cuts = CUTTING.includes(mode)
  if (name === 'auto' && mode === 'scale') {
    const { spell, fail } = settings.wording
    const modes = CUTTING.map((each) => spell('crop', each)).join(', ')
    fail('gravity', `${spell('gravity', 'auto')} cannot steer ${spell('crop', 'scale')}`, `one of ${modes}`)
  }
  if (name === undefined) return { gravity: mode === 'auto' ? 'auto' : undefined }
  const applies = isOneOf(COMPASS, name)
    ? cuts || PADDING.includes(mode)
    : cuts && isOneOf(['auto', 'face', 'faces', 'xy_center'], name)
  if (!applies) return {}
  settings.take('gravity')
  return { gravity: name as CropGravity, fallback, autoFocus }
}

function takeResize(settings: Settings, { depth, relative: inherited }: Position): ResizeOp | undefined {
  const inLayer = depth > 0
  const isSized = settings.peek('width') !== undefined || settings.peek('height') !== undefined
  const relative = (isSized || !inLayer || inherited ? settings.takeFlag('relative') : undefined) ?? inherited
  // The Node SDK writes 1.0 as 1, and nobody means one pixel together with fl_relative.
  const side = (length: Length | undefined): Length | undefined =>
    relative && settings.wording.isUrl && length === 1 ? { times: 1 } : length
  const [width, height] = [side(settings.take('width')), side(settings.take('height'))]
  const ratio = width && height ? undefined : settings.take('aspectRatio')
  const mode = settings.take('crop') ?? 'scale'
  const steered = mode === 'crop' && (['gravity', 'x', 'y', 'zoom'] as const).some((key) => settings.peek(key))
  if (!width && !height && !ratio && !steered) return undefined

  const positions = CUTTING.includes(mode) || PADDING.includes(mode)
  const modes = settings.peek('angle')?.modes ?? []
  const background = PADDING.includes(mode) ? settings.peek('background') : undefined
  // A padded layer keeps its rounded corners clear; a base picture shows the background there too.
  if (background && (inLayer || (typeof background === 'object' && 'auto' in background))) settings.take('background')
  return {
    kind: 'resize',
    mode,
    width,
    height,
    ratio,
    ...takeCropGravity(settings, mode),
    x: positions ? settings.take('x') : undefined,
    y: positions ? settings.take('y') : undefined,
    zoom: ZOOMING.includes(mode) ? settings.take('zoom') : undefined,
    background,
    relative: inLayer ? relative : undefined,
    stretch: settings.takeFlag('ignore_aspect_ratio'),
    turn: modes.includes('auto_right') ? 90 : modes.includes('auto_left') ? -90 : undefined,
  }
}

function takeEffect(settings: Settings): EffectOp | undefined {
  const effect = settings.peek('effect')
  if (typeof effect !== 'object') return undefined
  settings.take('effect')
  const { reads = [] }: EffectEntry = EFFECTS[effect.name]
  const color = reads.includes('color') ? settings.take('color') : undefined
  if (typeof color === 'object')
    return settings.wording.fail(
      'color',
      `${settings.wording.spell('effect', effect.name)} takes no gradient`,
      'one colour',
    )
  const read = (key: 'x' | 'y' | 'width' | 'height'): Length | undefined =>
    reads.includes(key) ? settings.take(key) : undefined
  return { kind: 'effect', ...effect, color, x: read('x'), y: read('y'), width: read('width'), height: read('height') }
}

function takeTurns(settings: Settings): Op[] {
  const { modes = [], degrees = 0 } = settings.take('angle') ?? {}
  const ops: Op[] = []
  if (modes.includes('hflip')) ops.push({ kind: 'flip', axis: 'horizontal' })
  if (modes.includes('vflip')) ops.push({ kind: 'flip', axis: 'vertical' })
  if (degrees !== 0) ops.push({ kind: 'rotate', degrees })
  return ops
}

/** The actions of one component or step, in the one order they run in however they are written. */
export function takeActions(settings: Settings, position: Position): Op[] {
  // The effect is read first because a region effect claims w and h.
  const effect = takeEffect(settings)
  const resize = takeResize(settings, position)
  const [radius, border, percent] = [settings.take('radius'), settings.take('border'), settings.take('opacity')]
  const fill = takeBackground(settings)
  const ops: (Op | undefined)[] = [
    resize,
    ...takeTurns(settings),
    effect,
    radius || border ? { kind: 'frame', radius, border } : undefined,
    percent === undefined || percent === 100 ? undefined : { kind: 'opacity', percent },
    // Padding that nothing has made transparent again is already filled.
    fill && (!resize?.background || radius || effect || percent !== undefined)
      ? { kind: 'background', fill }
      : undefined,
  ]
  return ops.filter((op) => op !== undefined)
}
