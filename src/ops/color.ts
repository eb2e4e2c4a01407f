import NAMES from 'color-name'
import { type Color, colorsOf, type Fill } from './fills.ts'

const HEX = /^(?:rgb[:_]|#)?([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/
/** X11's variants 1 to 4 are a colour at full brightness, dimmed by these factors. */
const X11_SHADES = [1, 0.932, 0.804, 0.548]

export const BLACK: Color = '#000000ff'
export const WHITE: Color = '#ffffffff'

export function toColor(red: number, green: number, blue: number, alpha = 255): Color {
  return `#${[red, green, blue, alpha].map((value) => Math.round(value).toString(16).padStart(2, '0')).join('')}`
}

export function channels(color: Color): [red: number, green: number, blue: number, alpha: number] {
  const value = Number.parseInt(color.slice(1), 16)
  return [value >>> 24, (value >>> 16) & 255, (value >>> 8) & 255, value & 255]
}

function named(name: string): Color | undefined {
  const [, word, digits] = /^([a-z]+)(\d{0,3})$/.exec(name) ?? []
  if (!word) return undefined
  if (/^gr[ae]y$/.test(word) && digits && Number(digits) <= 100) {
    const level = Number(digits) * 2.55
    return toColor(level, level, level)
  }
  if (!Object.hasOwn(NAMES, word)) return undefined
  const [r, g, b] = NAMES[word as keyof typeof NAMES]
  if (!digits) return toColor(r, g, b)
  const gain = (X11_SHADES[Number(digits) - 1] * 255) / Math.max(r, g, b, 1)
  return Number.isNaN(gain) ? undefined : toColor(r * gain, g * gain, b * gain)
}

/** Reads a name, or 3, 4, 6 or 8 hex digits after `rgb:`, `#` or nothing. @nuxt/image writes `rgb_`. */
export function parseColor(text: string): Color | undefined {
  const lower = text.toLowerCase()
  if (lower === 'transparent' || lower === 'none') return '#00000000'
  const hex = HEX.exec(lower)?.[1]
  if (!hex) return named(lower)
  return `#${(hex.length <= 4 ? hex.replace(/./g, '$&$&') : hex).padEnd(8, 'f')}`
}

/** The colour that is `percent` of the way from one to the other. */
export function mixColors(from: Color, to: Color, percent: number): Color {
  const target = channels(to)
  const [red, green, blue, alpha] = channels(from).map((value, at) => value + ((target[at] - value) * percent) / 100)
  return toColor(red, green, blue, alpha)
}

/** Whether it is a colour, and no white, grey or black with a mere tint. */
export function isVivid(red: number, green: number, blue: number): boolean {
  return Math.max(red, green, blue) - Math.min(red, green, blue) >= 40
}

/** The light that an sRGB sample stands for. Both are from 0 to 1. */
export function srgbLight(sample: number): number {
  return sample <= 0.04045 ? sample / 12.92 : ((sample + 0.055) / 1.055) ** 2.4
}

function relativeLuminance(color: Color): number {
  const [red, green, blue] = channels(color).map((value) => srgbLight(value / 255))
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue
}

/** WCAG's ratio, from 1 to 21. Opacity plays no part. */
export function contrastRatio(a: Color, b: Color): number {
  const [first, second] = [relativeLuminance(a) + 0.05, relativeLuminance(b) + 0.05]
  return Math.max(first, second) / Math.min(first, second)
}

/** White or black, whichever is easier to read on this background. */
export function contrastColor(background: Color): Color {
  return contrastRatio(WHITE, background) >= contrastRatio(BLACK, background) ? WHITE : BLACK
}

export function isOpaqueFill(fill: Fill | undefined): boolean {
  return fill !== undefined && colorsOf(fill).every((color) => channels(color)[3] === 255)
}
