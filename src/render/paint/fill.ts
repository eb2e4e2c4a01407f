import { isLayered } from '../../ops/fills.ts'
import type { Fill } from '../../ops/ops.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import { type Box, createRaster, packColor, paste, pixelsOf, type Raster, type Size } from '../../pixels/raster.ts'
import { along } from './ramp.ts'
import { type Shader, shaderOf } from './shaders.ts'

const RAMP_STEPS = 1024

function shadeRow(shader: Shader, y: number, row: Int32Array): void {
  for (let x = 0; x < row.length; x++) row[x] = shader(x + 0.5, y + 0.5)
}

/** Gives `use` each row of the fill in turn, in the kernels' memory, and the place of a spare row there. */
function eachRow(
  kernels: Kernels,
  { width, height }: Size,
  fill: Fill,
  use: (row: Uint8Array, y: number, spare: number) => void,
): void {
  const [ramp, place, spare] = kernels.layOut(4 * (RAMP_STEPS + 1), 4 * width, 4 * width)
  const { bytes, words, call } = kernels
  const row = bytes.subarray(place, place + 4 * width)
  if (typeof fill === 'string') {
    const color = packColor(fill)
    for (let y = 0; y < height; y++) {
      words.fill(color, place >> 2, (place >> 2) + width)
      use(row, y, spare)
    }
    return
  }
  if (isLayered(fill)) {
    const [lowest, ...others] = fill.layers.map((layer) => shaderOf(layer, { width, height }, fill.scale)).reverse()
    const [pixels, above] = [place, spare].map((start) => words.subarray(start >> 2, (start >> 2) + width))
    for (let y = 0; y < height; y++) {
      shadeRow(lowest, y, pixels)
      for (const shader of others) {
        shadeRow(shader, y, above)
        call.overRow(spare, width, place)
      }
      use(row, y, spare)
    }
    return
  }
  const colorAt = along(fill.colors)
  for (let step = 0; step <= RAMP_STEPS; step++) words[(ramp >> 2) + step] = colorAt(step / RAMP_STEPS)
  // As in CSS: 0 degrees points up, and the line is just long enough to reach the corners.
  const [across, down] = [Math.sin((fill.angle * Math.PI) / 180), -Math.cos((fill.angle * Math.PI) / 180)]
  const scale = RAMP_STEPS / (Math.abs(width * across) + Math.abs(height * down))
  for (let y = 0; y < height; y++) {
    const start = ((0.5 - width / 2) * across + (y + 0.5 - height / 2) * down) * scale + RAMP_STEPS / 2 + 0.5
    call.gradientRow(ramp, start, across * scale, width, place)
    use(row, y, spare)
  }
}

export function paintFill(kernels: Kernels, size: Size, fill: Fill): Raster {
  const raster = createRaster(size)
  if (typeof fill === 'string') pixelsOf(raster).fill(packColor(fill))
  else eachRow(kernels, size, fill, (row, y) => raster.data.set(row, y * row.length))
  return raster
}

/** The picture as it lies in `window`, with the fill round it. */
export function extend(kernels: Kernels, raster: Raster, window: Box, fill: Fill): Raster {
  const target = paintFill(kernels, window, fill)
  paste(target, raster, -window.x, -window.y)
  return target
}

export function fillBeneath(kernels: Kernels, raster: Raster, fill: Fill): void {
  eachRow(kernels, raster, fill, (row, y, above) => {
    kernels.bytes.set(raster.data.subarray(y * row.length, (y + 1) * row.length), above)
    kernels.call.overRow(above, raster.width, row.byteOffset)
    raster.data.set(row, y * row.length)
  })
}
