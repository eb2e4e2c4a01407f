import { excerpt, OverprintError } from '../../errors.ts'
import { apply, GEOMETRY, type Operator, type Term } from '../../ops/formula.ts'
import { NUMBER, type Scope, type Variable } from '../../ops/scope.ts'
import { isOneOf } from '../../spelling.ts'

const RANKS: Operator[][] = [['pow'], ['mul', 'div', 'mod'], ['add', 'sub']]

export const VARIABLE = /^\$([a-zA-Z][a-zA-Z\d]*)$/

export function readVariable(scope: Scope, name: string, parameter: string): Variable {
  const variable = scope.get(name)
  if (variable) return variable
  throw new OverprintError('invalid_variable', `The variable $${excerpt(name)} is not set`, {
    parameter,
    expected: `an assignment such as $${excerpt(name)}_10 earlier in the URL`,
  })
}

/** Whether `text` is the word of the preset being read: written in it, or a variable that it set. */
export function isPresetsOwn(text: string, { scope, preset }: { scope: Scope; preset?: string }): boolean {
  const name = VARIABLE.exec(text)?.[1]
  const variable = name === undefined ? undefined : scope.get(name)
  return preset !== undefined && (name === undefined || (variable?.kind === 'string' && variable.setBy === preset))
}

/** The variable that `text` names. Only a card can set one with an underscore, which otherwise ends a name. */
export function variableNamed(text: string, scope: Scope, parameter: string): Variable | undefined {
  if (!text.startsWith('$')) return undefined
  return VARIABLE.test(text) ? readVariable(scope, text.slice(1), parameter) : scope.get(text.slice(1))
}

function operand(token: string, scope: Scope, parameter: string): Term | undefined {
  if (NUMBER.test(token)) return Number(token)
  if (isOneOf(GEOMETRY, token)) return [token]
  // Older names of the original's sides.
  if (token === 'ow' || token === 'oh') return [`i${token[1]}`]
  const ratio = token.split(':')
  if (ratio.length === 2 && ratio.every((side) => NUMBER.test(side))) return Number(ratio[0]) / Number(ratio[1])
  const variable = variableNamed(token, scope, parameter)
  if (!variable || variable.kind === 'late') return variable && [token]
  if (variable.kind === 'number') return Number(variable.literal)
  return NUMBER.test(variable.text) ? Number(variable.text) : undefined
}

/** Puts in what is known. Undefined when the text is no expression. */
export function reduce(text: string, scope: Scope, parameter: string): Term | undefined {
  const tokens = text.startsWith('$') && scope.has(text.slice(1)) ? [text] : text.split('_')
  if (tokens.length % 2 === 0) return undefined
  const terms = tokens.filter((_, at) => at % 2 === 0).map((token) => operand(token, scope, parameter))
  const operators = tokens.filter((_, at) => at % 2 === 1)
  if (!terms.every((term) => term !== undefined)) return undefined
  for (const rank of RANKS)
    for (let at = 0; at < operators.length; ) {
      const operator = operators[at]
      if (isOneOf(rank, operator)) {
        terms.splice(at, 2, apply(operator, terms[at], terms[at + 1]))
        operators.splice(at, 1)
      } else at++
    }
  return operators.length === 0 ? terms[0] : undefined
}
