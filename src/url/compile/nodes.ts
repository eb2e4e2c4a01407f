// The URL's front end: from matched components to the nodes that a compilation runs.
import { excerpt, OverprintError } from '../../errors.ts'
import type { Context, Node } from '../../ops/build/compilation.ts'
import { buildLayer } from '../../ops/build/layer.ts'
import { entriesOf } from '../../ops/list.ts'
import type { Op } from '../../ops/ops.ts'
import { locating } from '../../ops/origin.ts'
import type { Scope } from '../../ops/scope.ts'
import { type Component, hasFlag, isEmpty } from '../syntax/component.ts'
import type { Block } from '../syntax/structure.ts'
import { isPresetsOwn } from '../values/expression.ts'
import { assign } from './assignment.ts'
import { asString, readCondition } from './condition.ts'
import { settingsOf } from './settings.ts'

function setVariables({ assignments }: Component, context: Context): Op[] {
  context.compilation.countComponent()
  return assignments.flatMap((assignment) => assign(assignment, context) ?? [])
}

function runPresets({ presets }: Component, context: Context): Op[] {
  return presets.flatMap((name) => context.compilation.preset(name, context))
}

function compileStep(component: Component, context: Context): Op[] {
  if (isEmpty(component)) return []
  const before = [...setVariables(component, context), ...runPresets(component, context)]
  return [...before, ...context.compilation.transformation(settingsOf(component, context), context)]
}

function compileLayer(first: Component, body: Node[], last: Component | undefined, outer: Context): Op[] {
  const before = setVariables(first, outer)
  const opener = settingsOf(first, outer)
  const content = opener.peek('layer') ?? opener.peek('underlay')
  if (content?.kind === 'stack' && !last && !hasFlag(first, 'layer_apply'))
    throw new OverprintError('invalid_url', 'A stack is not closed', {
      parameter: `l_stack:${content.direction}`,
      expected: 'fl_layer_apply for each item, and one more for the stack',
    })
  const layer = buildLayer(
    {
      opener,
      inside(context) {
        const ops = [...runPresets(first, context), ...context.compilation.chain(body, context)]
        if (last) ops.push(...setVariables(last, context), ...runPresets(last, context))
        return { ops, closer: last && locating(last.origin, () => settingsOf(last, outer)) }
      },
      closerHas: (flag) => last !== undefined && hasFlag(last, flag),
      overflow: 'grow',
      origin: (last ?? first).origin,
    },
    outer,
  )
  return [...before, layer]
}

function readList(list: string, context: Context): Scope[] {
  const { scope, presets } = context
  const parameter = `for_${excerpt(list)}`
  const text = asString(list, context, parameter)
  if (text !== undefined)
    return entriesOf(text, isPresetsOwn(list, { scope, preset: presets[0] }) ? presets[0] : undefined)
  throw new OverprintError('invalid_value', `Invalid list: ${excerpt(list)}`, {
    parameter,
    expected: 'a variable that holds a string, or a !string!',
  })
}

function nodeOf(block: Block): Node {
  switch (block.kind) {
    case 'node':
      return block.node
    case 'step': {
      const { component } = block
      const compile = (context: Context): Op[] => locating(component.origin, () => compileStep(component, context))
      return { kind: 'action', setsVariables: component.assignments.length > 0, compile }
    }
    case 'layer': {
      const { opener, closer } = block
      const body = nodesOf(block.body)
      const compile = (context: Context): Op[] =>
        locating(opener.origin, () => compileLayer(opener, body, closer, context))
      return { kind: 'action', setsVariables: false, compile }
    }
    case 'if':
      return {
        kind: 'if',
        test: (context) => locating(block.origin, () => readCondition(block.condition, context)),
        whenTrue: nodesOf(block.whenTrue),
        whenFalse: nodesOf(block.whenFalse),
      }
    case 'for': {
      const entries = (context: Context): Scope[] => locating(block.origin, () => readList(block.list, context))
      return { kind: 'for', entries, body: nodesOf(block.body) }
    }
  }
}

export function nodesOf(blocks: Block[]): Node[] {
  return blocks.map(nodeOf)
}
