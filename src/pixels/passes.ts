// Kernels that go over all the pixels of a raster.
import type { Kernels } from './kernels.ts'
import type { Raster } from './raster.ts'

/** So many pixels stay in the processor's cache between being copied in and out. */
const BATCH = 2 ** 12

type Kernel = Kernels['call']['applyCurves']

/** Changes all pixels. `operandFor` gives the kernel's table, or its bytes for the pixels from `first` on. */
function changeAll(
  kernels: Kernels,
  { data }: Raster,
  kernel: Kernel,
  operandFor: (first: number) => Uint8Array,
): void {
  const [operand, pixels] = kernels.layOut(BATCH, 4 * BATCH)
  const { bytes } = kernels
  for (let first = 0; 4 * first < data.length; first += BATCH) {
    const batch = data.subarray(4 * first, 4 * (first + BATCH))
    bytes.set(operandFor(first), operand)
    bytes.set(batch, pixels)
    kernel(operand, batch.length >> 2, pixels)
    batch.set(bytes.subarray(pixels, pixels + batch.length))
  }
}

export function applyTable(kernels: Kernels, raster: Raster, table: ArrayBuffer, kernel: Kernel): void {
  const bytes = new Uint8Array(table)
  changeAll(kernels, raster, kernel, () => bytes)
}

export function fade(kernels: Kernels, raster: Raster, percent: number): void {
  const alphas = new Uint8Array(256).map((_, alpha) => alpha * (percent / 100) + 0.5)
  applyTable(kernels, raster, alphas.buffer, kernels.call.mapAlphas)
}

/** Makes each pixel as much clearer as its byte of the mask is below 255. */
export function throughMask(kernels: Kernels, raster: Raster, mask: Uint8Array): Raster {
  changeAll(kernels, raster, kernels.call.scaleAlphas, (first) => mask.subarray(first, first + BATCH))
  return raster
}

export function alphasOf(kernels: Kernels, { data }: Raster): Uint8Array {
  const mask = new Uint8Array(data.length >> 2)
  const [alphas, pixels] = kernels.layOut(BATCH, 4 * BATCH)
  const { bytes, call } = kernels
  for (let first = 0; first < mask.length; first += BATCH) {
    const count = Math.min(BATCH, mask.length - first)
    bytes.set(data.subarray(4 * first, 4 * (first + count)), pixels)
    call.takeAlphas(alphas, count, pixels)
    mask.set(bytes.subarray(alphas, alphas + count), first)
  }
  return mask
}
