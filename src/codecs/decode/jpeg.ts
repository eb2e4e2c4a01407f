import type { Kernels } from '../../pixels/kernels.ts'
import type { View } from '../../pixels/platform.ts'
import type { Raster, Size } from '../../pixels/raster.ts'
import { Resampler, resamplerBytes } from '../../pixels/resampler.ts'
import type { JpegHeader } from './jpeg-header.ts'
import { openScan, type ReadUnits, scanAreas } from './jpeg-scan.ts'
import { turned } from './source.ts'

/** Floats from one frequency of a basis to the next, as the kernel has it. */
const WAVE = 32
const BLOCK_BYTES = 128

/** What each frequency adds to each of `size` samples along a block. */
function basisOf(size: number): Float32Array {
  const basis = new Float32Array(8 * WAVE)
  for (let frequency = 0; frequency < 8; frequency++)
    for (let point = 0; point < size; point++)
      basis[frequency * WAVE + point] =
        (frequency === 0 ? Math.SQRT1_2 : Math.cos(((point + 0.5) * frequency * Math.PI) / size)) / 2
  return basis
}

/** The fewest pixels along a block, of 1, 2, 4 and 8, that leave the picture large enough to be resampled. */
export function blockSideFor(stored: Size, wanted: Size): number {
  // So few frequencies filter poorly by themselves.
  const needed = (side: number): number => (side < 4 ? 12 : 8)
  const suffices = (side: number): boolean =>
    stored.width * side >= needed(side) * wanted.width && stored.height * side >= needed(side) * wanted.height
  return [1, 2, 4].find(suffices) ?? 8
}

/** Turns one row of units after another into pixels, with `side` of them along a block, in the kernels' memory. */
class Band {
  readonly height: number
  /** No scan has run out of data so far. */
  isWhole = true
  readonly #kernels: Kernels
  readonly #header: JpegHeader
  readonly #stride: number
  readonly #width: number
  readonly #planes
  readonly #scans: ReadUnits[]
  readonly #pixels: number
  readonly #opaque: number

  constructor(kernels: Kernels, header: JpegHeader, side: number) {
    const units = Math.ceil(header.width / (8 * header.across))
    this.#kernels = kernels
    this.#header = header
    this.height = header.down * side
    this.#width = units * header.across * side
    // The kernels write eight samples at a time.
    this.#stride = this.#width + 8

    const areas = header.components.map(({ across, down }) => [
      units * across * down * BLOCK_BYTES,
      this.#stride * this.height,
      4 * 64,
      4 * 8 * WAVE,
      4 * 8 * WAVE,
    ])
    const scans = header.scans.flatMap((scan) => scanAreas(kernels, scan))
    const [pixels, opaque, ...places] = kernels.layOut(4 * this.#width, this.#width, ...areas.flat(), ...scans)
    const { buffer } = kernels.bytes
    const floats = new Float32Array(buffer)
    this.#pixels = pixels
    this.#opaque = opaque
    kernels.bytes.fill(255, opaque, opaque + this.#width)

    this.#planes = header.components.map((component, index) => {
      const [blocks, samples, steps, across, down] = places.slice(5 * index)
      // Halved colour gets twice the samples from a block, so all planes come out at one size.
      const size = { width: (side * header.across) / component.across, height: this.height / component.down }
      floats.set(component.steps ?? [], steps >> 2)
      floats.set(basisOf(size.width), across >> 2)
      floats.set(basisOf(size.height), down >> 2)
      const [columns, rows] = [units * component.across, component.down]
      const coefficients = new Int16Array(buffer, blocks, 64 * columns * rows)
      return { blocks, samples, steps, across, down, size, columns, rows, coefficients }
    })
    this.#scans = header.scans.map((scan, index) =>
      openScan(kernels, header, scan, this.#planes, places.slice(5 * areas.length + 4 * index)),
    )
  }

  /** Rows must be read in order, but need not be transformed. */
  read(row: number): void {
    for (const { coefficients } of this.#planes) coefficients.fill(0)
    for (const readUnits of this.#scans) if (!readUnits(row)) this.isWhole = false
  }

  transform(): void {
    const { call } = this.#kernels
    for (const { blocks, samples, steps, across, down, size, columns, rows } of this.#planes)
      for (let row = 0; row < rows; row++) {
        const [from, to] = [blocks + row * columns * BLOCK_BYTES, samples + row * size.height * this.#stride]
        call.invertBlocks(from, columns, steps, across, size.width, down, size.height, to, this.#stride)
      }
  }

  /** One line as RGBA, or as CMYK in which 255 is no ink. It lasts until the next call. */
  line(y: number): Uint8Array {
    const { call, bytes } = this.#kernels
    const { isYCbCr, components } = this.#header
    const [a, b = a, c = a, d = this.#opaque] = this.#planes.map(({ samples }) => samples + y * this.#stride)
    if (isYCbCr) call.fromYCbCr(a, b, c, this.#width)
    const flipped = isYCbCr && components.length === 4 ? 0xffffff : 0
    call.interleave(a, b, c, d, this.#width, flipped, this.#pixels)
    return bytes.subarray(this.#pixels, this.#pixels + 4 * this.#width)
  }
}

/**
 * Decodes a row of units at a time, at 1/2, 1/4 or 1/8 of the size where that is enough. The colours are the file's own:
 * RGB, or CMYK in which 255 is no ink.
 */
export function decodeJpeg(kernels: Kernels, header: JpegHeader, view: View): { raster: Raster; isWhole: boolean } {
  const { orientation } = header
  const side = blockSideFor(turned(header, orientation), view.scaled)
  const extent = { width: (header.width * side) / 8, height: (header.height * side) / 8 }
  const size = { width: Math.ceil(extent.width), height: Math.ceil(extent.height) }
  const resampler = new Resampler(kernels.twin, { ...size, extent, orientation, hasAlpha: false }, view)
  const band = new Band(kernels, header, side)
  for (let row = 0, top = 0; top < size.height && band.isWhole; row++, top += band.height) {
    band.read(row)
    // Rows below the view are read too, as only that shows a cut.
    if (top + band.height <= resampler.firstRow || top >= resampler.endRow) continue
    band.transform()
    for (let y = 0; y < band.height; y++) resampler.push(top + y, band.line(y))
  }
  return { raster: resampler.raster, isWhole: band.isWhole }
}

/** Whether the scans have data for every block. */
export function isWholeJpeg(kernels: Kernels, header: JpegHeader): boolean {
  const band = new Band(kernels, header, 1)
  for (let row = 0; 8 * header.down * row < header.height && band.isWhole; row++) band.read(row)
  return band.isWhole
}

/** About how much memory `decodeJpeg` holds at once, beside the file and the result. */
export function jpegDecodeBytes(header: JpegHeader): number {
  // Two bytes for each coefficient of a band, and one for each sample.
  const bandBytes = 3 * header.components.length * 8 * header.down * header.width
  return header.scans.reduce((sum, { data }) => sum + data.length, bandBytes + resamplerBytes(header))
}
