import type { Size } from '../../../pixels/raster.ts'
import { holdsItsPlace, holdsText, type Item, type StackItem } from './items.ts'
import { type Axis, type Laid, limitOf, type Room, type Widths } from './laid.ts'
import { baselineOf, position, thicknessOf } from './position.ts'
import { type Growth, grow, SLACK, shrinkToFit, spanOf, sum } from './share.ts'
import { autoMargins } from './spacing.ts'

/** How a stack asks about its items. */
export interface Measure {
  lay(item: Item, room: Room): Laid
  widths(item: Item): Widths
  /** Without its margins and its limits. */
  ownWidths(item: Item): Widths
}

const FILLS = { width: { width: true }, height: { height: true }, both: { width: true, height: true } }

export const isEntry = ({ op }: Item): boolean => op.item?.entry !== undefined

/** The items of each list entry, which stay or go together. */
function entriesOf(items: Item[]): Item[][] {
  const entries = new Map<string, Item[]>()
  for (const item of items.filter(isEntry)) {
    const key = `${item.op.item?.entry?.loop} ${item.op.item?.entry?.index}`
    entries.set(key, [...(entries.get(key) ?? []), item])
  }
  return [...entries.values()]
}

const mayStretch = ({ stated, spacing }: Item, axis: Axis): boolean =>
  stated[axis] === undefined && sum(autoMargins(spacing, axis)) === 0

function growthOf({ op, spacing }: Item, base: number, axis: Axis): Growth {
  const factor = op.item?.grow ?? 0
  if (!spacing) return { base, factor, least: 0, most: Infinity }
  const { least, most, margin } = spacing
  return { base, factor, least: least[axis] + margin[axis], most: most[axis] + margin[axis] }
}

/** Gaps give way only when they would take most of the room. */
function gapWithin(gap: number, lengths: number[], room: number): number {
  return spanOf(lengths, gap) <= room + SLACK ? gap : Math.min(gap, room / 2 / Math.max(1, lengths.length - 1))
}

/** An item's length at each stage of shrinking. At a stage that is left out, it gives nothing up. */
interface Stages {
  natural: number
  /** In a row, long texts wrap. In a column, lists lose their entries. */
  reduced?: number
  /** In a row, every text wraps. In a column, each is cut to one line. */
  compact?: number
  /** In a row, words break. */
  broken?: number
  /** Pictures and boxes shrink. */
  squeezed?: number
}

function inOrder({
  natural,
  reduced = natural,
  compact = reduced,
  broken = compact,
  squeezed = broken,
}: Stages): number[] {
  return [natural, reduced, compact, broken, squeezed]
}

/**
 * Lays out one stack in one room, as CSS flexbox does. Where CSS would let items overflow, list entries are dropped,
 * then text is cut, and last of all pictures shrink.
 */
export class Flow {
  readonly #stack: StackItem
  readonly #measure: Measure
  readonly #room: Room
  readonly #main: Axis
  readonly #cross: Axis
  /** The room inside the border and the padding, and whether the stack takes all of it. */
  readonly #inner: Size
  readonly #isFull: Record<Axis, boolean>
  readonly #gap: Size

  constructor(stack: StackItem, room: Room, measure: Measure) {
    const { direction, gap } = stack.source
    const [across, down] = [limitOf(stack, room, 'width'), limitOf(stack, room, 'height')]
    this.#stack = stack
    this.#measure = measure
    this.#room = room
    this.#main = direction === 'row' ? 'width' : 'height'
    this.#cross = direction === 'row' ? 'height' : 'width'
    this.#inner = {
      width: Math.max(0, across.length - stack.inset.width),
      height: Math.max(0, down.length - stack.inset.height),
    }
    this.#isFull = { width: across.isFull, height: down.isFull }
    this.#gap = { width: gap[1], height: gap[0] }
  }

  #lay(
    item: Item,
    main: number,
    cross: number,
    fills?: Room['fills'],
    without = this.#room.without,
    unbounded?: Axis,
  ): Laid {
    if (this.#main === 'width') return this.#measure.lay(item, { width: main, height: cross, fills, without })
    const { source, inset } = this.#stack
    const room = { width: cross, height: main, fills, without, unbounded }
    // An item's height depends on its width, so it is stretched before it is measured.
    if (source.align === 'stretch' && !source.wrap && mayStretch(item, 'width')) {
      room.fills = { width: true, height: fills?.height }
      if (!this.#isFull.width) room.width = Math.min(cross, this.#measure.ownWidths(this.#stack).natural - inset.width)
    }
    return this.#measure.lay(item, room)
  }

  /** An item's length along the stack, when nothing presses it. */
  #natural(item: Item, cross = this.#inner[this.#cross]): number {
    return this.#main === 'width' ? this.#measure.widths(item).natural : this.#lay(item, Infinity, cross).height
  }

  /** The length from which an item grows, which its limits have no say in. */
  #base(item: Item, cross: number): number {
    if (this.#main === 'width') return this.#measure.ownWidths(item).natural + (item.spacing?.margin.width ?? 0)
    return this.#lay(item, Infinity, cross, undefined, this.#room.without, 'height').height
  }

  #shrinkStages(item: Item, evenShare: number, cross: number): Stages {
    const natural = this.#natural(item, cross)
    if (isEntry(item)) return { natural }
    // Pictures and boxes give up to half before a text's last line has to shrink with them.
    const keptShare = holdsText(item) && item.stated[this.#main] === undefined ? 1 : 1 / 2
    if (this.#main === 'height') {
      const reduced = this.#lay(item, Infinity, cross, undefined, 'entries').height
      const compact = this.#lay(item, Infinity, cross, undefined, 'lines').height
      return { natural, reduced, compact, squeezed: compact * keptShare }
    }
    const { wrapped, least } = this.#measure.widths(item)
    // A short label keeps its width while a long text beside it can still wrap.
    const reduced = holdsText(item) && natural <= evenShare ? natural : wrapped
    return { natural, reduced, compact: wrapped, broken: least, squeezed: least * keptShare }
  }

  #breakLines(items: Item[]): Item[][] {
    if (!this.#stack.source.wrap) return [items]
    const lines: Item[][] = []
    let used = Infinity
    for (const item of items) {
      const length = this.#natural(item)
      used += this.#gap[this.#main] + length
      if (lines.length === 0 || used > this.#inner[this.#main] + SLACK) {
        lines.push([])
        used = length
      }
      lines[lines.length - 1].push(item)
    }
    return lines
  }

  #layLine(items: Item[], cross: number, mayGrow: boolean): Laid[] {
    const main = this.#main
    const naturals = items.map((item) => this.#natural(item, cross))
    const gaps = gapWithin(this.#gap[main], naturals, this.#inner[main]) * Math.max(0, items.length - 1)
    const room = this.#inner[main] - gaps
    const grows = mayGrow && items.some(({ op }) => op.item?.grow)
    const grown = (bases: number[]): number[] =>
      grow(
        items.map((item, at) => growthOf(item, bases[at], main)),
        room,
      )
    if (sum(naturals) <= room + SLACK) {
      const lengths = grows
        ? grown(items.map((item, at) => (item.spacing ? this.#base(item, cross) : naturals[at])))
        : naturals
      return items.map((item, at) =>
        this.#lay(item, lengths[at], cross, lengths[at] > naturals[at] ? FILLS[main] : undefined),
      )
    }
    const lengths = shrinkToFit(
      items.map((item) => inOrder(this.#shrinkStages(item, room / items.length, cross))),
      room,
      items.map((item) => (item.kind === 'picture' ? 0 : item.inset[main]) + (item.spacing?.margin[main] ?? 0)),
    )
    // Text is cut by whole lines and lists by whole entries, so what one item leaves goes to the one before it.
    let left = 0
    const laid = items.toReversed().map((item, back) => {
      const length = lengths[items.length - 1 - back] + left
      const own = this.#lay(item, length, cross)
      left = length - own[main]
      return own
    })
    // What none could use is for those that grow.
    const taken = laid.reverse().map((own) => own[main])
    return (grows ? grown(taken) : taken).map((length, at) =>
      length > taken[at] + SLACK ? this.#lay(items[at], length, cross, FILLS[main]) : laid[at],
    )
  }

  #length(line: Laid[]): number {
    const lengths = line.map((laid) => laid[this.#main])
    return spanOf(lengths, this.#gap[this.#main])
  }

  #thicknesses(lines: Laid[][]): number[] {
    return lines.map((line) => thicknessOf(line, this.#stack))
  }

  #fits(items: Item[]): boolean {
    const [main, cross] = [this.#main, this.#cross]
    if (this.#stack.source.wrap) {
      const room = cross === 'width' ? this.#inner.width : Infinity
      const lines = this.#breakLines(items).map((line) => this.#layLine(line, room, false))
      return spanOf(this.#thicknesses(lines), this.#gap[cross]) <= this.#inner[cross] + SLACK
    }
    const claim = (item: Item): number => {
      const canWrap = main === 'width' && !isEntry(item)
      const most = canWrap ? Math.max(this.#measure.widths(item).wrapped, this.#inner.width / 2) : Infinity
      return Math.min(this.#natural(item), most)
    }
    return spanOf(items.map(claim), this.#gap[main]) <= this.#inner[main] + SLACK
  }

  /** Drops list entries from the end until the rest fit. One that could never fit does not take the others with it. */
  #keptItems(): { items: Item[]; dropped: number } {
    const all = entriesOf(this.#stack.items)
    if (all.length === 0) return { items: this.#stack.items, dropped: 0 }
    const fitsAlone = (entry: Item[]): boolean =>
      entry.every((item) => this.#natural(item) <= this.#inner[this.#main] + SLACK)
    const entries = this.#room.without ? [] : all.filter(fitsAlone)
    const kept = (): Item[] =>
      this.#stack.items.filter((item) => !isEntry(item) || entries.some((entry) => entry.includes(item)))
    while (entries.length > 0 && !this.#fits(kept())) entries.pop()
    return { items: kept(), dropped: all.length - entries.length }
  }

  #stretch(laid: Laid, thickness: number): Laid {
    const { item } = laid
    const isFiller = item.kind === 'picture' && item.op.item?.grow && !item.stated.width && !item.stated.height
    const stretches = this.#stack.source.align === 'stretch' || isFiller
    if (!stretches || !mayStretch(item, this.#cross) || laid[this.#cross] === thickness) return laid
    return this.#lay(item, laid[this.#main], thickness, FILLS.both)
  }

  /** The lines, and the size of what holds them. */
  #layLines(items: Item[]): { lines: Laid[][]; size: Size } {
    const [main, cross] = [this.#main, this.#cross]
    const broken = this.#breakLines(items)
    const isLong = this.#isFull[main] || (broken.length > 1 && main === 'width')
    let lines = broken.map((line) => this.#layLine(line, this.#inner[cross], isLong))
    const thicknesses = this.#thicknesses(lines)
    if (spanOf(thicknesses, this.#gap[cross]) > this.#inner[cross] + SLACK) {
      const gaps = gapWithin(this.#gap[cross], thicknesses, this.#inner[cross]) * (lines.length - 1)
      const thinner = shrinkToFit(
        thicknesses.map((thickness) => [thickness]),
        this.#inner[cross] - gaps,
      )
      lines = broken.map((line, at) => this.#layLine(line, thinner[at], isLong))
    }
    const shown = lines.map((line) => line.filter(({ isEmpty }) => !isEmpty))
    const used = {
      [main]: isLong ? Infinity : Math.max(0, ...shown.map((line) => this.#length(line))),
      [cross]: this.#isFull[cross] ? Infinity : spanOf(this.#thicknesses(shown), this.#gap[cross]),
    }
    return {
      lines,
      size: { width: Math.min(used.width, this.#inner.width), height: Math.min(used.height, this.#inner.height) },
    }
  }

  lay(): Laid {
    const stack = this.#stack
    const { items, dropped } = this.#keptItems()
    const { lines, size } = this.#layLines(items)
    const shown = lines.map((line) => line.filter(({ isEmpty }) => !isEmpty)).filter((line) => line.length > 0)
    const loss = dropped + sum(lines.map((line) => sum(line.map((laid) => laid.loss))))
    if (shown.length === 0 && !holdsItsPlace(stack)) return { item: stack, width: 0, height: 0, isEmpty: true, loss }

    const outer = (axis: Axis): number =>
      Math.min(limitOf(stack, this.#room, axis).length, size[axis] + stack.inset[axis])
    const [width, height] = [outer('width'), outer('height')]
    // The shorter columns of a stack that wraps grow to the length of its longest.
    if (this.#main === 'height' && !this.#isFull.height && shown.length > 1 && items.some(({ op }) => op.item?.grow))
      return new Flow(
        stack,
        { ...this.#room, height, fills: { ...this.#room.fills, height: true } },
        this.#measure,
      ).lay()
    const squashed = Math.max(0, (stack.stated.width ?? 0) - width) + Math.max(0, (stack.stated.height ?? 0) - height)
    let placed: ReturnType<typeof position> | undefined
    const children = (): ReturnType<typeof position> =>
      (placed ??= position(stack, shown, size, (laid, thickness) => this.#stretch(laid, thickness)))
    return {
      item: stack,
      width,
      height,
      loss: loss + squashed,
      dropped,
      children,
      baseline: () => baselineOf(stack, children().slice(0, shown[0]?.length)),
    }
  }
}
