import { textAt, viewOf } from '../../bytes.ts'

export type FontContainer = 'sfnt' | 'woff' | 'woff2'
export type Tables = Map<string, DataView>

const CONTAINERS = new Map<string, FontContainer>([
  ['\0\x01\0\0', 'sfnt'],
  ['OTTO', 'sfnt'],
  ['true', 'sfnt'],
  ['ttcf', 'sfnt'],
  ['wOFF', 'woff'],
  ['wOF2', 'woff2'],
])
const HEADER = 12
const RECORD = 16
const MAX_FACES = 256
const NORMAL_WIDTH = 5
/** The ids of the full name, the PostScript name and the style's name. */
const OWN_NAMES = [4, 6, 17]

export function fontContainer(bytes: Uint8Array): FontContainer | undefined {
  return CONTAINERS.get(textAt(bytes, 0, 4))
}

export function isCollection(bytes: Uint8Array): boolean {
  return textAt(bytes, 0, 4) === 'ttcf'
}

/** The tables of a TrueType or OpenType file, or of one face of a collection. Throws if the file is cut short. */
export function readTables(bytes: Uint8Array, index = 0): Tables {
  const view = viewOf(bytes)
  const header = isCollection(bytes) ? view.getUint32(HEADER + 4 * index) : 0
  const tables = new Map<string, DataView>()
  for (let at = header + HEADER; at < header + HEADER + view.getUint16(header + 4) * RECORD; at += RECORD) {
    const [start, length] = [view.getUint32(at + 8), view.getUint32(at + 12)]
    if (start + length > bytes.length) throw new RangeError('a table ends after the file')
    tables.set(textAt(bytes, at, 4), viewOf(bytes.subarray(start, start + length)))
  }
  return tables
}

/** The tables of each face in the file. */
export function readFaces(bytes: Uint8Array): Tables[] {
  const count = isCollection(bytes) ? Math.min(MAX_FACES, viewOf(bytes).getUint32(8)) : 1
  return Array.from({ length: count }, (_, index) => readTables(bytes, index))
}

export function hasOutlines(tables: Tables): boolean {
  return tables.has('cmap') && ['glyf', 'CFF ', 'CFF2'].some((tag) => tables.has(tag))
}

/** Whether one of the face's own names has the word. Names are in one byte or two, so the zeros are left out. */
function isNamed(table: DataView | undefined, word: RegExp): boolean {
  if (!table || table.byteLength < 6) return false
  const end = Math.min(table.byteLength, 6 + 12 * table.getUint16(2))
  for (let at = 6; at + 12 <= end; at += 12) {
    if (!OWN_NAMES.includes(table.getUint16(at + 6))) continue
    const start = table.getUint16(4) + table.getUint16(at + 10)
    const name = bytesOf(table).subarray(start, start + Math.min(256, table.getUint16(at + 8)))
    if (word.test(String.fromCharCode(...name.filter(Boolean)))) return true
  }
  return false
}

/** Windows once thickened any weight under 250, so older fonts give their lightest faces 250 or 275. */
function trueWeight(stated: number, names: DataView | undefined): number {
  if (stated <= 200 || stated >= 300) return stated
  if (isNamed(names, /(extra|ultra)[ -]?light/i)) return 200
  return isNamed(names, /(thin|hairline)( ?italic)?$/i) ? 100 : stated
}

/** `stretch` is how many steps wider than normal the face is, from -4 to 4. Apple's fonts may lack an OS/2 table. */
export function styleOf(tables: Tables): { weight: number; italic: boolean; stretch: number } {
  const os2 = tables.get('OS/2')
  const macStyle = tables.get('head')?.getUint16(44) ?? 0
  return {
    weight: trueWeight(os2?.getUint16(4) || (macStyle & 1 ? 700 : 400), tables.get('name')),
    italic: Boolean(os2 ? os2.getUint16(62) & 0x201 : macStyle & 2),
    stretch: (os2?.getUint16(6) || NORMAL_WIDTH) - NORMAL_WIDTH,
  }
}

function bytesOf(view: DataView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength)
}

/** A font file of just these tables, good for HarfBuzz, which reads no checksums. */
export function writeTables(tables: Tables): Uint8Array {
  const padded = (table: DataView): number => (table.byteLength + 3) & ~3
  let end = HEADER + tables.size * RECORD
  const bytes = new Uint8Array([...tables.values()].reduce((sum, table) => sum + padded(table), end))
  const view = viewOf(bytes)
  view.setUint32(0, 0x10000)
  view.setUint16(4, tables.size)
  let at = HEADER
  for (const [tag, table] of tables) {
    bytes.set(new TextEncoder().encode(tag), at)
    view.setUint32(at + 8, end)
    view.setUint32(at + 12, table.byteLength)
    bytes.set(bytesOf(table), end)
    end += padded(table)
    at += RECORD
  }
  return bytes
}

/** The document of an `SVG ` table that holds a glyph. */
export function svgDocumentOf(table: DataView, glyph: number): Uint8Array | undefined {
  const list = table.getUint32(2)
  for (let at = list + 2; at < list + 2 + table.getUint16(list) * 12; at += 12) {
    if (glyph < table.getUint16(at) || glyph > table.getUint16(at + 2)) continue
    const start = list + table.getUint32(at + 4)
    return bytesOf(table).subarray(start, start + table.getUint32(at + 8))
  }
  return undefined
}
