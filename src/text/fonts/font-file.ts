import { viewOf } from '../../bytes.ts'
import { excerpt, OverprintError } from '../../errors.ts'
import type { FontStore } from './font.ts'
import { fontContainer } from './sfnt.ts'

const MAX_UNPACKED_BYTES = 64 * 1024 * 1024

export function badFont(name: string, problem: string): OverprintError {
  const expected = 'a whole TTF, OTF, TTC, WOFF or WOFF2 font'
  return new OverprintError('bad_font', `${excerpt(name)} ${problem}`, { expected })
}

/** Gives `read` the file as TrueType or OpenType, whatever it is packed as. `name` is for the error. */
export async function readFontFile<T>(
  name: string,
  bytes: Uint8Array,
  unpack: FontStore['unpack'],
  read: (sfnt: Uint8Array) => T,
): Promise<T> {
  const container = fontContainer(bytes)
  if (!container) throw badFont(name, 'is not a font')
  try {
    if (container === 'sfnt') return read(bytes)
    if (viewOf(bytes).getUint32(16) > MAX_UNPACKED_BYTES) throw new RangeError('too large')
    return read(await unpack(bytes, container))
  } catch (error) {
    throw error instanceof OverprintError ? error : badFont(name, 'is damaged, cut short or too large')
  }
}
