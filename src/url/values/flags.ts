import { FLAGS, type FlagName, type Flags } from '../../ops/flags.ts'
import { isOneOf, lookup } from '../../spelling.ts'
import { decode } from '../syntax/escape.ts'
import { type Reader, unknownName } from './readers.ts'

/** These ask for what is done in any case. */
export const IMPLIED_FLAGS = [
  'strip_profile',
  'force_strip',
  'sanitize',
  'rasterize',
  'any_format',
  'immutable_cache',
  'original',
  'animated',
  'awebp',
] as const

/** These ask for metadata or an animated PNG, which the picture goes without. */
export const IGNORED_FLAGS = ['keep_iptc', 'keep_attribution', 'force_icc', 'apng'] as const

export function readFlags(text: string, reader: Reader): Flags {
  const flags: Flags = {}
  for (const flag of text.split('.').filter(Boolean)) {
    const [written, ...rest] = flag.split(':')
    const name = written === 'disallow_overflow' ? 'text_disallow_overflow' : written
    if (lookup(FLAGS, name)) flags[name as FlagName] = decode(rest.join(':'))
    else if (isOneOf(IGNORED_FLAGS, name))
      reader.warn(`${reader.prefix}${name} is ignored: output has no metadata, and a PNG is one frame`)
    else if (!isOneOf(IMPLIED_FLAGS, name)) throw unknownName('flag', name, Object.keys(FLAGS), reader)
  }
  if (flags.attachment && !/^[\p{L}\p{N}_! .-]{1,200}$/u.test(flags.attachment))
    reader.fail({ expected: 'a download name of letters, digits, spaces and _ - ! (a dot is %252E)' })
  return flags
}
