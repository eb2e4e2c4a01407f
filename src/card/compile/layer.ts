// A layer of a card, as the settings that build it.
import { CUTTING } from '../../ops/build/actions.ts'
import type { Context, Node } from '../../ops/build/compilation.ts'
import { buildLayer } from '../../ops/build/layer.ts'
import { Settings } from '../../ops/build/settings.ts'
import { EFFECTS, type EffectEntry } from '../../ops/effects.ts'
import { type Fill, withPattern } from '../../ops/fills.ts'
import { isOnFaces, type LayerOp, type Op, unbounded } from '../../ops/ops.ts'
import { INHERITED, KINDS, LAYER, type LayerKind, LOOK, SPACING, settingRows } from '../keys.ts'
import { CONTENTS, EMPTY } from './content.ts'
import type { Cursor } from './cursor.ts'
import { type AnyStep, type CardValues, compileKeys, passingOn, settingsOf, wordingOf } from './keys.ts'

/** A QR code does not inherit a colour: the ink of a dark card would not scan on its white. */
const TAKES_INK: LayerKind[] = ['text', 'shape', 'path', 'icon', 'chart']

/** A stack's colour is for its effect, if that has a use for one. Otherwise it is for what is in it. */
function takeInk(values: CardValues): Fill | undefined {
  const { color, effect } = values
  if (typeof effect === 'object' && (EFFECTS[effect.name] as EffectEntry).reads?.includes('color')) return undefined
  values.color = undefined
  return color
}

/** A shape with no colour of its own is as an empty element in CSS. */
function fillWithBackground(values: CardValues): void {
  const { color, background } = values
  if (color || !background || (typeof background === 'object' && 'auto' in background)) return
  Object.assign(values, { color: background, background: undefined })
}

/** A border adds to a size, so round a side of 100% it would lie off the card. */
function keepBorderOnCard(values: CardValues): void {
  const { width, sides = [true, true, true, true] } = values.border ?? {}
  for (const [side, whole, count] of [
    ['width', 'w', Number(sides[1]) + Number(sides[3])],
    ['height', 'h', Number(sides[0]) + Number(sides[2])],
  ] as const) {
    const length = values[side]?.length
    if (typeof width === 'number' && typeof length === 'object' && 'times' in length && length.times === 1)
      values[side] = { length: unbounded([whole, count * Math.round(width), 'sub'], side) }
  }
}

/** Lays a pattern over what fills the layer. Gives an op for a layer that has no fill. */
function applyPattern(kind: LayerKind, values: CardValues): Op[] {
  const { pattern, color, background } = values
  values.pattern = undefined
  if (!pattern) return []
  if (kind === 'image' || kind === 'qr') return [{ kind: 'overlay', fill: withPattern(undefined, pattern) }]
  if (kind === 'text' || kind === 'stack') values.background = withPattern(background as Fill | undefined, pattern)
  else values.color = withPattern(color, pattern)
  return []
}

/** Undefined if nothing is stated, so that a layer without these has the ops that a URL gives. */
const ifAny = <T extends object>(values: T): T | undefined =>
  Object.values(values).some((value) => value !== undefined) ? values : undefined

/** `auto` cannot place a layer. Nor can `face` in a stack, or where the layer has a crop of its own to steer. */
function steersCrop({ gravity, crop = 'scale' }: CardValues, isAmongItems: boolean): boolean {
  return gravity?.name === 'auto' || (isOnFaces(gravity?.name) && (isAmongItems || CUTTING.includes(crop)))
}

/** Outside a stack, text with a width wraps, unless its `crop` asks for something else. */
function wrapAtWidth(values: CardValues): void {
  if (values.width || values.flags?.text_fit !== undefined) values.crop ??= 'fit'
  for (const [side, beneath] of [
    ['width', 'w'],
    ['height', 'h'],
  ] as const) {
    const { length, isPercentage } = values[side] ?? {}
    if (typeof length === 'object' && 'times' in length && (isPercentage || values.crop === 'fit'))
      values[side] = { length: unbounded([beneath, length.times, 'mul'], side) }
  }
}

/** A layer with a side of zero draws nothing. It is left with only what gives it a place. */
function emptied({ width, height, gravity, x, y }: CardValues, isItem: boolean): CardValues {
  if (isItem) return { layer: { kind: 'empty', width: width?.length, height: height?.length } }
  return { layer: EMPTY, gravity, x, y }
}

export interface LayerBody {
  nodes: Node[]
  /** Runs the step's `preset`. */
  first(context: Context): Op[]
  /** It is among the `steps` of a stack, and so is placed on that even without a gravity. */
  isOverlay: boolean
}

export function compileLayer(
  kind: LayerKind,
  step: AnyStep,
  body: LayerBody,
  cursor: Cursor,
): (context: Context) => LayerOp {
  const readSettings = compileKeys(settingRows(kind), step, cursor)
  const readOwn = compileKeys(LAYER, step, cursor)
  const readContent = CONTENTS[kind](step, cursor)
  const [readSpacing, readLook] = [compileKeys(SPACING, step, cursor), compileKeys(LOOK, step, cursor)]
  const readPassed = compileKeys(INHERITED, kind === 'stack' ? step : {}, cursor)
  const { legibleOn, objectPosition } = KINDS.image
  const readOfPicture = compileKeys({ legibleOn, objectPosition }, step, cursor)
  const wording = wordingOf(step, cursor)
  const { origin } = cursor

  return (given) => {
    const { under, overflow } = readOwn(given)
    let values: CardValues = readSettings(given)
    const outer = kind === 'stack' ? passingOn({ ...readPassed(given), color: takeInk(values) }, given) : given
    const ofPicture = readOfPicture(outer)
    if (kind === 'shape') fillWithBackground(values)
    const overlays = applyPattern(kind, values)
    const content = readContent(outer, values)
    if (content.kind === 'stack' && overflow === 'clip') content.clips = true
    if (TAKES_INK.includes(kind))
      values.color = content.kind === 'empty' ? undefined : (values.color ?? outer.inherited?.color)
    const isAmongItems = outer.inStack !== undefined && !body.isOverlay
    const isSteering = steersCrop(values, isAmongItems)
    const gravity =
      (isSteering ? undefined : values.gravity) ?? (body.isOverlay ? { name: 'center' as const } : undefined)
    const isItem = isAmongItems && !gravity && !under
    // As in CSS, an item that grows from zero takes all that it is given.
    const along = outer.inStack === 'row' ? 'width' : 'height'
    if (isItem && values.grow && values[along]?.length === 0) values[along] = undefined
    const zoom = kind === 'stack' && !isItem && typeof values.zoom === 'number' ? values.zoom : undefined
    if (zoom) values.zoom = undefined
    const spacing = ifAny(readSpacing(outer))
    // A least size wins over zero, as for the bar of a very small value.
    if (values.width?.length === 0 && spacing?.minWidth) values.width = { length: 1 }
    if (values.height?.length === 0 && spacing?.minHeight) values.height = { length: 1 }
    const isZero = values.width?.length === 0 || values.height?.length === 0
    if (isZero) values = emptied(values, isItem)
    else values[under ? 'underlay' : 'layer'] = content
    if (content.kind === 'text' && !isItem && !isZero) wrapAtWidth(values)

    // The x and y of an item with nothing inside steer its crop or its effect.
    const closer =
      isItem && body.nodes.length === 0 && !ofPicture.objectPosition
        ? undefined
        : new Settings({ gravity, x: values.x, y: values.y }, wording)
    if (closer)
      Object.assign(values, { gravity: isSteering && !isZero ? values.gravity : undefined, x: undefined, y: undefined })
    if (ofPicture.objectPosition && !isZero) values.gravity = { name: ofPicture.objectPosition }
    const inside = (context: Context) => ({
      ops: isZero ? [] : [...overlays, ...body.first(context), ...context.compilation.chain(body.nodes, context)],
      closer,
    })
    // Only a layer on the card itself is held to its size. One inside another grows that, as a group would.
    const usual = outer.depth === outer.presetDepth && !isItem ? 'contain' : 'grow'
    if ((overflow ?? usual) === 'contain' && (kind === 'stack' || kind === 'shape')) keepBorderOnCard(values)
    const layer = buildLayer(
      { opener: settingsOf(values, wording), inside, overflow: overflow ?? usual, origin },
      outer,
    )
    return Object.assign(layer, {
      zoom,
      spacing,
      look: ifAny(readLook(outer)),
      legibleOn: ofPicture.legibleOn,
    })
  }
}
