// AVIF and HEIC mostly name their colours by number, in an `nclx` box that sharp neither applies nor reports.

import { textAt, viewOf } from '../../bytes.ts'
import { srgbLight } from '../../ops/color.ts'
import type { ColorSpace } from './convert.ts'
import { PRIMARIES, SRGB_PRIMARIES } from './primaries.ts'
import { TRANSFERS } from './transfer.ts'

interface Box {
  type: string
  body: Uint8Array
}

/** The version and flags with which some boxes start. */
const VERSION_BYTES = 4

function* boxesIn(bytes: Uint8Array): Generator<Box> {
  const view = viewOf(bytes)
  for (let at = 0; at + 8 <= bytes.length; ) {
    const stated = view.getUint32(at)
    const isLong = stated === 1
    const length = isLong ? Number(view.getBigUint64(at + 8)) : stated || bytes.length - at
    yield { type: textAt(bytes, at + 4, 4), body: bytes.subarray(at + (isLong ? 16 : 8), at + length) }
    at += Math.max(8, length)
  }
}

function bodyOf(boxes: Iterable<Box>, wanted: string): Uint8Array {
  for (const { type, body } of boxes) if (type === wanted) return body
  return new Uint8Array()
}

/** The places, from 1, of an item's properties in the list that all items share. */
function propertyIndexes(ipma: Uint8Array, item: number): number[] {
  const view = viewOf(ipma)
  const [idBytes, indexBytes] = [ipma[0] === 0 ? 2 : 4, ipma[3] & 1 ? 2 : 1]
  // The top bit only says whether the property is essential.
  const indexAt = (at: number): number => (indexBytes === 2 ? view.getUint16(at) & 0x7fff : ipma[at] & 0x7f)
  for (let at = VERSION_BYTES + 4; at + idBytes < ipma.length; ) {
    const id = idBytes === 2 ? view.getUint16(at) : view.getUint32(at)
    const [count, first] = [ipma[at + idBytes], at + idBytes + 1]
    if (id === item) return Array.from({ length: count }, (_, nth) => indexAt(first + nth * indexBytes))
    at = first + count * indexBytes
  }
  return []
}

/** A thumbnail or a gain map has colours of its own. But a picture in tiles may leave them to its tiles. */
function primaryProperties(file: Uint8Array): Box[] {
  const meta = bodyOf(boxesIn(file), 'meta').subarray(VERSION_BYTES)
  const [pitm, iprp] = ['pitm', 'iprp'].map((type) => bodyOf(boxesIn(meta), type))
  const all = [...boxesIn(bodyOf(boxesIn(iprp), 'ipco'))]
  const item = pitm.subarray(VERSION_BYTES).reduce((id, byte) => 256 * id + byte, 0)
  const own = propertyIndexes(bodyOf(boxesIn(iprp), 'ipma'), item).flatMap((index) => all[index - 1] ?? [])
  return own.some(({ type }) => type === 'colr') ? own : all
}

/** Undefined if the picture is sRGB or has an ICC profile. */
export function heifColorSpace(file: Uint8Array): ColorSpace | undefined {
  const properties = primaryProperties(file)
  const colors = properties.filter(({ type }) => type === 'colr').map(({ body }) => body)
  if (colors.length === 0 || colors.some((body) => textAt(body, 0, 4) !== 'nclx')) return undefined
  const nclx = viewOf(colors[0])
  const primaries = PRIMARIES[nclx.getUint16(4)] ?? SRGB_PRIMARIES
  // Unlike in a PNG, Chromium takes the curves of video for sRGB's.
  const transfer = TRANSFERS[nclx.getUint16(6)] ?? srgbLight
  if (primaries === SRGB_PRIMARIES && transfer === srgbLight) return undefined
  const [content, display] = ['clli', 'mdcv'].map((type) => viewOf(bodyOf(properties, type)))
  const contentPeak = content.byteLength >= 2 ? content.getUint16(0) : 0
  const displayPeak = display.byteLength >= 20 ? display.getUint32(16) / 10_000 : 0
  return { primaries, transfer, peakNits: contentPeak || displayPeak }
}
