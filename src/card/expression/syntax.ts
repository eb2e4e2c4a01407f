// From an expression's text to its tree. Cloudinary's words become the usual signs, and jsep parses those.
import jsep from 'jsep'
import { attempt } from '../../attempt.ts'
import { lookup } from '../../spelling.ts'

const MAX_LENGTH = 1000
const MAX_DEPTH = 40

const SIGNS: Record<string, string> = {
  add: '+',
  sub: '-',
  mul: '*',
  div: '/',
  mod: '%',
  pow: '**',
  eq: '==',
  ne: '!=',
  lt: '<',
  lte: '<=',
  gt: '>',
  gte: '>=',
  and: '&&',
  or: '||',
  in: 'in',
  nin: 'nin',
}
// A record's field is part of its variable's name.
jsep.addIdentifierChar('.')
for (const word of ['in', 'nin']) jsep.addBinaryOp(word, 7)
for (const word of ['isdef', 'isndef', 'isrtl']) jsep.addUnaryOp(word)

const WORD = `(?:${Object.keys(SIGNS).join('|')})`
const QUOTED = /^(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|!==?)/s
/** `!dark!` is a text, and `!$dark` a test. An operator or the end follows a text. */
const BANGED = new RegExp(`^!(?!\\$[a-z]|\\()([^!]*)!(?=[\\s_]*(?:$|[=<>&|?:,)]|!=|${WORD}[\\s_]))`, 'is')
const UP_TO_AN_OPERATOR = new RegExp(`^[\\w.]+?(?=_${WORD}(?:_|$)|$)`)

export type Tree =
  | jsep.Literal
  | jsep.Identifier
  | (jsep.UnaryExpression & { argument: Tree })
  | (jsep.BinaryExpression & { left: Tree; right: Tree })
  | (jsep.ConditionalExpression & { test: Tree; consequent: Tree; alternate: Tree })
  | (jsep.CallExpression & { callee: Tree; arguments: Tree[] })

type Refuse = (expected?: string) => never

/** An underscore may be part of a name, as in `read_time`, or part two words, as in `n_mul_2`. */
function knownStart(run: string, variables: string[]): string | undefined {
  const starts = variables.filter((name) => run === name || new RegExp(`^${name}_${WORD}(_|$)`).test(run))
  return starts.sort((a, b) => b.length - a.length)[0]
}

/** The next token, and how it is spelt for jsep. */
function nextToken(rest: string, variables: string[], hasBareNames: boolean): [token: string, spelt: string] {
  const [quoted] = QUOTED.exec(rest) ?? []
  const [banged, text] = BANGED.exec(rest) ?? []
  if (quoted) return [quoted, quoted]
  if (banged) return [banged, JSON.stringify(text)]
  const [bracketed, inner] = /^\$\(([\w.]+)\)/.exec(rest) ?? []
  if (bracketed) return [bracketed, ` $${inner} `]
  const [, dollar, run] = /^(\$?)([a-z]\w*(?:\.[a-z]\w*)?)/i.exec(rest) ?? []
  if (!run) return [rest[0], rest[0] === '_' ? ' ' : rest[0]]
  const known = dollar || hasBareNames ? knownStart(run, variables) : undefined
  const isCall = !dollar && rest[run.length] === '('
  const name = (!isCall && known) || (dollar && UP_TO_AN_OPERATOR.exec(run)?.[0])
  if (name) return [dollar + name, ` $${name} `]
  const [word] = run.split('_')
  return [word, isCall ? word : ` ${lookup(SIGNS, word) ?? word} `]
}

function depthOf(node: unknown): number {
  if (typeof node !== 'object' || node === null) return 0
  return Number('type' in node) + Math.max(0, ...Object.values(node).map(depthOf))
}

/** With `hasBareNames`, as between the brackets of `$()`, a variable needs no `$`. */
export function parseTree(source: string, variables: string[], hasBareNames: boolean, refuse: Refuse): Tree {
  if (source.length > MAX_LENGTH) refuse(`at most ${MAX_LENGTH} characters`)
  const tooDeep = (): never => refuse(`an expression at most ${MAX_DEPTH} levels deep`)
  let rest = source.trim().replace(/^if_/, '')
  // Without a `?`, a colon can only be that of a ratio such as 16:9.
  const hasRatios = !rest.includes('?')
  let [spelt, brackets] = ['', 0]
  while (rest) {
    const [ratio, across, down] = (hasRatios && /^([\d.]+):([\d.]+)/.exec(rest)) || []
    const [token, written] = ratio ? [ratio, `(${across}/${down})`] : nextToken(rest, variables, hasBareNames)
    brackets += Number(token === '(') - Number(token === ')')
    if (brackets > MAX_DEPTH) tooDeep()
    spelt += written
    rest = rest.slice(token.length)
  }
  const tree = attempt(() => jsep(spelt) as Tree) ?? refuse()
  return depthOf(tree) > MAX_DEPTH ? tooDeep() : tree
}
