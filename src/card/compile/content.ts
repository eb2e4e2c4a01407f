// What a layer of a card draws.
import { assignDefined } from '../../defined.ts'
import type { Context, Inherited, TextLength } from '../../ops/build/compilation.ts'
import type { Content } from '../../ops/build/settings.ts'
import type { TextStyle } from '../../ops/ops.ts'
import { inKeyOrder } from '../../url/values/text-style.ts'
import { INHERITED, KINDS, type LayerKind, type Read, TEXT_STYLE } from '../keys.ts'
import { styled } from '../values/spans.ts'
import type { Cursor } from './cursor.ts'
import { type AnyStep, type CardValues, compileKeys } from './keys.ts'

/** A key of its kind that stands for a flag sets that in `values`, and one that it uses up is taken from them. */
type ReadContent = (context: Context, values: CardValues) => Content
type CompileContent = (step: AnyStep, cursor: Cursor) => ReadContent

export const EMPTY: Content = { kind: 'empty' }
const DEFAULT_FONT = { family: 'Inter', isPresets: true }
const DEFAULT_SIZE = 48

function addFlag(values: CardValues, flag: 'wrap' | 'text_fit' | 'relative'): void {
  values.flags = { ...values.flags, [flag]: '' }
}

const inPixels = (length: TextLength | undefined, size: number): number | undefined =>
  typeof length === 'object' ? length.times * size : length

/** A variable that gives a colour stays for the markup to read, which takes it without brackets. */
function forMarkup(text: unknown): unknown {
  if (Array.isArray(text)) return text.map(forMarkup)
  return typeof text === 'string' ? text.replace(/\]\(\$\((\w+)\)\)/g, (_, name: string) => `]($${name})`) : text
}

const text: CompileContent = (step, cursor) => {
  const typed = String(step.flags).includes('text_markup') ? { ...step, text: forMarkup(step.text) } : step
  const [readKeys, readOwn, readStyle] = [
    compileKeys(KINDS.text, typed, cursor),
    compileKeys(INHERITED, step, cursor),
    compileKeys(TEXT_STYLE, step, cursor),
  ]
  return (context, values) => {
    const own = readOwn(context)
    const nearest = <K extends keyof typeof own>(key: K): Inherited[K] =>
      (own as Inherited)[key] ?? context.inherited?.[key]
    const { isPresets, ...family } = nearest('font') ?? DEFAULT_FONT
    const { text: pieces = [], fit, style: words, marks = {} } = readKeys(context)
    const size = nearest('size') ?? DEFAULT_SIZE
    if (size === 0) return EMPTY
    const letterSpacing = inPixels(nearest('letterSpacing'), size)
    const style: TextStyle = Object.assign(family, {
      size,
      weight: nearest('weight') ?? 400,
      italic: false,
      letterSpacing,
    })
    assignDefined(style, readStyle(context))
    if (words) assignDefined(style, words)
    const ordered = inKeyOrder(style)
    const lineHeight = inPixels(nearest('lineHeight'), size)
    if (lineHeight) ordered.lineHeight = lineHeight / size
    if (fit) addFlag(values, 'text_fit')
    return { kind: 'text', pieces: styled(pieces, marks, size), style: ordered, isPresets }
  }
}

/** For a kind whose content follows from the keys of its own. */
function from<K extends LayerKind>(
  kind: K,
  make: (keys: Read<(typeof KINDS)[K]>, values: CardValues, context: Context) => Content | undefined,
): CompileContent {
  return (step, cursor) => {
    const readKeys = compileKeys<(typeof KINDS)[K]>(KINDS[kind], step, cursor)
    return (context, values) => make(readKeys(context), values, context) ?? EMPTY
  }
}

export const CONTENTS: Record<LayerKind, CompileContent> = {
  text,
  stack: from('stack', ({ stack, wrap }, values) => {
    if (wrap) addFlag(values, 'wrap')
    return stack && { kind: 'stack', direction: stack }
  }),
  image: from('image', ({ image }, values) => {
    if (values.width?.isPercentage || values.height?.isPercentage) addFlag(values, 'relative')
    return image && { kind: 'image', ref: image.ref, isPresets: image.isPresets }
  }),
  qr: from('qr', ({ qr }) => qr && { kind: 'qr', pieces: qr }),
  shape: from('shape', ({ shape }) => shape && { kind: 'shape', shape }),
  path: from('path', ({ path }) => (path ? { kind: 'shape', shape: 'path', path } : undefined)),
  icon: from('icon', ({ icon, size: own, filled, thickness }, _, { inherited }) => {
    const size = own ?? inherited?.size ?? DEFAULT_SIZE
    return icon && size > 0 ? { kind: 'icon', id: icon, filled, thickness, size } : undefined
  }),
  chart: from('chart', ({ chart, values: numbers = [], thickness = 4, gap }, values) => {
    // A radius rounds the bars, and not the box.
    const [radius] = values.radius === 'max' ? [Number.MAX_SAFE_INTEGER] : (values.radius ?? [])
    values.radius = undefined
    if (!chart || numbers.length === 0) return undefined
    return {
      kind: 'shape',
      shape: 'chart',
      chart: { kind: chart, values: numbers, thickness, gap, radius: Number(radius) || 0 },
    }
  }),
}
