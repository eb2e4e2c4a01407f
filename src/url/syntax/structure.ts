import { OverprintError } from '../../errors.ts'
import type { Node } from '../../ops/build/compilation.ts'
import type { OpOrigin } from '../../ops/origin.ts'
import { type Component, hasFlag, isEmpty, isLayerKey } from './component.ts'

/** A chain with its conditions, loops and layer brackets matched. */
export type Block =
  | { kind: 'step'; component: Component }
  | { kind: 'layer'; opener: Component; body: Block[]; closer?: Component }
  | { kind: 'if'; condition: string; whenTrue: Block[]; whenFalse: Block[]; origin?: OpOrigin }
  | { kind: 'for'; list: string; body: Block[]; origin?: OpOrigin }
  /** A card's own step, which may stand between the ends of a raw bracket. */
  | { kind: 'node'; node: Node }

type Item = Component | Block

function malformed(message: string, parameter: string): OverprintError {
  return new OverprintError('invalid_url', message, { parameter, expected: 'if_<test>/.../[if_else/.../]if_end' })
}

function malformedLoop(message: string): OverprintError {
  return new OverprintError('invalid_url', message, { parameter: 'for_', expected: 'for_$list/.../for_end' })
}

/** A condition that no `if_end` closes covers its own component only. */
function addBlock(blocks: Block[], block: Block, { condition, origin }: Component): void {
  const previous = blocks.at(-1)
  if (condition === undefined) blocks.push(block)
  else if (condition !== 'else') blocks.push({ kind: 'if', condition, whenTrue: [block], whenFalse: [], origin })
  else if (previous?.kind === 'if') previous.whenFalse.push(block)
  else throw malformed('if_else follows no condition', 'if_else')
}

/** `fl_layer_apply` closes the latest opener; an opener that nothing closes is a whole layer by itself. */
function matchLayers(items: Item[]): Block[] {
  const closerOf = new Map<number, number>()
  const open: number[] = []
  items.forEach((item, at) => {
    if ('kind' in item) return
    const opens = item.parameters.some(isLayerKey)
    const closes = hasFlag(item, 'layer_apply')
    if (opens && !closes) open.push(at)
    else if (closes && !opens && open.length > 0) closerOf.set(open.pop() as number, at)
  })

  const read = (from: number, to: number): Block[] => {
    const blocks: Block[] = []
    for (let at = from; at < to; at++) {
      const item = items[at]
      if ('kind' in item) blocks.push(item)
      else if (!item.parameters.some(isLayerKey)) addBlock(blocks, { kind: 'step', component: item }, item)
      else {
        const end = closerOf.get(at) ?? at
        const closer = end > at ? (items[end] as Component) : undefined
        addBlock(blocks, { kind: 'layer', opener: item, body: read(at + 1, end), closer }, item)
        at = end
      }
    }
    return blocks
  }
  return read(0, items.length)
}

function closeCondition([opener, ...items]: Item[]): Block {
  const { condition = '', ...first } = opener as Component
  const elseAt = items.findLastIndex((item) => !('kind' in item) && item.condition === 'else')
  const otherwise =
    elseAt < 0 ? [] : [{ ...(items[elseAt] as Component), condition: undefined }, ...items.slice(elseAt + 1)]
  return {
    kind: 'if',
    condition,
    origin: first.origin,
    whenTrue: matchLayers([first, ...(elseAt < 0 ? items : items.slice(0, elseAt))]),
    whenFalse: matchLayers(otherwise),
  }
}

function matchConditions(components: Item[]): Block[] {
  const items: Item[] = []
  const open: number[] = []
  for (const component of components) {
    if ('kind' in component) {
      items.push(component)
      continue
    }
    const { condition } = component
    if (condition === 'end') {
      const start = open.pop()
      if (start === undefined) throw malformed('if_end follows no condition', 'if_end')
      items.push(closeCondition(items.splice(start)), { ...component, condition: undefined })
      continue
    }
    if (condition !== undefined && condition !== 'else') open.push(items.length)
    items.push(component)
  }
  const unclosed = open.map((at) => items[at] as Component).find(isEmpty)
  if (unclosed) throw malformed('A condition has no if_end', `if_${unclosed.condition}`)
  return matchLayers(items)
}

export function structure(components: Item[]): Block[] {
  const open: { list: string; items: Item[]; origin?: OpOrigin }[] = [{ list: '', items: [] }]
  for (const component of components) {
    const innermost = open[open.length - 1]
    if ('kind' in component || component.list === undefined) {
      innermost.items.push(component)
      continue
    }
    const { list, origin } = component
    if (!isEmpty(component) || component.condition !== undefined)
      throw malformedLoop('for_ needs a component of its own')
    if (list !== 'end') open.push({ list, items: [], origin })
    else if (open.length === 1) throw malformedLoop('for_end follows no for_')
    else {
      open.pop()
      open[open.length - 1].items.push({
        kind: 'for',
        list: innermost.list,
        body: matchConditions(innermost.items),
        origin: innermost.origin,
      })
    }
  }
  if (open.length > 1) throw malformedLoop('A for_ has no for_end')
  return matchConditions(open[0].items)
}
