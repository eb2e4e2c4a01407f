import { joinBytes } from '../../bytes.ts'
import { segment } from '../../codecs/encode/jpeg-file.ts'
import type { Raster } from '../../pixels/raster.ts'
import { decodeSmall } from '../skia.ts'

/** The amounts of each ink that are looked up; those between are interpolated. */
const LEVELS = 9
const INKS = [0, 1, 2, 3]
/** How far apart the chart's entries lie, for one more level of each ink. */
const STRIDES = INKS.map((ink) => LEVELS ** ink)
/** Patches along the square chart. */
const SIDE = LEVELS ** 2

const amountAt = (level: number): number => Math.round((255 * level) / (LEVELS - 1))

/** Each block is its DC value alone, as a size in 4 bits and the difference, and then a 0 for the block's end. */
function chartScan(): number[] {
  let bits = ''
  const predictions = [128, 128, 128, 128]
  for (let patch = 0; patch < SIDE * SIDE; patch++)
    for (const ink of INKS) {
      const amount = amountAt(Math.floor(patch / STRIDES[ink]) % LEVELS)
      const difference = amount - predictions[ink]
      const size = 32 - Math.clz32(Math.abs(difference))
      const value = difference < 0 ? difference + (1 << size) - 1 : difference
      bits += `${((size << size) | value).toString(2).padStart(4 + size, '0')}0`
      predictions[ink] = amount
    }
  const bytes = (bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, '1'), 2))
  return bytes.flatMap((byte) => (byte === 0xff ? [0xff, 0] : [byte]))
}

/** A JPEG with this profile, and a flat block for each mix of inks. */
function chartFile(profile: Uint8Array[]): Uint8Array {
  const side = [(8 * SIDE) >> 8, (8 * SIDE) & 255]
  const codeCounts = (length: number, count: number): number[] =>
    Array.from({ length: 16 }, (_, at) => (at + 1 === length ? count : 0))
  const name = new TextEncoder().encode('ICC_PROFILE\0')
  return joinBytes([
    [0xff, 0xd8],
    ...profile.map((part, at) => segment(0xe2, name, [at + 1, profile.length], part)),
    // With steps of 8, a DC value is the block's sample less 128.
    segment(0xdb, [0, ...new Array<number>(64).fill(8)]),
    segment(0xc0, [8, ...side, ...side, 4, ...INKS.flatMap((ink) => [ink, 0x11, 0])]),
    segment(0xc4, [0x00, ...codeCounts(4, 9), 0, 1, 2, 3, 4, 5, 6, 7, 8, 0x10, ...codeCounts(1, 1), 0]),
    segment(0xda, [4, ...INKS.flatMap((ink) => [ink, 0]), 0, 63, 0]),
    chartScan(),
    [0xff, 0xd9],
  ])
}

/** The sRGB of each mix, four bytes apart. CanvasKit reads CMYK only from a JPEG, so it is given one to decode. */
function colorTable(profile: Uint8Array[]): Uint8Array {
  const { width, data } = decodeSmall(chartFile(profile))
  const table = new Uint8Array(4 * SIDE * SIDE)
  for (let patch = 0; patch < SIDE * SIDE; patch++) {
    const at = 4 * 8 * (Math.floor(patch / SIDE) * width + (patch % SIDE))
    table.set(data.subarray(at, at + 4), 4 * patch)
  }
  return table
}

/** Converts CMYK, in which 255 is no ink, to opaque sRGB in place. `profile` is in its parts, and may have none. */
export function fromCmyk({ data }: Raster, profile: Uint8Array[]): void {
  const table = colorTable(profile)
  // For each ink: how far it is past its level, in 255ths, above two bits that name it. The largest comes first.
  const order = new Int32Array(4)
  for (let at = 0; at < data.length; at += 4) {
    let entry = 0
    for (let ink = 0; ink < 4; ink++) {
      const position = data[at + ink] * (LEVELS - 1)
      const level = Math.min(LEVELS - 2, Math.floor(position / 255))
      entry += 4 * level * STRIDES[ink]
      const key = ((position - 255 * level) << 2) | ink
      let place = ink
      for (; place > 0 && order[place - 1] < key; place--) order[place] = order[place - 1]
      order[place] = key
    }
    // Raising one ink after another, in that order, visits the five entries that enclose the mix.
    let red = 255 * table[entry]
    let green = 255 * table[entry + 1]
    let blue = 255 * table[entry + 2]
    for (let place = 0; place < 4; place++) {
      const share = order[place] >> 2
      const next = entry + 4 * STRIDES[order[place] & 3]
      red += share * (table[next] - table[entry])
      green += share * (table[next + 1] - table[entry + 1])
      blue += share * (table[next + 2] - table[entry + 2])
      entry = next
    }
    data[at] = red / 255 + 0.5
    data[at + 1] = green / 255 + 0.5
    data[at + 2] = blue / 255 + 0.5
    data[at + 3] = 255
  }
}
