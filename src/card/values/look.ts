// Borders, patterns and shadows.
import * as v from 'valibot'
import { PATTERNS, type Pattern } from '../../ops/fills.ts'
import type { Border, Shadow, Sides } from '../../ops/ops.ts'
import { parseShadows, SHADOW } from '../css/shadow.ts'
import { number, pixels } from './numbers.ts'
import { color, readCss } from './paint.ts'
import { combine, record, type ValueType, word } from './type.ts'
import { choice, words } from './words.ts'

const SIDES = ['top', 'right', 'bottom', 'left'] as const
const STYLES = ['solid', 'dashed', 'dotted'] as const

const sides = words(
  choice(SIDES) as ValueType<string, string>,
  (named) => SIDES.map((side) => named.includes(side)) as Sides<boolean>,
)

const borderKeys = record(
  { width: pixels, color },
  { style: choice(STYLES), sides },
  ({ width, color, style, sides }): Border | undefined =>
    width === undefined || !color ? undefined : { width, color, style: style === 'solid' ? undefined : style, sides },
)

type BorderKeys = Parameters<typeof borderKeys.compile>[0]
const SHORTHAND = new RegExp(String.raw`^(\S+) +(${STYLES.join('|')}) +(.+)$`)

/** The keys that `2px solid red` stands for. */
export function borderFromShorthand(typed: string): BorderKeys | undefined {
  const [, width, style, color] = SHORTHAND.exec(typed) ?? []
  return width ? { width, style: style as 'solid', color } : undefined
}

export const border: ValueType<BorderKeys | string | 0, Border> = {
  parts: borderKeys.parts,
  schema: v.union([borderKeys.schema, v.string(), v.literal(0)]),
  expected: 'a width and a color, perhaps with a style (dashed or dotted) and sides; or "2px solid red"',
  control: 'border',
  compile(typed, cursor) {
    if (typeof typed === 'object') return borderKeys.compile(typed, cursor)
    if (typed === 'none' || typed === 0) return undefined
    return borderKeys.compile(borderFromShorthand(typed) ?? cursor.refuse(typed, { expected: this.expected }), cursor)
  },
}

const USUAL_THICKNESS = { dots: 1 / 8, grid: 0, stripes: 1 / 2, noise: 0 }

const patternKeys = record(
  { kind: choice(PATTERNS) },
  { size: number(1, 4000), thickness: number(0, 4000), color },
  ({ kind, size = kind === 'noise' ? 1 : 24, thickness, color = '#80808040' }): Pattern | undefined =>
    kind && {
      kind,
      size,
      color,
      thickness: thickness ?? Math.max(kind === 'dots' ? 2 : 1, size * USUAL_THICKNESS[kind]),
    },
)

type PatternKeys = Parameters<typeof patternKeys.compile>[0]

export const pattern: ValueType<PatternKeys | PatternKeys['kind'], Pattern> = {
  parts: patternKeys.parts,
  control: 'pattern',
  schema: v.union([patternKeys.schema, choice(PATTERNS).schema]),
  expected: `a kind (${PATTERNS.join(', ')}), alone or with a size, a thickness and a color`,
  compile: (typed, cursor) => patternKeys.compile(typeof typed === 'string' ? { kind: typed } : typed, cursor),
}

const oneShadow = word(SHADOW, (text, reader) => readCss(parseShadows, text, reader))

export const shadow: ValueType<string | string[], Shadow[]> = {
  schema: v.union([v.string(), v.array(v.string())]),
  expected: SHADOW,
  control: 'shadow',
  compile: (typed, cursor) =>
    combine([oneShadow.compile([typed].flat().join(', '), cursor)], ([all]) => (all?.length ? all : undefined)),
}
