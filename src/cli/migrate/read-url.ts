// The parser stops at a URL's first fault. This gets past it, so that one run names all that the URL needs.

import { catching } from '../../attempt.ts'
import type { Options } from '../../config/config.ts'
import { OverprintError } from '../../errors.ts'
import type { SourceRef } from '../../ops/ops.ts'
import type { Recipe } from '../../ops/recipe.ts'
import { baseOf, parsePicture } from '../../url/compile/parse.ts'
import { type Address, parseAddress } from '../../url/syntax/address.ts'
import { decode, encode, escapeId } from '../../url/syntax/escape.ts'
import { findStoredStyle } from '../../url/values/stored-style.ts'

export interface NamedFile {
  ref: SourceRef
  role: 'base' | 'layer' | 'default' | 'font'
}

export interface Reading {
  address?: Address
  /** The path without the named transformations and stored text styles that the config lacks. */
  path: string
  refusals: OverprintError[]
  files: NamedFile[]
  families: string[]
  unknownTransformations: string[]
  unknownTextStyles: string[]
}

/** A text layer that has no font size names a stored style. */
const STORED_STYLE = /^([lu]_text):(?!\$)(?!.*_[\d$])(.+)$/s
/** Colons part its folders, and may stand in the text too. There a space or an escape, such as a URL's, lies beside one. */
const STYLE_AND_TEXT = /^([^:]+(?::[^:\s%]+(?=:[^\s%]))*)(:.*)?$/s

const parse = (address: Address, options: Options): Recipe | OverprintError =>
  catching(OverprintError, () => parsePicture(address, { ...options, header: undefined }))

const parseAlone = (parameter: string, options: Options): Recipe | OverprintError =>
  parse({ ...parseAddress('/image/upload/v1/blank'), components: [parameter] }, options)

function layersAndDefaults({ sources, fallback, layerFallback, standIns }: Recipe): NamedFile[] {
  const defaults = [fallback, layerFallback, ...[...standIns.values()].flat()].filter((ref) => ref !== undefined)
  return [
    ...sources.map((ref): NamedFile => ({ ref, role: ref.kind === 'font' ? 'font' : 'layer' })),
    ...defaults.map((ref): NamedFile => ({ ref, role: 'default' })),
  ]
}

/** The parameter as it can be parsed; empty if nothing is left of it. */
function withoutUnknownNames(parameter: string, options: Options, reading: Reading): string {
  if (parameter.startsWith('t_')) {
    const names = parameter.slice(2).split('.')
    const known = names.filter((name) => options.presets.has(name))
    reading.unknownTransformations.push(...names.filter((name) => !known.includes(name)))
    return known.length > 0 ? `t_${known.join('.')}` : ''
  }
  const [, key, value = ''] = STORED_STYLE.exec(parameter) ?? []
  const [, style, text = ':Text'] = STYLE_AND_TEXT.exec(value) ?? []
  if (!style || findStoredStyle(value.split(':'), options.textStyles)) return parameter
  reading.unknownTextStyles.push(decode(style).replaceAll(':', '/'))
  return `${key}:Inter_40${text}`
}

function takeRecipe(reading: Reading, recipe: Recipe): void {
  reading.files.push(...layersAndDefaults(recipe))
  reading.families.push(...recipe.requestedFamilies)
}

export function readUrl(path: string, options: Options): Reading {
  const reading: Reading = {
    path,
    refusals: [],
    files: [],
    families: [],
    unknownTransformations: [],
    unknownTextStyles: [],
  }
  const address = catching(OverprintError, () => parseAddress(path))
  if (address instanceof OverprintError) return { ...reading, refusals: [address] }
  reading.address = address
  const { delivery, version, target } = address

  const parameters = address.components.map((component) =>
    component
      .split(',')
      .map((parameter) => withoutUnknownNames(parameter, options, reading))
      .filter(Boolean),
  )
  const components = parameters.map((each) => each.join(',')).filter(Boolean)
  if (reading.unknownTransformations.length + reading.unknownTextStyles.length > 0)
    reading.path = ['/image', delivery, ...components.map(encode), version ?? 'v1', escapeId(target)].join('/')

  const recipe = parse({ ...address, components }, options)
  const isRefused = recipe instanceof OverprintError
  if (isRefused) reading.refusals.push(recipe)
  // Text that was cut at a slash leaves parameters in the id, which then names no file.
  const isIdInDoubt = isRefused && (recipe.code === 'invalid_url' || /,[a-z]{1,3}_.*\/|\/v\d+\//.test(target))
  const base = catching(OverprintError, () => baseOf(address))
  if (!(base instanceof OverprintError) && !isIdInDoubt) reading.files.push({ ref: base, role: 'base' })

  for (const parameter of isRefused ? parameters.flat() : []) {
    const alone = parseAlone(parameter, options)
    if (!(alone instanceof OverprintError)) takeRecipe(reading, alone)
    else if (alone.code === 'unsupported') reading.refusals.push(alone)
  }
  if (!isRefused) takeRecipe(reading, recipe)
  return reading
}
