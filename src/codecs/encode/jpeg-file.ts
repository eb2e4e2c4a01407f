import { joinBytes } from '../../bytes.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import type { Hold } from '../../pixels/platform.ts'
import type { Size } from '../../pixels/raster.ts'

/** Tokens pass through the kernels' memory so many at a time. */
const BATCH = 8192
/** A token stands for up to 12 codes of 16 bits, and at worst every byte has a zero stuffed after it. */
const MAX_TOKEN_BYTES = 48
/** Most scans fit in this at once. One that does not is taken out in parts. */
const SCAN_BYTES = 2 ** 20

/** A marker, the length of the body, and the body, which may come in parts. */
export function segment(marker: number, ...body: ArrayLike<number>[]): Uint8Array {
  const length = body.reduce((sum, part) => sum + part.length, 2)
  return joinBytes([[0xff, marker, length >> 8, length & 255], ...body])
}

function headerOf({ width, height }: Size, steps: Uint8Array[], side: number, tables: Uint8Array): Uint8Array {
  const size = [height >> 8, height & 255, width >> 8, width & 255]
  const components = [3, 1, side === 8 ? 0x11 : 0x22, 0, 2, 0x11, 1, 3, 0x11, 1]
  return joinBytes([
    [0xff, 0xd8],
    segment(0xe0, [0x4a, 0x46, 0x49, 0x46, 0, 1, 1, 0, 0, 1, 0, 1, 0, 0]),
    segment(0xdb, [0], steps[0], [1], steps[1]),
    segment(0xc0, [8], size, components),
    segment(0xc4, tables),
    segment(0xda, [3, 1, 0x00, 2, 0x11, 3, 0x11, 0, 63, 0]),
  ])
}

function inBatches(runs: Int32Array[]): Int32Array[] {
  const batches: Int32Array[] = []
  for (const run of runs)
    if (run.length <= BATCH) batches.push(run)
    else for (let at = 0; at < run.length; at += BATCH) batches.push(run.subarray(at, at + BATCH))
  return batches
}

/** Writes a baseline JPEG with optimal Huffman tables from runs of tokens. */
export function writeJpeg(
  kernels: Kernels,
  size: Size,
  steps: Uint8Array[],
  side: number,
  runs: Int32Array[],
  hold?: Hold,
): Uint8Array {
  const room = SCAN_BYTES + BATCH * MAX_TOKEN_BYTES
  const [tokens, codes, out] = kernels.layOut(4 * BATCH, (BATCH * MAX_TOKEN_BYTES) / 2, room)
  const { bytes, words, call } = kernels
  const batches = inBatches(runs)
  call.resetTokenCounts()
  for (const batch of batches) {
    words.set(batch, tokens >> 2)
    call.tallyTokens(tokens, batch.length)
  }

  const parts = [headerOf(size, steps, side, bytes.subarray(out, call.buildJpegTables(side === 8 ? 1 : 4, out)))]
  let end = out
  for (const batch of batches) {
    if (end - out > SCAN_BYTES) {
      // Once as a part, and again in the whole.
      hold?.(2 * (end - out))
      parts.push(bytes.slice(out, end))
      end = out
    }
    words.set(batch, tokens >> 2)
    end = call.writeTokens(tokens, batch.length, codes, end)
  }
  return joinBytes([...parts, bytes.subarray(out, call.finishScan(end)), [0xff, 0xd9]])
}
