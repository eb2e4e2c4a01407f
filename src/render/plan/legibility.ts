// A logo is drawn for one kind of ground, and a card may have the other.
import { channels, contrastColor, contrastRatio, toColor } from '../../ops/color.ts'
import type { Color } from '../../ops/ops.ts'
import { pixelsOf, type Raster } from '../../pixels/raster.ts'
import { recolor } from './effect.ts'
import { planFrame } from './frame.ts'
import type { Sheet } from './sheet.ts'

type Remedy = 'none' | 'reverse' | 'plate'

/** Ink stands out by its lightness, or else by its hue, in this distance between red, green and blue. */
const [LEAST_CONTRAST, LEAST_HUE_DISTANCE] = [3, 110]
/** A logo that loses more of its outline than this needs help. */
const MOST_LOST = 0.15
/** A logo that covers this much of its box brings a ground of its own. */
const SOLID = 0.7
/** Of the logo's shorter side. */
const [PLATE_PADDING, PLATE_RADIUS] = [0.16, 0.22]

function standsOut(ink: Color, ground: Color): boolean {
  const [own, other] = [ink, ground].map((color) => channels(color).slice(0, 3))
  const differences = own.map((value, at) => value - other[at])
  return (
    contrastRatio(ink, ground) >= LEAST_CONTRAST ||
    Math.max(...differences) - Math.min(...differences) >= LEAST_HUE_DISTANCE
  )
}

/** For each colour of a picture, coarsely: how many pixels have it, and how many of those are on its outline. */
function inksOf(raster: Raster): Map<number, { area: number; edge: number }> {
  const { width } = raster
  const pixels = pixelsOf(raster)
  const isInk = (at: number): boolean => pixels[at] >>> 24 > 127
  const inks = new Map<number, { area: number; edge: number }>()
  for (let at = 0; at < pixels.length; at++) {
    if (!isInk(at)) continue
    const color = (pixels[at] & 0xf0f0f0) | 0x080808
    const counts = inks.get(color) ?? { area: 0, edge: 0 }
    inks.set(color, counts)
    counts.area++
    if (at % width === 0 || (at + 1) % width === 0 || ![at - 1, at + 1, at - width, at + width].every(isInk))
      counts.edge++
  }
  return inks
}

function remedyFor(raster: Raster, ground: Color): Remedy {
  const total = { area: 0, edge: 0, lostArea: 0, lostEdge: 0, coloredArea: 0 }
  for (const [color, { area, edge }] of inksOf(raster)) {
    const [red, green, blue] = [color & 255, (color >> 8) & 255, color >> 16]
    const isLost = Number(!standsOut(toColor(red, green, blue), ground))
    total.area += area
    total.edge += edge
    total.lostArea += isLost * area
    total.lostEdge += isLost * edge
    total.coloredArea += Math.max(red, green, blue) - Math.min(red, green, blue) > 64 ? area : 0
  }
  const { area, edge, lostArea, lostEdge, coloredArea } = total
  const showsInside = area - lostArea > 0.03 * area
  if (lostEdge <= MOST_LOST * edge || (showsInside && area > SOLID * raster.width * raster.height)) return 'none'
  // Reversing would wipe out a second tone or a brand's colour.
  return showsInside || coloredArea > 0.03 * area ? 'plate' : 'reverse'
}

/** A cached picture is judged once for each ground. */
const judged = new WeakMap<Raster, { ground: Color; remedy: Remedy }>()

export async function keepLegible(sheet: Sheet, ground: Color): Promise<void> {
  sheet.context.budget.spend(sheet.picture, 10)
  const raster = await sheet.context.look(sheet.seal())
  const known = judged.get(raster)
  const remedy = known?.ground === ground ? known.remedy : remedyFor(raster, ground)
  judged.set(raster, { ground, remedy })
  const color = contrastColor(ground)
  if (remedy === 'reverse') recolor(sheet, color)
  if (remedy !== 'plate') return
  const side = Math.min(sheet.width, sheet.height)
  sheet.pad(Math.round(PLATE_PADDING * side))
  sheet.push({ kind: 'background', fill: color })
  planFrame(sheet, { kind: 'frame', radius: [PLATE_RADIUS * side] })
}
