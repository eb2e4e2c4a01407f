import { textAt } from '../../bytes.ts'
import { type Chunk, chunksOf, hasItsChecksum } from '../decode/png-chunks.ts'
import { type Crc32, chunk, SIGNATURE } from '../encode/png-file.ts'

const END_BYTES = 12
const CHECKSUM_BYTES = 4

const isAncillary = ({ type }: Chunk): boolean => type[0] >= 'a'

function isSound(bytes: Uint8Array, crc32: Crc32): boolean {
  for (const each of chunksOf(bytes)) {
    if (each.type === 'IEND') return hasItsChecksum(each, crc32)
    if (isAncillary(each) && !hasItsChecksum(each, crc32)) return false
  }
  return false
}

/** Leaves out spoilt ancillary chunks, as browsers do, and ends the file. Whether it has all its rows shows in decoding. */
export function repairedPng(bytes: Uint8Array, crc32: Crc32): Uint8Array {
  if (isSound(bytes, crc32)) return bytes
  const file = new Uint8Array(bytes.length + CHECKSUM_BYTES + END_BYTES)
  let length = 0
  function add(part: Uint8Array): void {
    file.set(part, length)
    length += part.length
  }
  add(SIGNATURE)
  // An end that was put after a cut must not pass for pixels.
  const hasEnd = textAt(bytes, bytes.length - 8, 4) === 'IEND'
  let hasPixels = false
  for (const each of chunksOf(hasEnd ? bytes.subarray(0, -END_BYTES) : bytes)) {
    if (hasPixels && each.type !== 'IDAT') break
    hasPixels = each.type === 'IDAT'
    if (hasItsChecksum(each, crc32)) add(each.whole)
    else if (hasPixels && each.isCut) add(chunk('IDAT', each.body, crc32))
    else if (!isAncillary(each)) throw new Error('A critical chunk of the PNG is spoilt')
  }
  add(chunk('IEND', [], crc32))
  return file.subarray(0, length)
}
