import { textAt, viewOf } from '../../bytes.ts'
import type { ColorSpace } from './convert.ts'
import { PRIMARIES } from './primaries.ts'
import { hlg, pq, TRANSFERS } from './transfer.ts'

const [TAG_COUNT, FIRST_TAG, TAG_BYTES] = [128, 132, 12]

/** An ICC profile's curves cannot say what is brighter than white, so an HDR one also names its space in a `cicp` tag. */
export function hdrSpaceIn(profile: Uint8Array | undefined): ColorSpace | undefined {
  if (!profile || profile.length < FIRST_TAG) return undefined
  const view = viewOf(profile)
  const end = Math.min(profile.length, FIRST_TAG + TAG_BYTES * view.getUint32(TAG_COUNT))
  for (let at = FIRST_TAG; at + TAG_BYTES <= end; at += TAG_BYTES) {
    if (textAt(profile, at, 4) !== 'cicp') continue
    // The tag's type and four spare bytes come first.
    const [primariesId, transferId] = profile.subarray(view.getUint32(at + 4) + 8)
    const [primaries, transfer] = [PRIMARIES[primariesId], TRANSFERS[transferId]]
    if (primaries && (transfer === pq || transfer === hlg)) return { primaries, transfer }
  }
  return undefined
}
