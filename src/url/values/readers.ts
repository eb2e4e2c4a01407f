import { excerpt, OverprintError, unsupported, type Warn } from '../../errors.ts'
import type { TextStyles } from '../../ops/build/compilation.ts'
import { contrastColor, mixColors, parseColor } from '../../ops/color.ts'
import type { Amount, AutoBackground, Border, Color, Fill, Length, Padding } from '../../ops/ops.ts'
import { HUGE } from '../../ops/ranges.ts'
import { NUMBER, type Scope } from '../../ops/scope.ts'
import { isOneOf, nearest } from '../../spelling.ts'
import { reduce, VARIABLE, variableNamed } from './expression.ts'

/** What a value parser may consult, and how it gives up. */
export interface Reader {
  /** The whole parameter as written, shortened for messages. */
  parameter: string
  /** What stands before a value, such as `g_`. */
  prefix: string
  scope: Scope
  /** The outermost preset being read; undefined in the URL's own components. */
  preset?: string
  textStyles?: TextStyles
  warn: Warn
  hint(name: 'DPR' | 'Width'): number | undefined
  fail(details?: { suggestion?: string; expected?: string }): never
}

/** The text itself, or the value of the variable that it names. The result is never split again. */
export function word(text: string, reader: Reader): string {
  const variable = variableNamed(text, reader.scope, reader.parameter)
  if (!variable || variable.kind === 'late') return text
  return variable.kind === 'number' ? variable.literal : variable.text
}

export function oneOf<T extends string>(words: readonly T[], text: string, reader: Reader, before = ''): T {
  if (isOneOf(words, text)) return text
  const match = nearest(text, words)
  return reader.fail({ suggestion: match && reader.prefix + before + match })
}

export function unknownName(kind: 'effect' | 'flag', name: string, known: string[], reader: Reader): OverprintError {
  const match = nearest(name, known)
  return new OverprintError('unsupported', `The ${kind} ${reader.prefix}${excerpt(name)} is not supported`, {
    parameter: reader.parameter,
    suggestion: match && reader.prefix + match,
  })
}

export function amount(text: string, reader: Reader, min: number, max: number): Amount {
  const value = reduce(text, reader.scope, reader.parameter) ?? reader.fail()
  if (typeof value === 'object') return { formula: value, parameter: reader.parameter, min, max }
  return value >= min && value <= max ? value : reader.fail()
}

/** A number that must be known before any picture is loaded. */
export function constant(text: string, reader: Reader, min: number, max: number): number {
  const value = amount(text, reader, min, max)
  if (typeof value === 'number') return value
  throw unsupported(`The picture's size in ${reader.parameter}`, reader.parameter)
}

/** A number written with a decimal point is a multiple; anything else is pixels. */
function length(text: string, reader: Reader, min: number): Length {
  const value = amount(text, reader, min, HUGE)
  const literal = word(text, reader)
  const variable = VARIABLE.test(text) ? reader.scope.get(text.slice(1)) : undefined
  const isComputed = variable?.kind === 'number' && variable.computed
  const isMultiple = NUMBER.test(literal) && literal.includes('.') && !isComputed
  return typeof value === 'number' && isMultiple ? { times: value } : value
}

export function size(text: string, reader: Reader): Length {
  return length(text, reader, Number.MIN_VALUE)
}

export function offset(text: string, reader: Reader): Length {
  return length(text, reader, -HUGE)
}

function computedColor([name, ...args]: string[], reader: Reader): Color {
  if (name === 'contrast' && args.length === 1) return contrastColor(color(args[0], reader))
  if (name === 'mix' && args.length === 3)
    return mixColors(color(args[0], reader), color(args[1], reader), constant(args[2], reader, 0, 100))
  return reader.fail({ expected: 'contrast:<colour> or mix:<colour>:<colour>:<per cent of the second>' })
}

export function color(text: string, reader: Reader): Color {
  if (/^(contrast|mix):/.test(text)) return computedColor(pieces(text), reader)
  const value = text.startsWith('rgb:') ? word(text.slice(4), reader) : word(text, reader)
  return parseColor(value) ?? reader.fail()
}

/** Splits at colons, keeping `rgb:` with its digits. */
export function pieces(text: string): string[] {
  return text.split(/(?<!(?:^|:)rgb):/)
}

export function fill(text: string, reader: Reader): Fill {
  if (!text.startsWith('gradient:')) return color(text, reader)
  const [, angle, ...stops] = pieces(text)
  if (stops.length < 2 || stops.length > 16)
    return reader.fail({ expected: 'gradient:<degrees>:<colour>:<colour>, with 2 to 16 colours' })
  return { angle: constant(angle, reader, -360, 360), colors: stops.map((stop) => color(stop, reader)) }
}

function palette(text: string, reader: Reader): Color[] {
  return text.split('_').flatMap((name) => {
    const known = parseColor(name.replace(/^rgb:/, ''))
    if (!known) reader.warn(`${reader.parameter}: ${excerpt(name)} is no colour, and is left out`)
    return known ?? []
  })
}

export function background(text: string, reader: Reader): Fill | AutoBackground {
  if (/^(gen_fill|blurred)/.test(text)) throw unsupported(reader.parameter, reader.parameter)
  const [options, colors] = text.split(':palette_')
  const [head, mode = 'border'] = options.split(':')
  if (head !== 'auto') return fill(text, reader)
  const [, source, gradient, contrast] =
    /^(border|predominant)(_gradient)?(_contrast)?$/.exec(mode) ??
    reader.fail({ expected: 'auto:border or auto:predominant, with or without _contrast' })
  if (gradient) reader.warn(`${reader.parameter} is drawn as one colour, not a gradient`)
  return {
    auto: source as AutoBackground['auto'],
    contrast: Boolean(contrast),
    palette: colors ? palette(colors, reader) : undefined,
  }
}

export function border(text: string, reader: Reader): Border {
  const [, width, paint] = /^(.+?)(?:px)?_solid_(.+)$/s.exec(text) ?? reader.fail()
  return { width: amount(width, reader, 0, HUGE), color: color(paint, reader) }
}

export function radius(text: string, reader: Reader): Amount[] | 'max' {
  if (word(text, reader) === 'max') return 'max'
  const corners = text.split(':')
  return corners.length > 4 ? reader.fail() : corners.map((corner) => amount(corner, reader, 0, HUGE))
}

/** One to four lengths, which stand for the four sides as in CSS. */
export function padding(text: string, reader: Reader): Padding {
  const sides = text.split(':').map((side) => amount(side, reader, 0, HUGE))
  const [top, right = top, bottom = top, left = right] = sides
  return sides.length > 4 ? reader.fail() : [top, right, bottom, left]
}

export function gap(text: string, reader: Reader): [Amount, Amount] {
  const gaps = text.split(':').map((each) => amount(each, reader, 0, HUGE))
  return gaps.length > 2 ? reader.fail() : [gaps[0], gaps[1] ?? gaps[0]]
}
