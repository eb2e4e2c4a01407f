import { textAt, viewOf } from '../../bytes.ts'
import type { Size } from '../../pixels/raster.ts'
import { ZIGZAG } from '../encode/jpeg-quality.ts'
import { orientationOf } from './exif.ts'
import { nextSegment, segmentEnd } from './jpeg-segments.ts'

export interface Component {
  id: number
  /** Its blocks across and down one minimum coded unit. */
  across: number
  down: number
  stepsId: number
  /** The quantisation steps, row by row, as they stood at its first scan. */
  steps?: Float32Array
}

/** A Huffman table as a file has it: the number of codes of each of 16 lengths, then their symbols. */
export type CodeList = Uint8Array

export interface ScanHeader {
  parts: { component: number; dc?: CodeList; ac?: CodeList }[]
  /** The coefficients that it carries, by zigzag rank. */
  first: number
  last: number
  /** It adds one more bit to coefficients that an earlier scan began. */
  refines: boolean
  shift: number
  restartInterval: number
  data: Uint8Array
}

export interface JpegHeader extends Size {
  isProgressive: boolean
  components: Component[]
  /** The most blocks that any component has across and down a unit. */
  across: number
  down: number
  scans: ScanHeader[]
  /** The scans carry every bit of every coefficient. */
  hasAllScans: boolean
  /** Where the picture ends in the file, and the end marker should stand. */
  end: number
  /** The first three components are Y, Cb and Cr. */
  isYCbCr: boolean
  /** As EXIF numbers them. It is 1 unless the picture was asked for upright. */
  orientation: number
  /** The parts of the ICC profile, in order. */
  profile: Uint8Array[]
}

const [BASELINE, EXTENDED, PROGRESSIVE] = [0xc0, 0xc1, 0xc2]
const [HUFFMAN_TABLES, START, END, SCAN, STEP_TABLES, RESTART_INTERVAL] = [0xc4, 0xd8, 0xd9, 0xda, 0xdb, 0xdd]
const [JFIF, EXIF, ICC, ADOBE] = [0xe0, 0xe1, 0xe2, 0xee]
/** Encoders write about ten. Each costs a pass over the picture, however short it is. */
const MAX_SCANS = 100

/** A download that stopped may leave zeros, which would read as blocks. A last byte of data and its stuffing are kept. */
function endBeforeZeros(bytes: Uint8Array): number {
  return Math.min(bytes.length, bytes.findLastIndex((byte) => byte !== 0) + 2)
}

class HeaderReader {
  frame?: Pick<JpegHeader, 'width' | 'height' | 'isProgressive' | 'components'>
  exif?: Uint8Array
  hasJfif = false
  adobeTransform?: number
  readonly profile = new Map<number, Uint8Array>()
  readonly scans: ScanHeader[] = []
  readonly #steps = new Map<number, Float32Array>()
  readonly #codes = new Map<number, CodeList>()
  /** The coefficients whose last bit has been seen, as 64 times the component plus the rank. */
  readonly #finished = new Set<number>()
  #restartInterval = 0

  get hasAllScans(): boolean {
    return this.frame !== undefined && this.#finished.size === 64 * this.frame.components.length
  }

  /** `following` is what lies between this segment and the next. */
  read(marker: number, body: Uint8Array, following: Uint8Array): void {
    if (marker === BASELINE || marker === EXTENDED || marker === PROGRESSIVE) this.#readFrame(marker, body)
    else if (marker === HUFFMAN_TABLES) this.#readCodes(body)
    else if (marker === STEP_TABLES) this.#readSteps(body)
    else if (marker === RESTART_INTERVAL) this.#restartInterval = (body[0] << 8) | body[1]
    else if (marker === SCAN) this.#readScan(body, following)
    else if (marker === JFIF && textAt(body, 0, 5) === 'JFIF\0') this.hasJfif = true
    else if (marker === EXIF && textAt(body, 0, 5) === 'Exif\0') this.exif ??= body.subarray(6)
    else if (marker === ICC && textAt(body, 0, 12) === 'ICC_PROFILE\0') this.profile.set(body[12], body.subarray(14))
    else if (marker === ADOBE && textAt(body, 0, 5) === 'Adobe') this.adobeTransform = body[11]
  }

  #readFrame(marker: number, body: Uint8Array): void {
    const [depth, count] = [body[0], body[5]]
    if (this.frame || depth !== 8 || body.length < 6 + 3 * count) return
    const components = Array.from({ length: count }, (_, index): Component => {
      const [id, factors, stepsId] = body.subarray(6 + 3 * index)
      // A lone component is coded a block at a time, whatever its factors say.
      return { id, stepsId, across: count === 1 ? 1 : factors >> 4, down: count === 1 ? 1 : factors & 15 }
    })
    const view = viewOf(body)
    const isProgressive = marker === PROGRESSIVE
    this.frame = { height: view.getUint16(1), width: view.getUint16(3), isProgressive, components }
  }

  #readCodes(body: Uint8Array): void {
    for (let at = 0; at + 17 <= body.length; ) {
      const end = at + 17 + body.subarray(at + 1, at + 17).reduce((sum, count) => sum + count, 0)
      this.#codes.set(body[at], body.subarray(at + 1, end))
      at = end
    }
  }

  #readSteps(body: Uint8Array): void {
    const view = viewOf(body)
    for (let at = 0; at < body.length; ) {
      const isWide = body[at] >> 4 !== 0
      const steps = new Float32Array(64)
      for (let rank = 0; rank < 64; rank++)
        steps[ZIGZAG[rank]] = isWide ? view.getUint16(at + 1 + 2 * rank) : view.getUint8(at + 1 + rank)
      this.#steps.set(body[at] & 15, steps)
      at += isWide ? 129 : 65
    }
  }

  #readScan(body: Uint8Array, data: Uint8Array): void {
    if (!this.frame) return
    const { components, isProgressive } = this.frame
    const parts: ScanHeader['parts'] = []
    for (let at = 1; at < 1 + 2 * body[0]; at += 2) {
      // Some encoders give two components the same id.
      const isFree = (index: number): boolean => parts.every((part) => part.component !== index)
      const component = components.findIndex(({ id }, index) => id === body[at] && isFree(index))
      if (component < 0) throw new Error('A scan names no component of the frame')
      components[component].steps ??= this.#steps.get(components[component].stepsId)
      parts.push({ component, dc: this.#codes.get(body[at + 1] >> 4), ac: this.#codes.get(16 | (body[at + 1] & 15)) })
    }
    const [first, last, bits] = isProgressive ? body.subarray(1 + 2 * body[0]) : [0, 63, 0]
    if (parts.length === 0 || !(first <= last && last < 64)) throw new Error('A scan holds no coefficients')
    if ((bits & 15) === 0)
      for (const { component } of parts)
        for (let rank = first; rank <= last; rank++) this.#finished.add(64 * component + rank)
    const restartInterval = this.#restartInterval
    this.scans.push({ parts, first, last, refines: bits >> 4 !== 0, shift: bits & 15, restartInterval, data })
  }
}

function hasItsCodes({ parts, first, last, refines }: ScanHeader): boolean {
  return parts.every(({ dc, ac }) => (dc || first > 0 || refines) && (ac || last === 0))
}

function isYCbCr({ hasJfif, adobeTransform }: HeaderReader, components: Component[]): boolean {
  if (components.length !== 3) return components.length === 4 && Boolean(adobeTransform)
  if (hasJfif) return true
  const ids = String.fromCharCode(...components.map(({ id }) => id))
  return adobeTransform === undefined ? ids !== 'RGB' : adobeTransform !== 0
}

/** Undefined for the rare kinds: arithmetic coding, 12 bits, uneven sampling, or tables that are left to be guessed. */
export function readJpegHeader(bytes: Uint8Array, upright = false): JpegHeader | undefined {
  const reader = new HeaderReader()
  let at = nextSegment(bytes, 2)
  // What follows the last scan may be anything, such as a thumbnail or a video.
  while (at < bytes.length && bytes[at + 1] !== END && bytes[at + 1] !== START && !reader.hasAllScans) {
    const end = segmentEnd(bytes, at)
    const next = nextSegment(bytes, end)
    const dataEnd = next < bytes.length ? next : endBeforeZeros(bytes)
    reader.read(bytes[at + 1], bytes.subarray(at + 4, end), bytes.subarray(end, dataEnd))
    if (reader.scans.length > MAX_SCANS) throw new Error('Too many scans')
    at = next
  }

  const { frame, scans, hasAllScans } = reader
  const end = at < bytes.length ? at : endBeforeZeros(bytes)
  if (!frame || frame.width * frame.height === 0 || ![1, 3, 4].includes(frame.components.length)) return undefined
  const { components } = frame
  const across = Math.max(...components.map((component) => component.across))
  const down = Math.max(...components.map((component) => component.down))
  const isEven = components.every((component) => across % component.across === 0 && down % component.down === 0)
  const hasTables = scans.every(hasItsCodes) && components.every(({ steps }) => steps)
  if (!isEven || across > 4 || down > 4 || !hasTables) return undefined
  const profile = [...reader.profile].sort(([a], [b]) => a - b).map(([, part]) => part)
  const orientation = upright ? orientationOf(reader.exif) : 1
  return { ...frame, across, down, scans, hasAllScans, end, orientation, profile, isYCbCr: isYCbCr(reader, components) }
}
