// Where the two front ends meet. Each turns its text into nodes, and this runs them with one scope and one set of limits.
import { excerpt, OverprintError, type Warn } from '../../errors.ts'
import { enforce, type Limits } from '../../limits.ts'
import { nearest } from '../../spelling.ts'
import type { Postfix } from '../formula.ts'
import type { Fill, ListEntry, Op, StackSource } from '../ops.ts'
import { addWarning, Recipe } from '../recipe.ts'
import type { Scope } from '../scope.ts'
import { takeActions } from './actions.ts'
import { Directions } from './directions.ts'
import type { Unavailable } from './fallbacks.ts'
import type { NamedFont } from './markup.ts'
import { takeOutput } from './output.ts'
import type { Position, Settings, TextContent } from './settings.ts'

export type Node =
  | { kind: 'action'; setsVariables: boolean; compile(context: Context): Op[] }
  | { kind: 'if'; test(context: Context): boolean | Postfix; whenTrue: Node[]; whenFalse: Node[] }
  | { kind: 'for'; entries(context: Context): Scope[]; body: Node[] }

/** What `t_name` and a step's `preset` run. */
export interface NamedChain {
  name: string
  signed?: boolean
  /** What is wrong with its file, which has never been good. It cannot be used. */
  fault?: string
  /** What is wrong with its file, of which this is the last good version. */
  warning?: string
  compile(context: Context): Op[]
}

/** An entry of the config's `textStyles`, parsed. Its `text` is drawn if the URL gives none. */
export type StoredStyle = Pick<TextContent, 'style' | 'border' | 'fill' | 'background'> & { text?: string }
/** By id as a URL spells it, with colons for its slashes. */
export type TextStyles = Readonly<Record<string, StoredStyle>>

/** All that a compilation depends on, beside its nodes and values. */
export interface Language {
  presets: ReadonlyMap<string, NamedChain>
  textStyles?: TextStyles
  limits: Limits
  /** Reads a request header, for client hints. */
  header?: (name: string) => string | undefined
  unavailable?: Unavailable
}

/** What a card, a step or a stack passes to all that is in it. */
export interface Inherited {
  locale?: string
  font?: NamedFont
  size?: number
  weight?: number
  color?: Fill
  lineHeight?: TextLength
  letterSpacing?: TextLength
}

/** Pixels, or a multiple of the text's size. */
export type TextLength = number | { times: number }

/** What a node is compiled with. */
export interface Context extends Position {
  compilation: Compilation
  scope: Scope
  nesting: number
  /** The `depth` at which the innermost preset began. */
  presetDepth: number
  /** The direction of the stack that it is directly in. */
  inStack?: StackSource['direction']
  mirrored?: boolean
  inherited?: Inherited
  /** The presets being expanded, outermost first. */
  presets: string[]
  /** The list entry being read. */
  entry?: ListEntry
  /** Collects the settings of the layer being read, whose flags may stand in any of them. */
  bracket?: Settings[]
}

/** `prefix` is what stands before a preset's name where this one was written. */
export function findPreset<P extends NamedChain>(presets: ReadonlyMap<string, P>, name: string, prefix: string): P {
  const preset = presets.get(name)
  if (preset?.fault) throw new OverprintError('invalid_config', preset.fault)
  if (preset) return preset
  const match = nearest(name, presets.keys())
  const code = prefix === '/card/' ? 'not_found' : 'unknown_transformation'
  throw new OverprintError(code, `Unknown preset - ${excerpt(name)}`, {
    parameter: prefix + excerpt(name),
    expected: 'a file in the cards folder, or a name under "presets" in the config',
    suggestion: match && prefix + match,
  })
}

function setsVariables(node: Node): boolean {
  if (node.kind === 'if') return [...node.whenTrue, ...node.whenFalse].some(setsVariables)
  return node.kind === 'action' && node.setsVariables
}

/** Turns nodes into ops, putting in variables and presets and deciding every condition that it can. */
export class Compilation {
  readonly recipe = new Recipe()
  readonly language: Language
  readonly limits: Limits
  readonly directions: Directions
  #components = 0
  #conditions = 0
  #layers = 0
  #loops = 0
  #entries = 0
  #qualityIsOp = false

  constructor(language: Language, directions = new Directions()) {
    this.language = language
    this.limits = language.limits
    this.directions = directions
  }

  readonly warn: Warn = (message, cause) => addWarning(this.recipe, message, cause)

  readonly hint = (name: string): number | undefined => {
    const names = [`Sec-CH-${name}`, name]
    if (!this.recipe.hints.includes(name)) this.recipe.hints.push(...names)
    return names.map((header) => Number(this.language.header?.(header))).find((value) => value > 0 && value < 1e5)
  }

  /** The context of the outermost nodes. */
  start(scope: Scope): Context {
    return { compilation: this, scope, depth: 0, nesting: 0, presetDepth: 0, undecided: false, presets: [] }
  }

  countComponent(): void {
    enforce(this.limits, 'components', ++this.#components, 'The number of components')
  }

  countLayer(): void {
    enforce(this.limits, 'layers', ++this.#layers, 'The number of layers')
  }

  chain(nodes: Node[], context: Context): Op[] {
    const ops: Op[] = []
    for (const [at, node] of nodes.entries()) {
      if (node.kind === 'action') ops.push(...node.compile(context))
      else if (node.kind === 'for') ops.push(...this.#loop(node, context))
      else {
        // Forks double what follows them, so conditions count each time that they are read.
        enforce(this.limits, 'components', ++this.#conditions, 'The number of conditions')
        const test = node.test(context)
        if (typeof test === 'boolean')
          return [...ops, ...this.chain([...(test ? node.whenTrue : node.whenFalse), ...nodes.slice(at + 1)], context)]
        // A variable set in a branch changes what follows, so the rest is then read once for each branch.
        const forks = setsVariables(node)
        const branch = (own: Node[]): Op[] => {
          const inner = { ...context, scope: new Map(context.scope) }
          const first = this.chain(own, { ...inner, undecided: true })
          return forks ? [...first, ...this.chain(nodes.slice(at + 1), inner)] : first
        }
        ops.push({ kind: 'if', test, whenTrue: branch(node.whenTrue), whenFalse: branch(node.whenFalse) })
        if (forks) break
      }
    }
    return ops
  }

  /** Reads the body once for each entry, so that every one counts against the limits. */
  #loop({ entries, body }: Extract<Node, { kind: 'for' }>, context: Context): Op[] {
    this.countComponent()
    const loop = this.#loops++
    return entries(context).flatMap((entry, index) => {
      enforce(this.limits, 'components', ++this.#entries, 'The number of list entries')
      const scope = new Map([...context.scope, ...entry])
      return this.chain(body, { ...context, scope, entry: { loop, index } })
    })
  }

  preset(name: string, context: Context, prefix = 't_'): Op[] {
    const presets = [...context.presets, name]
    if (context.presets.includes(name))
      throw new OverprintError('invalid_value', `Presets call each other in a loop: ${presets.join(' -> ')}`, {
        parameter: prefix + name,
      })
    this.countComponent()
    const preset = findPreset(this.language.presets, name, prefix)
    this.recipe.needsSignature ||= preset.signed === true
    if (preset.warning) this.warn(preset.warning)
    return preset.compile({ ...context, presets, presetDepth: context.depth })
  }

  /** A quality that waits for the picture's size is an op, and so is every one after it. */
  #quality(settings: Settings, { undecided }: Context): Op[] {
    const quality = settings.take('quality')
    if (!quality) return []
    const { level, chroma } = quality
    if (this.#qualityIsOp || undecided || typeof level === 'object') {
      this.#qualityIsOp = true
      return [{ kind: 'quality', level, chroma }]
    }
    this.recipe.output.quality = { level, chroma }
    return []
  }

  actions(settings: Settings, context: Context): Op[] {
    takeOutput(this.recipe, settings, context)
    return [...this.#quality(settings, context), ...takeActions(settings, context)]
  }

  /** The ops of settings that are no layer's own. Inside a layer, what they leave may still be meant for that. */
  transformation(settings: Settings, context: Context): Op[] {
    const ops = this.actions(settings, context)
    if (context.bracket) context.bracket.push(settings)
    else settings.reportLeftovers(this.warn)
    return ops
  }
}

/** The recipe of the ops that `run` gives, still without its base picture. `scope` ends as the chain leaves it. */
export function compile(run: (context: Context) => Op[], scope: Scope, language: Language): Recipe {
  const directions = new Directions()
  const read = (): Recipe => {
    const compilation = new Compilation(language, directions)
    compilation.recipe.ops = run(compilation.start(scope))
    return compilation.recipe
  }
  const given = [...scope]
  const recipe = read()
  if (!directions.revise()) return recipe
  scope.clear()
  for (const [name, variable] of given) scope.set(name, variable)
  return read()
}
