// An expression becomes closures over its tree. Nothing is ever run as JavaScript.
import { excerpt } from '../../errors.ts'
import type { Context } from '../../ops/build/compilation.ts'
import {
  apply,
  COMPARISONS,
  compareTexts,
  GEOMETRY,
  type Operator,
  type Postfix,
  type Term,
} from '../../ops/formula.ts'
import { splitList } from '../../ops/list.ts'
import { hasValue, NUMBER, textOf, type Variable } from '../../ops/scope.ts'
import { isOneOf, lookup, nearest } from '../../spelling.ts'
import type { Cursor } from '../compile/cursor.ts'
import { parseTree, type Tree } from './syntax.ts'

/** A `Postfix` is a number that waits for the picture's size. */
export type Datum = number | string | boolean | Postfix

export interface Expression {
  value(context: Context): Datum
  test(context: Context): boolean | Postfix
  /** Set if it is one variable and nothing else. */
  variable?: string
  /** The quoted texts and the variables that its value may be. */
  outcomes: ({ text: string } | { variable: string })[]
}

const OPERATORS: Record<string, Operator | 'in' | 'nin'> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '%': 'mod',
  '**': 'pow',
  '==': 'eq',
  '===': 'eq',
  '!=': 'ne',
  '!==': 'ne',
  '<': 'lt',
  '<=': 'lte',
  '>': 'gt',
  '>=': 'gte',
  '&&': 'and',
  '||': 'or',
  in: 'in',
  nin: 'nin',
}
/** Older names of the original's sides; and stored pictures have no tags. */
const WORDS: Record<string, Datum> = { ow: ['iw'], oh: ['ih'], tags: '' }
const OF_ONE = ['round', 'floor', 'ceil'] as const
const OF_MANY: Record<string, Operator> = { min: 'min', max: 'max', sum: 'add' }
const FUNCTIONS = [...OF_ONE, ...Object.keys(OF_MANY), 'length']

const isLate = (value: Datum): value is Postfix => typeof value === 'object'
const asTerm = (test: boolean | Postfix): Term => (isLate(test) ? test : Number(test))
const asTest = (term: Term): boolean | Postfix => (isLate(term) ? term : Boolean(term))

function computed(value: Expression['value'], outcomes: Expression['outcomes'] = []): Expression {
  function test(context: Context): boolean | Postfix {
    const result = value(context)
    return isLate(result) ? result : Boolean(typeof result === 'string' ? result.trim() : result)
  }
  return { value, test, outcomes }
}

class Builder {
  readonly #source: string
  readonly #cursor: Cursor
  readonly #expected: string

  constructor(source: string, cursor: Cursor, expected: string) {
    this.#source = source
    this.#cursor = cursor
    this.#expected = expected
  }

  refuse(expected = this.#expected, where?: string): never {
    return this.#cursor.refuse(this.#source, { expected }, where)
  }

  #lookUp(name: string, { scope }: Context): Variable {
    return scope.get(name) ?? this.refuse('a step before this one that sets it', `$${name} is not set`)
  }

  /** An empty value is 0, so that an optional number needs no test. */
  #number(value: Datum, { variable }: Expression): Term {
    if (typeof value !== 'string') return typeof value === 'boolean' ? Number(value) : value
    if (NUMBER.test(value.trim()) || !value.trim()) return Number(value)
    const text = `"${excerpt(value, 30)}"`
    return this.refuse('a number', variable ? `$${variable} is ${text}` : `${text} is no number`)
  }

  #variable(name: string): Expression {
    return {
      variable: name,
      outcomes: [{ variable: name }],
      test: ({ scope }) => hasValue(scope.get(name)),
      value: (context) => {
        const variable = this.#lookUp(name, context)
        if (variable.kind === 'late') return [`$${name}`]
        return variable.kind === 'number' ? Number(variable.literal) : variable.text
      },
    }
  }

  #identifier(name: string): Expression {
    if (name.startsWith('$')) {
      this.#cursor.checkVariable(name.slice(1))
      return this.#variable(name.slice(1))
    }
    const value = isOneOf(GEOMETRY, name) ? [name] : lookup(WORDS, name)
    if (value !== undefined) return computed(() => value)
    const isVariable = this.#cursor.variables.includes(name)
    const suggestion = isVariable ? `$${name}` : this.#source === name ? undefined : `'${name}'`
    return this.#cursor.refuse(this.#source, { expected: this.#expected, typed: name, suggestion })
  }

  #unary(operator: string, argument: Tree): Expression {
    if (operator === 'isdef' || operator === 'isndef') {
      const name = argument.type === 'Identifier' ? argument.name.slice(1) : this.refuse()
      return computed(({ scope }) => scope.has(name) === (operator === 'isdef'))
    }
    const inner = this.build(argument)
    if (operator === 'isrtl')
      return computed((context) => context.compilation.directions.isRightToLeft(String(inner.value(context))))
    if (operator === '!') return computed((context) => asTest(apply('not', asTerm(inner.test(context)))))
    if (operator === '~') this.refuse()
    return computed((context) => apply(operator === '-' ? 'sub' : 'add', 0, this.#number(inner.value(context), inner)))
  }

  /** As in JavaScript, the value is that of the side which decides. The right is not read if the left does. */
  #logic(operator: 'and' | 'or', left: Expression, right: Expression): Expression {
    const decide = <T extends Datum>(context: Context, read: (side: Expression) => T): T | Postfix => {
      const first = left.test(context)
      if (isLate(first)) return apply(operator, first, asTerm(right.test(context))) as Postfix
      return read(first === (operator === 'or') ? left : right)
    }
    return {
      value: (context) => decide(context, (side) => side.value(context)),
      test: (context) => decide(context, (side) => side.test(context)),
      outcomes: [...left.outcomes, ...right.outcomes],
    }
  }

  /** A test against a word that is nearly one of a variable's choices could never hold. */
  #checkChoice({ variable = '' }: Expression, other: Tree): void {
    const choices = this.#cursor.declaration(variable)?.choices ?? []
    const word = other.type === 'Literal' && typeof other.value === 'string' ? other.value : ''
    const suggestion = choices.includes(word) ? undefined : nearest(word, choices)
    if (suggestion) this.#cursor.fail(`"${word}" is not a choice of $${variable}`, { typed: word, suggestion })
  }

  #binary(sign: string, leftTree: Tree, rightTree: Tree): Expression {
    const operator = lookup(OPERATORS, sign) ?? this.refuse()
    const [left, right] = [this.build(leftTree), this.build(rightTree)]
    if (operator === 'and' || operator === 'or') return this.#logic(operator, left, right)
    const isEquality = operator === 'eq' || operator === 'ne'
    if (isEquality) this.#checkChoice(left, rightTree)
    return computed((context) => {
      const [a, b] = [left.value(context), right.value(context)]
      if (operator === 'in' || operator === 'nin') {
        const isIn = `${a}`.split(':').every((item) => `${b}`.split(':').includes(item))
        return isIn === (operator === 'in')
      }
      if (!isOneOf(COMPARISONS, operator)) return apply(operator, this.#number(a, left), this.#number(b, right))
      // Two texts are equal only letter for letter, but 10 is more than 9.
      const areTexts = [a, b].every((side) => typeof side === 'string' || typeof side === 'boolean')
      if (areTexts && (isEquality || !NUMBER.test(`${a}`) || !NUMBER.test(`${b}`)))
        return compareTexts(`${a}`, operator, `${b}`)
      return asTest(apply(operator, this.#number(a, left), this.#number(b, right)))
    })
  }

  #conditional(test: Expression, whenTrue: Expression, whenFalse: Expression): Expression {
    const branches = [whenTrue, whenFalse]
    const value = (context: Context): Datum => {
      const holds = test.test(context)
      if (!isLate(holds)) return (holds ? whenTrue : whenFalse).value(context)
      return apply('choose', holds, ...branches.map((branch) => this.#number(branch.value(context), branch)))
    }
    return computed(value, [...whenTrue.outcomes, ...whenFalse.outcomes])
  }

  #length(argument: Expression, context: Context): number {
    const variable = argument.variable === undefined ? undefined : this.#lookUp(argument.variable, context)
    const value = variable && variable.kind !== 'late' ? textOf(variable) : argument.value(context)
    if (isLate(value)) this.refuse("a text or a list in length(), not the picture's size")
    if (variable?.kind === 'string' && variable.records) return variable.records.length
    return variable?.kind === 'string' && variable.isList ? splitList(`${value}`).length : [...`${value}`].length
  }

  #call(name: string, args: Expression[]): Expression {
    const [first] = args
    if (!FUNCTIONS.includes(name))
      this.#cursor.refuse(this.#source, {
        expected: `one of the functions ${FUNCTIONS.join(', ')}`,
        typed: name,
        suggestion: nearest(name, FUNCTIONS),
      })
    const ofMany = lookup(OF_MANY, name)
    if (ofMany ? !first : args.length !== 1) this.refuse(`one value${ofMany ? ' or more' : ''} in ${name}()`)
    if (isOneOf(OF_ONE, name)) return computed((context) => apply(name, this.#number(first.value(context), first)))
    if (!ofMany) return computed((context) => this.#length(first, context))
    return computed((context) => {
      const terms = args.flatMap((argument) => {
        const value = argument.value(context)
        return (typeof value === 'string' ? splitList(value) : [value]).map((each) => this.#number(each, argument))
      })
      return terms.length === 0 ? 0 : terms.reduce((total, term) => apply(ofMany, total, term))
    })
  }

  build(tree: Tree): Expression {
    switch (tree.type) {
      case 'Literal': {
        const { value } = tree
        if (value === null || typeof value === 'object') return this.refuse()
        return computed(() => value, typeof value === 'string' ? [{ text: value }] : [])
      }
      case 'Identifier':
        return this.#identifier(tree.name)
      case 'UnaryExpression':
        return this.#unary(tree.operator, tree.argument)
      case 'BinaryExpression':
        return this.#binary(tree.operator, tree.left, tree.right)
      case 'ConditionalExpression':
        return this.#conditional(this.build(tree.test), this.build(tree.consequent), this.build(tree.alternate))
      case 'CallExpression': {
        const args = (tree.arguments as Tree[]).map((argument) => this.build(argument))
        return tree.callee.type === 'Identifier' ? this.#call(String(tree.callee.name), args) : this.refuse()
      }
      default:
        return this.refuse()
    }
  }
}

/** `expected` says what the key takes, for a text that is no expression. */
export function compileExpression(source: string, cursor: Cursor, expected: string, hasBareNames = false): Expression {
  const builder = new Builder(source, cursor, expected)
  return builder.build(parseTree(source, cursor.variables, hasBareNames, (wanted) => builder.refuse(wanted)))
}

/** Whether the card's author chose this value of an expression, and the request did not. */
export function isAuthors({ outcomes }: Expression, value: Datum, { scope, presets }: Context): boolean {
  return outcomes.some((outcome) => {
    if ('text' in outcome) return outcome.text === value
    const variable = scope.get(outcome.variable)
    return variable?.kind === 'string' && variable.text === value && variable.setBy === presets[0]
  })
}

/** The variable from which an expression has taken this value as it is, if there is one. */
export function variableBehind({ outcomes }: Expression, value: Datum, { scope }: Context) {
  const variables = outcomes.map((outcome) => ('variable' in outcome ? scope.get(outcome.variable) : undefined))
  return variables.filter((variable) => variable?.kind === 'string').find(({ text }) => text === value)
}
