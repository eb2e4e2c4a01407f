// The colours of a CSS gradient along its line.
import { channels } from '../../ops/color.ts'
import type { Color, ColorStop, CssLength } from '../../ops/fills.ts'

const STEPS = 4096

/** The colour at a place, where 0 is the start of the line and 1 its end. */
export type Ramp = (place: number) => number

/** Colours are mixed premultiplied, as in CSS, so a fade to transparent does not turn gray. Gives a packed pixel. */
function blend(from: number[], to: number[], share: number): number {
  const [near, far] = [from[3] * (1 - share), to[3] * share]
  let color = Math.round(near + far) << 24
  for (let at = 0; at < 3; at++) color |= Math.round((from[at] * near + to[at] * far) / (near + far)) << (8 * at)
  return color
}

/** No stop lies before an earlier one, and those without a place are spread evenly between their neighbours. */
function placesOf(lengths: (CssLength | undefined)[], toPlace: (length: CssLength) => number): number[] {
  let furthest = -Infinity
  const stated = lengths.map((at, index) => {
    const place = at ? toPlace(at) : index === 0 ? 0 : index === lengths.length - 1 ? 1 : undefined
    if (place === undefined) return undefined
    furthest = Math.max(furthest, place)
    return furthest
  })
  return stated.map((place, index) => {
    if (place !== undefined) return place
    const before = stated.findLastIndex((each, at) => at < index && each !== undefined)
    const after = stated.findIndex((each, at) => at > index && each !== undefined)
    const [from, to] = [stated[before], stated[after]] as number[]
    return from + ((to - from) * (index - before)) / (after - before)
  })
}

/** The colour at a share of the way through colours that are evenly spread. */
export function along(colors: Color[], hint?: number): (share: number) => number {
  const points = colors.map(channels)
  const power = hint === undefined ? 1 : Math.log(0.5) / Math.log(Math.min(0.9999, Math.max(1e-4, hint)))
  return (share) => {
    const position = share ** power * (points.length - 1)
    const index = Math.min(points.length - 2, Math.floor(position))
    return blend(points[index], points[index + 1], position - index)
  }
}

/** `toPlace` turns a stop's length into a share of the line. */
export function rampOf(stops: ColorStop[], repeats: boolean, toPlace: (length: CssLength) => number): Ramp {
  // A hint has a place among the stops, though no colour.
  const all = placesOf(
    stops.flatMap(({ at, hint }) => (hint ? [hint, at] : [at])),
    toPlace,
  )
  const hints: (number | undefined)[] = []
  const places = stops.map(({ hint }) => {
    hints.push(hint && all.shift())
    return all.shift() as number
  })
  const [start, span] = [places[0], Math.max(1e-9, places[places.length - 1] - places[0])]
  const packed = ({ color }: ColorStop): number => blend(channels(color), channels(color), 0)
  const [before, after] = [packed(stops[0]), packed(stops[stops.length - 1])]
  const table = new Int32Array(STEPS + 1).fill(after)
  for (let index = 1; index < stops.length; index++) {
    const [{ color, via = [] }, hint] = [stops[index], hints[index]]
    const [from, to] = [places[index - 1], places[index]]
    const colorAt = along(
      [stops[index - 1].color, ...via, color],
      hint === undefined ? hint : (hint - from) / (to - from),
    )
    const [first, last] = [from, to].map((place) => Math.round(((place - start) / span) * STEPS))
    for (let step = first; step < last; step++) table[step] = colorAt((step + 0.5 - first) / (last - first))
  }
  return (place) => {
    const share = (place - start) / span
    if (repeats) return table[((share - Math.floor(share)) * STEPS) | 0]
    return share < 0 ? before : share >= 1 ? after : table[(share * STEPS) | 0]
  }
}
