// Effects that give each pixel a colour by its brightness.
import { channels } from '../../ops/color.ts'
import { luma, type Raster } from '../../pixels/raster.ts'
import { type Effect, histogram, lumaAt, shade } from './tone.ts'

type Rgb = number[]

interface Stop {
  color: Rgb
  /** From 0 for black to 100 for white. */
  position: number
}

const between = (from: Rgb, to: Rgb, share: number): Rgb =>
  [0, 1, 2].map((channel) => from[channel] + (to[channel] - from[channel]) * share)

/** The ramp runs on to black and white beyond its stops. */
function colorAt(given: Stop[], position: number): Rgb {
  const stops = [{ color: [0, 0, 0], position: -1e-6 }, ...given, { color: [255, 255, 255], position: 100 + 1e-6 }]
  const next = stops.findIndex((stop) => stop.position > Math.min(100, position))
  const [from, to] = [stops[next - 1], stops[next]]
  return between(from.color, to.color, (position - from.position) / (to.position - from.position))
}

/** The same hue at this brightness, as saturated as fits. It is the "color" blend of CSS. */
function withLuma([red, green, blue]: Rgb, wanted: number): Rgb {
  const offsets = [red, green, blue].map((value) => value - luma(red, green, blue))
  const room = (offset: number): number => (offset > 0 ? 255 - wanted : wanted) / Math.max(1e-6, Math.abs(offset))
  const fit = Math.min(1, ...offsets.map(room))
  return offsets.map((offset) => wanted + offset * fit)
}

/** Moves each pixel `percent` of the way to the colour for its brightness. */
function mapLuma(raster: Raster, colorFor: (value: number) => Rgb, percent: number): void {
  const ramp = Array.from({ length: 256 }, (_, value) => colorFor(value))
  shade(raster, (data, at) => {
    const color = ramp[Math.round(lumaAt(data, at))]
    for (let channel = 0; channel < 3; channel++)
      data[at + channel] += ((color[channel] - data[at + channel]) * percent) / 100
  })
}

/** Through a midtone and the white of Cloudinary's default level. */
const SEPIA: Stop[] = [
  { color: [186, 143, 75], position: 53 },
  { color: [246, 214, 146], position: 80 },
  { color: [254, 254, 222], position: 100 },
]
const SEPIA_LEVEL = 80

export function sepia(raster: Raster, { level }: Effect): void {
  const depth = Math.max(1, level / SEPIA_LEVEL)
  const toned = (value: number): Rgb => between([value, value, value], colorAt(SEPIA, value / 2.55), depth)
  mapLuma(raster, toned, Math.min(100, (100 * level) / SEPIA_LEVEL))
}

/** For each brightness, the per cent of the picture that is darker. */
function ranks(raster: Raster): number[] {
  const counts = histogram(raster, lumaAt)
  const total = counts.reduce((sum, count) => sum + count, 0) || 1
  let darker = 0
  return Array.from(counts, (count) => {
    darker += count
    return (100 * (darker - count / 2)) / total
  })
}

/** One colour is the middle of a ramp from black to white; several are spread over it, and lend only their hues. */
export function tint(raster: Raster, { levels: [percent], modes, colors, positions }: Effect): void {
  const stops = (colors.length > 0 ? colors : ['#ff0000ff'])
    .map((color, at, all) => ({
      color: channels(color),
      position: positions[at] ?? (all.length === 1 ? 50 : (100 * at) / (all.length - 1)),
    }))
    .sort((a, b) => a.position - b.position)
  const keepsLuma = colors.length > 1 && positions.every((position) => position === null)
  const equalized = modes.includes('equalize') ? ranks(raster) : undefined
  function tinted(value: number): Rgb {
    const color = colorAt(stops, equalized?.[value] ?? value / 2.55)
    return keepsLuma ? withLuma(color, value) : color
  }
  mapLuma(raster, tinted, percent)
}
