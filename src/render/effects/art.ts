import { channels } from '../../ops/color.ts'
import { LOOKS } from '../../ops/looks.ts'
import type { Raster } from '../../pixels/raster.ts'
import { vignette } from './spatial.ts'
import { applyCurve, contrastCurve, type Effect, saturate } from './tone.ts'

export function art(raster: Raster, { modes: [name], level: percent, kernels }: Effect): void {
  const look = LOOKS[name]
  const [darks, lights] = [channels(look.darks), channels(look.lights)]
  const contrast = contrastCurve({ levels: [look.contrast], modes: [] })
  const graded = (value: number, channel: number): number =>
    darks[channel] + ((lights[channel] - darks[channel]) * contrast(value, channel)) / 255
  saturate(kernels, raster, 1 + ((look.saturation - 1) * percent) / 100)
  applyCurve(kernels, raster, graded, percent)
  if (look.vignette > 0) vignette(raster, (look.vignette * percent) / 100)
}
