import { excerpt, OverprintError, unsupported } from '../../errors.ts'
import type { Context } from '../../ops/build/compilation.ts'
import { type Op, unbounded } from '../../ops/ops.ts'
import { NUMBER } from '../../ops/scope.ts'
import type { RawParameter } from '../syntax/component.ts'
import { decode } from '../syntax/escape.ts'
import { readVariable, reduce, VARIABLE } from '../values/expression.ts'
import { color } from '../values/readers.ts'
import { readerFor } from './settings.ts'

/** Sets a variable in the scope. Gives an op when its value must wait for the picture's size. */
export function assign({ key, value }: RawParameter, context: Context): Op | undefined {
  const { scope } = context
  const parameter = `${excerpt(key)}_${excerpt(value)}`
  const fail = (expected: string): never => {
    const message = `Invalid assignment to ${excerpt(key)}: ${excerpt(value)}`
    throw new OverprintError('invalid_variable', message, { parameter, expected })
  }
  const name = VARIABLE.exec(key)?.[1] ?? fail('a name of letters and digits that starts with a letter')
  if (/^(ctx|md|ref):/.test(value)) throw unsupported('Reading stored metadata into a variable', parameter)

  if (value === 'color:') {
    scope.set(name, { kind: 'string', text: 'transparent', isBlank: true })
    return undefined
  }
  if (value.startsWith('color:')) {
    const reader = {
      ...readerFor({ key, value }, context),
      fail: () => fail('a colour, contrast:<colour> or mix:<colour>:<colour>:<per cent>'),
    }
    scope.set(name, { kind: 'string', text: color(value.slice('color:'.length), reader) })
    return undefined
  }

  const [, body = value, conversion] = /^(.*)_to_([if])$/s.exec(value) ?? []
  const text = /^!.*!$/s.test(body) ? decode(body.slice(1, -1)) : undefined
  const copied = VARIABLE.test(body) ? readVariable(scope, body.slice(1), parameter) : undefined
  if (!conversion && text !== undefined) scope.set(name, { kind: 'string', text, setBy: context.presets[0] })
  else if (!conversion && copied && copied.kind !== 'late') scope.set(name, copied)
  else if (!conversion && NUMBER.test(body)) scope.set(name, { kind: 'number', literal: body })
  else {
    const result = reduce(text ?? body, scope, parameter) ?? fail('a number, an expression or a !string!')
    if (typeof result === 'object') {
      scope.set(name, { kind: 'late' })
      return { kind: 'assign', name, value: unbounded(result, parameter) }
    }
    if (!Number.isFinite(result)) fail('a finite result')
    // A computed value is pixels even when it has a fraction.
    const isMultiple = conversion === 'f' && text !== undefined
    const number = conversion === 'i' ? Math.trunc(result) : result
    scope.set(name, { kind: 'number', literal: isMultiple ? text : String(number), computed: !isMultiple })
  }
  return undefined
}
