import { calc } from '@csstools/css-calc'
import { attempt } from '../../attempt.ts'
import type { Size } from '../../pixels/raster.ts'

/** What relative units are measured by. */
export interface Metrics {
  em: number
  rem: number
  /** The whole picture, for `vw` and `vh`. */
  window: Size
}

export const DEFAULT_METRICS: Metrics = { em: 16, rem: 16, window: { width: 300, height: 150 } }

const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`
const NUMBERS = new RegExp(NUMBER, 'gi')
const DIMENSION = new RegExp(`^(${NUMBER})([a-z]*|%)$`)
const DIMENSIONS = new RegExp(`(${NUMBER})([a-z]+|%)`, 'g')
const ABSOLUTE = new Map(
  Object.entries({ '': 1, px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, q: 96 / 101.6, pt: 96 / 72, pc: 16 }),
)
const MAX_LENGTH = 1000

function unitSize(unit: string, { em, rem, window: { width, height } }: Metrics, whole: number): number {
  const absolute = ABSOLUTE.get(unit)
  if (absolute) return absolute
  const [vw, vh] = [width / 100, height / 100]
  const [vmin, vmax] = [Math.min(vw, vh), Math.max(vw, vh)]
  const relative: Record<string, number> = { '%': whole / 100, em, rem, ex: em / 2, ch: em / 2, vw, vh, vmin, vmax }
  return Number(relative[unit.replace(/^[sld]v/, 'v')])
}

/** A length in pixels, where `whole` is 100%. Undefined if it is none, or a percentage of nothing. */
export function pixels(value: string | undefined, metrics: Metrics, whole = Number.NaN): number | undefined {
  if (!value || value.length > MAX_LENGTH) return undefined
  let text = value.trim().toLowerCase()
  if (text.includes('(')) {
    const inPixels = text.replace(DIMENSIONS, (_, count, unit) => `${count * unitSize(unit, metrics, whole)}`)
    text = attempt(() => calc(inPixels)) ?? ''
  }
  const match = DIMENSION.exec(text)
  const length = match ? Number(match[1]) * unitSize(match[2], metrics, whole) : Number.NaN
  return Number.isFinite(length) ? length : undefined
}

export function numbersIn(text = ''): number[] {
  return (text.match(NUMBERS) ?? []).map(Number)
}

/** What a percentage is of, for a length that runs along neither axis. */
export const diagonalOf = ({ width, height }: Size): number => Math.hypot(width, height) / Math.SQRT2
