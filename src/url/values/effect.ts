import { BLENDS, EFFECTS, type EffectEntry, type EffectName, type Level } from '../../ops/effects.ts'
import type { Amount, Effect } from '../../ops/ops.ts'
import { HUGE } from '../../ops/ranges.ts'
import { NUMBER } from '../../ops/scope.ts'
import { isOneOf, lookup, nearest } from '../../spelling.ts'
import { amount, color, pieces, type Reader, unknownName, word } from './readers.ts'

/** A level out of range is clamped, not refused: real URLs carry values such as e_blur:10000. */
function readLevel(text: string, [min, max]: Level, reader: Reader): Amount {
  const value = amount(text, reader, -HUGE, HUGE)
  if (typeof value !== 'number') return { ...value, min, max, clamps: true }
  const clamped = Math.min(max, Math.max(min, value))
  if (clamped !== value)
    reader.warn(`${reader.parameter}: ${value} is outside ${min} to ${max}; ${clamped} is used`, 'clamped')
  return clamped
}

function readNamedContrast(text: string, reader: Reader): Pick<Effect, 'levels' | 'modes'> {
  const options = text.split(';')
  if (!options.every((option) => /^(level_.+|type_(linear|sigmoidal))$/.test(option))) reader.fail()
  const level = options.find((option) => option.startsWith('level_'))?.slice(6)
  const linear = options.includes('type_linear')
  const range: Level = linear ? [1, 200, 100] : [-100, 100, 0]
  return { levels: [level ? readLevel(level, range, reader) : range[2]], modes: linear ? ['linear'] : [] }
}

function checkLook(name: string, looks: readonly string[], reader: Reader): void {
  if (looks.includes(name)) return
  const match = nearest(name, looks)
  reader.fail({
    expected: `${reader.prefix}art: and one of ${looks.join(', ')}`,
    suggestion: match && `${reader.prefix}art:${match}`,
  })
}

/** Puts levels that are given by name in their places, and the defaults in the others. */
function inOrder(args: string[], { names = [], levels = [] }: EffectEntry, reader: Reader): string[] {
  const named = new RegExp(`^(${names.join('|')})_`)
  const words = args.flatMap((argument) => argument.split(';')).flatMap((part) => part.split(named).filter(Boolean))
  const ordered = levels.map(([, , fallback]) => String(fallback))
  let place = 0
  for (const text of words) {
    if (names.includes(text)) place = names.indexOf(text)
    else if (place < ordered.length) ordered[place++] = text
    else reader.fail()
  }
  return ordered
}

function readArguments(name: EffectName, args: string[], reader: Reader): Effect {
  const entry: EffectEntry = EFFECTS[name]
  const { levels = [], modes = [], colors = 0, colorFirst } = entry
  const example = entry.example.replace(/^e_/, reader.prefix)
  const effect: Effect = { name, levels: [], modes: [], colors: [], positions: [] }
  const own: Reader = { ...reader, fail: () => reader.fail({ expected: `arguments as in ${example}` }) }
  if (name === 'contrast' && /^(level|type)_/.test(args[0] ?? ''))
    return { ...effect, ...readNamedContrast(args.join(':'), own) }
  if (name === 'distort' && args[0] === 'arc' && args.length === 2)
    return { ...effect, modes: ['arc'], levels: [readLevel(args[1], [-360, 360, 0], own)] }
  // url-loader writes its `displace` option as e_distort.
  if (name === 'distort' && args.length !== 8)
    reader.fail({
      expected: `eight coordinates as in ${example}, or e_distort:arc:<degrees>; a layer moves pixels with e_displace`,
    })
  if (name === 'art') checkLook(word(args[0] ?? '', reader), modes, reader)
  if (entry.warning) reader.warn(entry.warning)

  for (const argument of entry.names ? inOrder(args, entry, own) : args) {
    const text = word(argument, reader)
    const isNumeric = (NUMBER.test(text) && text.length < 6) || /^\$|_/.test(text)
    const colorIsDue = colorFirst ? effect.colors.length === 0 : effect.colors.length > 0
    if (modes.includes(text)) effect.modes.push(text)
    else if (/^\d+p$/.test(text) && effect.colors.length > 0)
      effect.positions[effect.colors.length - 1] = Math.min(100, Number.parseInt(text, 10))
    else if (effect.levels.length < levels.length && (!colors || (isNumeric && !colorIsDue)))
      effect.levels.push(readLevel(argument, levels[effect.levels.length], own))
    else if (effect.colors.length < colors) {
      effect.colors.push(color(argument, own))
      effect.positions.push(null)
    } else own.fail()
  }
  if (colorFirst && effect.colors.length === 0) own.fail()
  effect.levels = levels.map(([, , fallback], at) => effect.levels[at] ?? fallback)
  return effect
}

export function readEffect(text: string, reader: Reader): Effect | keyof typeof BLENDS {
  const [head, ...args] = pieces(text).filter(Boolean)
  const name = word(head ?? '', reader).replace('greyscale', 'grayscale')
  const blends = Object.keys(BLENDS) as (keyof typeof BLENDS)[]
  if (isOneOf(blends, name)) return name
  if (lookup(EFFECTS, name)) return readArguments(name as EffectName, args, reader)
  throw unknownName('effect', name, [...Object.keys(EFFECTS), ...blends], reader)
}
