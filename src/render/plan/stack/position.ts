// Where a stack's items lie, once each has its size.
import type { Point, Size } from '../../../pixels/raster.ts'
import type { StackItem } from './items.ts'
import type { Axis, Laid } from './laid.ts'
import { startsOf, sum } from './share.ts'
import { autoMargins } from './spacing.ts'

const ascentOf = ({ baseline, height }: Laid): number => baseline?.() ?? height

/** The items of a line that share its baseline. */
function onBaseline<L extends Laid>(line: L[], { source }: StackItem): L[] {
  if (source.align !== 'baseline' || source.direction !== 'row') return []
  return line.filter(({ item, isEmpty }) => !isEmpty && sum(autoMargins(item.spacing, 'height')) === 0)
}

/** A stack's own baseline, from the items of its first line. */
export function baselineOf(stack: StackItem, line: (Laid & Point)[]): number | undefined {
  const first = onBaseline(line, stack).at(0) ?? line.at(0)
  return first && first.y + ascentOf(first)
}

/** The length of a line across its stack's direction. */
export function thicknessOf(line: Laid[], stack: StackItem): number {
  const cross = stack.source.direction === 'row' ? 'height' : 'width'
  const thickest = line.reduce((most, laid) => Math.max(most, laid[cross]), 0)
  const aligned = onBaseline(line, stack)
  if (aligned.length === 0) return thickest
  const ascent = Math.max(...aligned.map(ascentOf))
  return Math.max(thickest, ...aligned.map((laid) => ascent + laid.height - ascentOf(laid)))
}

/** Gaps give way before items leave their room. */
const tightGap = (gap: number, lengths: number[], room: number): number =>
  Math.min(gap, Math.max(0, room - sum(lengths)) / Math.max(1, lengths.length - 1))

/** Margins that are `auto` share the spare room, and leave none for `rule`. */
function startsWithMargins(
  line: Laid[],
  axis: Axis,
  usualGap: number,
  room: number,
  rule: Parameters<typeof startsOf>[3],
): number[] {
  const lengths = line.map((laid) => laid[axis])
  const gap = tightGap(usualGap, lengths, room)
  if (!line.some(({ item }) => item.spacing)) return startsOf(lengths, gap, room, rule)
  const autos = line.map(({ item }) => autoMargins(item.spacing, axis))
  const count = sum(autos.flat())
  const share = count && Math.max(0, room - sum(lengths) - gap * (line.length - 1)) / count
  const widened = lengths.map((length, at) => length + share * sum(autos[at]))
  return startsOf(widened, gap, room, rule).map((start, at) => start + share * autos[at][0])
}

/** An item without its margins, where it lies if the corner of those is at this point. */
function inside(laid: Laid, x: number, y: number): Laid & Point {
  const margin = laid.item.spacing?.margin
  if (!margin) return { x, y, ...laid }
  const size = { width: laid.width - margin.width, height: laid.height - margin.height }
  return { ...laid, ...size, x: x + margin.left, y: y + margin.top, baseline: () => ascentOf(laid) - margin.top }
}

/** `size` is the room inside the stack's padding. `stretch` gives an item as it is in a line of that thickness. */
export function position(
  stack: StackItem,
  lines: Laid[][],
  size: Size,
  stretch: (laid: Laid, thickness: number) => Laid,
): (Laid & Point)[] {
  const { source, inset, op } = stack
  const isRow = source.direction === 'row'
  const [main, cross]: Axis[] = isRow ? ['width', 'height'] : ['height', 'width']
  const [mainGap, crossGap] = isRow ? source.gap.toReversed() : source.gap
  const own = lines.map((line) => thicknessOf(line, stack))
  const lineGap = tightGap(crossGap, own, size[cross])
  const spare = Math.max(0, size[cross] - lineGap * (lines.length - 1) - sum(own))
  const thicknesses =
    lines.length === 1 || source.align === 'stretch' ? own.map((each) => each + spare / lines.length) : own
  const lineStarts = startsOf(thicknesses, lineGap, size[cross], source.align)

  return lines.flatMap((line, index) => {
    const starts = startsWithMargins(line, main, mainGap, size[main], source.justify)
    const aligned = onBaseline(line, stack)
    const ascent = Math.max(...aligned.map(ascentOf))
    return line.map((plain, at) => {
      const laid = stretch(plain, thicknesses[index])
      const offset = aligned.includes(plain)
        ? ascent - ascentOf(laid)
        : startsWithMargins([laid], cross, 0, thicknesses[index], source.align)[0]
      const across = lineStarts[index] + offset
      const child = isRow ? inside(laid, starts[at], across) : inside(laid, across, starts[at])
      child.x = inset.left + (op.mirrored ? size.width - child.x - child.width : child.x)
      child.y += inset.top
      return child
    })
  })
}
