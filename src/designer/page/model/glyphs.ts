// What the pixels say of one text: where its glyphs are, and how much of them cannot be made out.
import { contrastRatio, toColor } from '../../../ops/color.ts'
import type { Color } from '../../../ops/ops.ts'
import { type Box, clamp, clip, type Size } from '../../../pixels/raster.ts'

/** Red, green, blue and alpha, as a canvas gives them. */
export interface Pixels extends Size {
  data: ArrayLike<number>
}

/** How much of each pixel of a box the glyphs cover, from 0 to 1. */
export interface Mask {
  box: Box
  cover: Float32Array
  /** How far ink can change a pixel, up to 255. It is less for translucent text. */
  strength: number
}

/** In pixels of glyphs. */
export interface Losses {
  /** Another layer lies over them. */
  hidden: number
  /** They are too like what lies round them. */
  faint: number
}

/** WCAG's least ratio for large text. */
const LEAST_CONTRAST = 3
/** A pixel with more cover belongs to a glyph, and one with less than `CLEAR` to the ground. */
const [SOLID, CLEAR] = [0.5, 0.1]
/** A mask reaches this far beyond its text's box, so that it has ground on both sides of each glyph. */
const MARGIN = 3
const CHANNELS = [0, 1, 2]

const offsetOf = ({ width }: Pixels, x: number, y: number): number => 4 * (y * width + x)

function difference(one: Pixels, other: Pixels, at: number): number {
  let largest = 0
  for (const channel of CHANNELS)
    largest = Math.max(largest, Math.abs(one.data[at + channel] - other.data[at + channel]))
  return (largest * one.data[at + 3]) / 255
}

/** From the card with the text in black and in white. Undefined if no pixel of the box differs. */
export function maskOf({ x, y, width, height }: Box, black: Pixels, white: Pixels): Mask | undefined {
  const grown = {
    x: Math.floor(x) - MARGIN,
    y: Math.floor(y) - MARGIN,
    width: Math.ceil(width) + 2 * MARGIN,
    height: Math.ceil(height) + 2 * MARGIN,
  }
  const box = clip(grown, black)
  const changes = new Float32Array(box.width * box.height)
  let strength = 0
  for (let at = 0; at < changes.length; at++) {
    changes[at] = difference(
      black,
      white,
      offsetOf(black, box.x + (at % box.width), box.y + Math.floor(at / box.width)),
    )
    strength = Math.max(strength, changes[at])
  }
  return strength > 0 ? { box, cover: changes.map((change) => change / strength), strength } : undefined
}

function coverAt({ box, cover }: Mask, x: number, y: number): number {
  const isInside = x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height
  return isInside ? cover[(y - box.y) * box.width + x - box.x] : 0
}

function forEachInked({ box, cover }: Mask, visit: (x: number, y: number) => void): void {
  for (let at = 0; at < cover.length; at++)
    if (cover[at] >= SOLID) visit(box.x + (at % box.width), box.y + Math.floor(at / box.width))
}

export function inkArea({ cover }: Mask): number {
  return cover.filter((each) => each >= SOLID).length
}

export function inkBox(mask: Mask): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity]
  forEachInked(mask, (x, y) => {
    left = Math.min(left, x)
    top = Math.min(top, y)
    right = Math.max(right, x + 1)
    bottom = Math.max(bottom, y + 1)
  })
  return { x: left, y: top, width: right - left, height: bottom - top }
}

export function sharedInk(one: Mask, other: Mask): number {
  let area = 0
  forEachInked(one, (x, y) => {
    if (coverAt(other, x, y) >= SOLID) area++
  })
  return area
}

/** Where a row of pixels crosses a glyph. */
interface Stroke {
  y: number
  /** The pixels of the ground on either side. */
  before: number
  after: number
  /** The pixel with the most cover. */
  core: number
}

function* strokesOf(mask: Mask): Generator<Stroke> {
  const { box } = mask
  for (let y = box.y; y < box.y + box.height; y++)
    for (let x = box.x; x < box.x + box.width; x++) {
      const before = x - 1
      let core = x
      for (; coverAt(mask, x, y) >= CLEAR; x++) if (coverAt(mask, x, y) > coverAt(mask, core, y)) core = x
      if (coverAt(mask, core, y) >= SOLID) yield { y, before, after: x, core }
    }
}

/** The ground beside a stroke is the ground under it, unless an outline or a shadow helps the text, and then those count. */
function standsOut({ y, before, after, core }: Stroke, mask: Mask, picture: Pixels): boolean {
  const { data, width } = picture
  const colorOf = ([red, green, blue]: number[]): Color => toColor(red, green, blue)
  return [before, after].some((x) => {
    if (x < 0 || x >= width) return false
    const [groundAt, coreAt] = [offsetOf(picture, x, y), offsetOf(picture, core, y)]
    // Nobody knows what a transparent card will be shown on.
    if (data[groundAt + 3] < 128) return true
    const ground = CHANNELS.map((channel) => data[groundAt + channel])
    // A thin stroke fills no pixel, so its ink is worked out from the mixture.
    const ink = ground.map((value, channel) => value + (data[coreAt + channel] - value) / coverAt(mask, core, y))
    return contrastRatio(colorOf(ink.map((value) => clamp(value, 0, 255))), colorOf(ground)) >= LEAST_CONTRAST
  })
}

/**
 * `recolored` is the picture with its texts in another colour, which shows wherever nothing lies over them.
 * A loss counts only in a square of the side `patch` that has lost most of its ink, since the eye fills in specks.
 */
export function lossesOf(mask: Mask, picture: Pixels, recolored: Pixels, patch: number): Losses {
  const patches = new Map<string, Losses & { all: number }>()
  for (const stroke of strokesOf(mask)) {
    const { y, before, after, core } = stroke
    const key = `${Math.floor(core / patch)} ${Math.floor(y / patch)}`
    const counts = patches.get(key) ?? { all: 0, hidden: 0, faint: 0 }
    patches.set(key, counts)
    const length = after - before - 1
    counts.all += length
    if (standsOut(stroke, mask, picture)) continue
    const isHidden = difference(picture, recolored, offsetOf(picture, core, y)) < CLEAR * mask.strength
    counts[isHidden ? 'hidden' : 'faint'] += length
  }
  const losses = { hidden: 0, faint: 0 }
  for (const { all, hidden, faint } of patches.values()) {
    if (hidden + faint <= all / 2) continue
    losses.hidden += hidden
    losses.faint += faint
  }
  return losses
}
