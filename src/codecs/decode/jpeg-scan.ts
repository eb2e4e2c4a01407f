import type { Kernels } from '../../pixels/kernels.ts'
import { ZIGZAG } from '../encode/jpeg-quality.ts'
import type { CodeList, JpegHeader, ScanHeader } from './jpeg-header.ts'

/** Where one component's coefficients lie for one row of minimum coded units: 64 for each block, row by row. */
export interface Blocks {
  blocks: number
  columns: number
}

const CODE_LIST_BYTES = 16 + 256

/** The sizes of the areas that a scan needs in the kernels' memory: its data, its state, a list, and its tables. */
export function scanAreas({ call }: Kernels, { data, parts }: ScanHeader): number[] {
  return [data.length, call.scanBytes(), CODE_LIST_BYTES, 2 * parts.length * call.codeTableBytes()]
}

/** A scan of one component goes block by block, and leaves out those that only fill up a unit. */
function unitsIn(row: number, frame: JpegHeader, { parts }: ScanHeader): [columns: number, rows: number] {
  const { width, height, across, down, components } = frame
  if (parts.length > 1) return [Math.ceil(width / (8 * across)), 1]
  const own = components[parts[0].component]
  const rowsLeft = Math.ceil((height * own.down) / (8 * down)) - row * own.down
  return [Math.ceil((width * own.across) / (8 * across)), Math.min(own.down, rowsLeft)]
}

/** Has the kernels read one row of a scan's units. False if the data has run out. */
export type ReadUnits = (row: number) => boolean

export function openScan(
  kernels: Kernels,
  frame: JpegHeader,
  header: ScanHeader,
  planes: Blocks[],
  areas: number[],
): ReadUnits {
  const { call, bytes } = kernels
  const { data, parts, first, last, refines, shift, restartInterval } = header
  const [dataPlace, place, listPlace, tables] = areas
  for (const [rank, position] of ZIGZAG.entries()) call.setZigzag(rank, position)
  bytes.set(data, dataPlace)
  call.openScan(place, dataPlace, data.length, first, last, refines, shift, restartInterval)

  const tableOf = (list: CodeList | undefined, index: number): number => {
    const table = tables + index * call.codeTableBytes()
    bytes.fill(0, listPlace, listPlace + CODE_LIST_BYTES).set(list?.subarray(0, CODE_LIST_BYTES) ?? [], listPlace)
    call.buildCodeTable(listPlace, table)
    return table
  }
  for (const [at, { component, dc, ac }] of parts.entries()) {
    const { across, down } = parts.length > 1 ? frame.components[component] : { across: 1, down: 1 }
    const { blocks, columns } = planes[component]
    call.addPart(place, blocks, columns, across, down, tableOf(dc, 2 * at), tableOf(ac, 2 * at + 1))
  }
  return (row) => call.readUnits(place, ...unitsIn(row, frame, header))
}
