import { OverprintError } from '../../errors.ts'
import { evaluate, type Postfix } from '../../ops/formula.ts'
import type { Formula, Op, Settled } from '../../ops/ops.ts'
import { clamp } from '../../pixels/raster.ts'
import { lookup } from '../../spelling.ts'
import type { Sheet } from './sheet.ts'

function calculate(expression: Postfix, { width, height, original, faceCount, picture, context }: Sheet): number {
  const image = picture.origin.kind === 'image' ? picture.origin.image : undefined
  const sizes = {
    w: width,
    h: height,
    ar: width / height,
    iw: original.width,
    ih: original.height,
    iar: original.width / original.height,
    fc: faceCount,
    pc: image?.pages ?? 1,
    cp: image?.page ?? 1,
  }
  const { variables } = context
  return evaluate(expression, (name) => (name.startsWith('$') ? variables.get(name.slice(1)) : lookup(sizes, name)))
}

function settleFormula({ formula, parameter, min, max, clamps }: Formula, sheet: Sheet): number {
  const value = calculate(formula, sheet)
  if (value >= min && value <= max) return value
  if (clamps && Number.isFinite(value)) {
    const used = clamp(value, min, max)
    sheet.context.warn(`${parameter}: ${value} is outside ${min} to ${max}; ${used} is used`, 'clamped')
    return used
  }
  throw new OverprintError('invalid_value', `${parameter} works out to ${value}`, {
    parameter,
    expected:
      min === Number.MIN_VALUE ? 'a size above 0' : max > 1e9 ? 'a finite number' : `a number from ${min} to ${max}`,
  })
}

/** Works out every formula in `value` against the sheet's present size. */
export function settle<T>(value: T, sheet: Sheet): Settled<T> {
  const visit = (item: unknown): unknown => {
    if (typeof item !== 'object' || item === null) return item
    if ('formula' in item) return settleFormula(item as Formula, sheet)
    if (Array.isArray(item)) return item.map(visit)
    const copy: Record<string, unknown> = { ...item }
    for (const key in copy) copy[key] = visit(copy[key])
    return copy
  }
  return visit(value) as Settled<T>
}

/** The ops that a condition chooses at the sheet's present size. */
export function branchOf(op: Extract<Op, { kind: 'if' }>, sheet: Sheet): Op[] {
  return calculate(op.test, sheet) ? op.whenTrue : op.whenFalse
}

/** Whether `fc` stands in any formula or condition in `value`. */
export function readsFaceCount(value: object): boolean {
  // `for in` would make a string of each index.
  if (Array.isArray(value)) return value.some((item) => typeof item === 'object' && item && readsFaceCount(item))
  for (const key in value) {
    const item: unknown = value[key as keyof object]
    if (typeof item !== 'object' || item === null) continue
    if (key === 'formula' || key === 'test' ? (item as Postfix).includes('fc') : readsFaceCount(item)) return true
  }
  return false
}
