import { clamp, clampedOf, paste, pixelsOf, type Raster, reframe } from '../../pixels/raster.ts'
import { type Effect, lumaAt } from './tone.ts'

export function inRegion(raster: Raster, effect: Effect, paint: (part: Raster, effect: Effect) => void): void {
  const { region } = effect
  if (region.width === 0 || region.height === 0) return
  const part = reframe(raster, region)
  paint(part, effect)
  paste(raster, part, region.x, region.y)
}

export function pixelate(raster: Raster, { level, density }: Effect): void {
  const { width, height, data } = raster
  const pixels = pixelsOf(raster)
  const side = Math.max(1, Math.round(level ? level * density : Math.max(5, Math.max(width, height) / 50)))
  for (let top = 0; top < height; top += side)
    for (let left = 0; left < width; left += side) {
      const [right, bottom] = [Math.min(width, left + side), Math.min(height, top + side)]
      let [red, green, blue, alpha] = [0, 0, 0, 0]
      for (let y = top; y < bottom; y++)
        for (let at = (y * width + left) * 4; at < (y * width + right) * 4; at += 4) {
          red += data[at] * data[at + 3]
          green += data[at + 1] * data[at + 3]
          blue += data[at + 2] * data[at + 3]
          alpha += data[at + 3]
        }
      const opacity = Math.round(alpha / ((right - left) * (bottom - top)))
      const mean =
        Math.round(red / alpha) | (Math.round(green / alpha) << 8) | (Math.round(blue / alpha) << 16) | (opacity << 24)
      for (let y = top; y < bottom; y++) pixels.fill(mean, y * width + left, y * width + right)
    }
}

export function vignette(raster: Raster, percent: number): void {
  const { width, height } = raster
  const data = clampedOf(raster)
  const strength = Math.sqrt(percent / 100)
  const clear = 0.7 - 0.4 * strength
  for (let y = 0, at = 0; y < height; y++)
    for (let x = 0; x < width; x++, at += 4) {
      const distance = Math.sqrt((((2 * x + 1) / width - 1) ** 2 + ((2 * y + 1) / height - 1) ** 2) / 2)
      const depth = clamp((distance - clear) / (1 - clear), 0, 1)
      const gain = 1 - strength * depth * depth * (3 - 2 * depth)
      for (let channel = at; channel < at + 3; channel++) data[channel] *= gain
    }
}

export function gradientFade(raster: Raster, { level: strength, modes, x, y }: Effect): void {
  const { width, height } = raster
  const data = clampedOf(raster)
  const isSymmetric = modes.length > 0
  // The default strength of 20 is a straight ramp; more keeps the edge clear for longer.
  const exponent = 0.5 + strength / 40
  const ramp = (length: number, reach = 0): Float32Array =>
    Float32Array.from({ length }, (_, at) => {
      const [fromStart, fromEnd] = [at + 0.5, length - at - 0.5]
      const distance = isSymmetric ? Math.min(fromStart, fromEnd) : reach > 0 ? fromStart : fromEnd
      return Math.min(1, distance / Math.abs(reach)) ** exponent
    })
  const columns = ramp(width, x)
  const rows = ramp(height, y ?? (x === undefined ? height / 2 : 0))
  for (let row = 0, at = 3; row < height; row++)
    for (let column = 0; column < width; column++, at += 4) data[at] *= rows[row] * columns[column]
}

const BRUSH_SHADES = 24

/** Each pixel takes the mean colour of the commonest shade around it. */
export function oilPaint(raster: Raster, { level: percent }: Effect): void {
  const { width, height } = raster
  const source = raster.data.slice()
  const data = clampedOf(raster)
  const radius = Math.round(percent / 14)
  const shades = new Uint8Array(width * height).map((_, at) => (lumaAt(source, at * 4) * BRUSH_SHADES) / 256)
  const bins = new Int32Array(BRUSH_SHADES * 4)
  for (let y = 0; radius > 0 && y < height; y++) {
    const count = (x: number, sign: number): void => {
      if (x < 0 || x >= width) return
      for (let row = Math.max(0, y - radius); row <= Math.min(height - 1, y + radius); row++) {
        const at = row * width + x
        const [bin, weight] = [shades[at] * 4, sign * source[at * 4 + 3]]
        for (let channel = 0; channel < 3; channel++) bins[bin + channel] += weight * source[at * 4 + channel]
        bins[bin + 3] += weight
      }
    }
    bins.fill(0)
    for (let x = 0; x < radius; x++) count(x, 1)
    for (let x = 0; x < width; x++) {
      count(x + radius, 1)
      count(x - radius - 1, -1)
      let fullest = 0
      for (let bin = 4; bin < bins.length; bin += 4) if (bins[bin + 3] > bins[fullest + 3]) fullest = bin
      for (let channel = 0; channel < 3; channel++)
        data[(y * width + x) * 4 + channel] = bins[fullest + channel] / bins[fullest + 3]
    }
  }
}
