import { textAt, viewOf } from '../../bytes.ts'

/** Its primaries as an ICC profile has them, adapted to D50. */
const PRIMARIES = { rXYZ: [0.436, 0.2225, 0.0139], gXYZ: [0.3851, 0.7169, 0.0971], bXYZ: [0.1431, 0.0606, 0.7141] }
const CURVES = ['rTRC', 'gTRC', 'bTRC']
/** The light of a middle gray. A plain gamma of 2.2 gives 0.218. */
const MIDDLE = 0.214
const [TAGS, TAG_BYTES] = [128, 12]

const fixedAt = (tag: DataView, at: number): number => tag.getInt32(at) / 0x10000

/** What a tone curve gives at half way; NaN for a kind that sRGB's never is. */
function middleOf(tag: DataView): number {
  const [TABLE, PARAMETRIC, WITH_TOE] = [0x63757276, 0x70617261, 3]
  if (tag.getUint32(0) === PARAMETRIC && tag.getUint16(8) === WITH_TOE)
    return (fixedAt(tag, 16) / 2 + fixedAt(tag, 20)) ** fixedAt(tag, 12)
  const count = tag.getUint32(0) === TABLE ? tag.getUint32(8) : 0
  if (count < 16) return Number.NaN
  return (tag.getUint16(12 + 2 * ((count - 1) >> 1)) + tag.getUint16(12 + 2 * (count >> 1))) / 2 / 0xffff
}

/** Whether an ICC profile is sRGB by its primaries and curves, under whatever name. */
export function isSrgbProfile(profile: Uint8Array): boolean {
  try {
    const view = viewOf(profile)
    const tags = new Map<string, DataView>()
    for (let at = TAGS + 4; at < TAGS + 4 + TAG_BYTES * view.getUint32(TAGS); at += TAG_BYTES)
      tags.set(textAt(profile, at, 4), viewOf(profile.subarray(view.getUint32(at + 4))))
    const isNear = (value: number, wanted: number): boolean => Math.abs(value - wanted) < 0.002
    const holds = (name: string, test: (tag: DataView) => boolean): boolean => {
      const tag = tags.get(name)
      return tag !== undefined && test(tag)
    }
    return (
      // A look-up table would overrule the rest.
      !tags.has('A2B0') &&
      CURVES.every((name) => holds(name, (tag) => isNear(middleOf(tag), MIDDLE))) &&
      Object.entries(PRIMARIES).every(([name, wanted]) =>
        holds(name, (tag) => wanted.every((value, at) => isNear(fixedAt(tag, 8 + 4 * at), value))),
      )
    )
  } catch {
    // It is cut short.
    return false
  }
}
