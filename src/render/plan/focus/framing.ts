// Crops that follow faces or a subject: how far they zoom in, and where they lie.

import { boxAround, stretched, withMargins } from '../../../faces/boxes.ts'
import type { Subject } from '../../../faces/subject.ts'
import type { ResizeOp, Settled } from '../../../ops/ops.ts'
import { type Box, clamp, type Point, type Size } from '../../../pixels/raster.ts'
import { type Face, towardsHead } from './faces.ts'

/** What a crop is to keep. Its boxes, points and sizes are fractions of the picture. */
export interface Target {
  /** What a thumbnail is filled with. */
  frame: Box
  /** The point on which to centre a window of this size. */
  focus(window: Size): Point
}

/** Room round the heads, as a share of the largest: tight for `g_face`, and with shoulders for `g_auto`. */
const ROOM = { face: 0.08, auto: 0.35 }
/** `g_auto` lifts heads above the middle by this share of the window, as a photographer would. */
const LIFT = 0.1
/** To `g_auto`, a face of under this share of the largest one's width is a bystander's. */
const BYSTANDER = 0.4
/** So far towards the head, a box takes in the forehead. */
const FOREHEAD = 0.4
const HEAD_SHARES = [1, 0.8, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1]

const middleOf = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 })

function chosenFaces(faces: Face[], { gravity, autoFocus }: Settled<ResizeOp>): Face[] {
  if (gravity === 'face' || autoFocus === 'face') return faces.slice(0, 1)
  return gravity === 'faces' ? faces : faces.filter(({ box }) => box.width >= BYSTANDER * faces[0].box.width)
}

/** `faces` are in the pixels of a picture of this size, largest first. */
export function faceTarget(faces: Face[], size: Size, op: Settled<ResizeOp>): Target {
  const chosen = chosenFaces(faces, op)
  const isAuto = op.gravity === 'auto'
  const asFraction = (box: Box): Box => stretched(box, 1 / size.width, 1 / size.height)
  const around = (some: Face[], share: number): Box =>
    asFraction(boxAround(some.map((face) => towardsHead(face, share))))
  return {
    frame: asFraction(boxAround(chosen.map(({ head }) => withMargins(head, isAuto ? ROOM.auto : ROOM.face)))),
    focus(window) {
      // Where not all fit, the largest is kept with as many more as do.
      const kept = [chosen[0]]
      for (const face of chosen.slice(1)) {
        const { width, height } = around([...kept, face], FOREHEAD)
        const alone = around(kept, FOREHEAD)
        if (width <= Math.max(window.width, alone.width) && height <= Math.max(window.height, alone.height))
          kept.push(face)
      }
      // The hair goes before the forehead does, and that before the chin.
      const boxes = HEAD_SHARES.map((share) => around(kept, share))
      const [across, down] = (['width', 'height'] as const).map(
        (side) => boxes.find((box) => box[side] <= window[side]) ?? around(kept, 0),
      )
      const lift = isAuto ? clamp((window.height - down.height) / 4, 0, LIFT * window.height) : 0
      return { x: middleOf(across).x, y: middleOf(down).y + lift }
    },
  }
}

/** A window leaves the centre if it then holds more of the subject by this share of what it still cuts, and a little. */
const [GAIN_PER_LOSS, LEAST_GAIN] = [0.6, 0.04]
/** A subject's box leaves out this share of it on each side, and then gets a margin. */
const [OUTLIERS, SUBJECT_ROOM] = [0.02, 0.3]
/** What lies outside this share of a window is pressed against its edge, and counts as cut. */
const INNER_SHARE = 0.85
const PLACES = 100

/** The share of the weight that lies before a point, which is a fraction of the length. */
function shareBefore(weights: number[], point: number): number {
  let [before, total] = [0, 0]
  weights.forEach((weight, at) => {
    before += weight * clamp(point * weights.length - at, 0, 1)
    total += weight
  })
  return before / total
}

function spanOf(weights: number[]): [start: number, length: number] {
  const edges = Array.from({ length: weights.length + 1 }, (_, at) => at / weights.length)
  const start = edges.findLast((edge) => shareBefore(weights, edge) <= OUTLIERS) ?? 0
  return [start, (edges.find((edge) => shareBefore(weights, edge) >= 1 - OUTLIERS) ?? 1) - start]
}

/** Where along one side to centre a window of this length. */
function bestMiddle(weights: number[], length: number): number {
  if (length >= 1) return 0.5
  const reach = (INNER_SHARE * length) / 2
  const held = (middle: number): number => shareBefore(weights, middle + reach) - shareBefore(weights, middle - reach)
  const middles = Array.from({ length: PLACES + 1 }, (_, at) => at / PLACES)
  const shares = middles.map(held)
  const most = Math.max(...shares)
  if (most - held(0.5) < LEAST_GAIN + GAIN_PER_LOSS * (1 - most)) return 0.5
  // The middle of the first run of places that are about as good leaves room on both sides.
  const first = shares.findIndex((share) => share >= most - OUTLIERS)
  const end = shares.findIndex((share, at) => at > first && share < most - OUTLIERS)
  return (middles[first] + (middles[end - 1] ?? 1)) / 2
}

/** With `zoomsIn`, the subject is centred even where a central window would hold it. */
export function subjectTarget({ columns, rows }: Subject, zoomsIn: boolean): Target {
  const [[x, width], [y, height]] = [spanOf(columns), spanOf(rows)]
  const box = { x, y, width, height }
  return {
    frame: withMargins(box, SUBJECT_ROOM),
    focus: (window) => ({
      x: zoomsIn && width <= window.width ? middleOf(box).x : bestMiddle(columns, window.width),
      y: zoomsIn && height <= window.height ? middleOf(box).y : bestMiddle(rows, window.height),
    }),
  }
}
