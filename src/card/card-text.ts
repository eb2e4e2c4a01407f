import * as yaml from 'yaml'
import { lookup } from '../spelling.ts'
import { parseCardDocument, parseCardFile } from './card-file.ts'
import type { MergedDefinition } from './definition.ts'
import type { CardStep } from './keys.ts'
import { rewritten } from './splice/splice.ts'

const COMMENTS: Record<string, string> = {
  image: ' The base picture.',
  variables: " What a request may set. One without a default is required; with '' it may be left out.",
  defaults: " These win over the config's defaults.",
  steps: ' What is drawn, in order. `raw` holds components as a URL spells them.',
}

/** One component a line. */
function spread(step: CardStep): CardStep[] {
  const isPlain = 'raw' in step && Object.keys(step).length === 1
  return isPlain
    ? step.raw
        .split('/')
        .filter(Boolean)
        .map((raw) => ({ raw }))
    : [step]
}

/** The YAML of `flat`. If its first steps come from a `text`, that is brought up to it, with its comments and order. */
export function cardText(text: string | undefined, flat: MergedDefinition): string {
  const before = text === undefined ? {} : parseCardFile(yaml, text).definition
  const document = text === undefined ? new yaml.Document({}) : parseCardDocument(yaml, text)
  const set = (path: (string | number)[], value: unknown, old: unknown): void => {
    if (value !== undefined && JSON.stringify(value) !== JSON.stringify(old))
      document.setIn(path, document.createNode(value))
  }
  for (const key of ['description', 'image', 'signed', 'sizes', 'background', 'pattern', 'locale'] as const)
    set([key], flat[key], before[key])
  if (!before.variables) set(['variables'], {}, undefined)
  for (const [name, variable] of Object.entries(flat.variables))
    set(['variables', name], variable, before.variables?.[name])
  for (const [name, value] of Object.entries(flat.defaults ?? {}))
    set(['defaults', name], value, before.defaults?.[name])
  for (const name of Object.keys(before.defaults ?? {}))
    if (lookup(flat.defaults ?? {}, name) === undefined) document.deleteIn(['defaults', name])
  const kept = before.steps?.length ?? 0
  if (!before.steps) set(['steps'], [], undefined)
  for (const [at, step] of flat.steps.slice(kept).flatMap(spread).entries()) set(['steps', kept + at], step, undefined)

  for (const pair of (document.contents as yaml.YAMLMap).items) {
    const comment = lookup(COMMENTS, String(pair.key))
    if (comment && !Object.hasOwn(before, String(pair.key)))
      pair.key = Object.assign(document.createNode(String(pair.key)), { commentBefore: comment, spaceBefore: true })
  }
  return rewritten(text ?? '{}', document)
}
