// Faces are found in a source, once, and followed from there through a picture's steps.

import { OverprintError } from '../../../errors.ts'
import { boxAround, likeness, rounded, stretched, withMargins } from '../../../faces/boxes.ts'
import type { Image } from '../../../pixels/image.ts'
import type { View } from '../../../pixels/platform.ts'
import { areaOf, type Box, clip, type Point, type Size, sharedArea } from '../../../pixels/raster.ts'
import { type CompositeStep, cornerInFrame, INKLESS, type PaintStep, type Picture, sizeAfter } from '../../picture.ts'
import type { Search, Survey } from '../../survey/survey.ts'
import { type Side, turnedBack } from '../../survey/turn.ts'
import { cornersOf, invert, project } from '../homography.ts'
import type { Sheet } from '../sheet.ts'
import { bent } from '../warp.ts'

export interface Face {
  /** From the brows to the chin. It may reach beyond the picture. */
  box: Box
  /** With hair and ears. It is carried along, since after a turn the hair is no longer above. */
  head: Box
  /** The part of the head that no crop has cut off. */
  shown: Box
}

type Found = Box & { side?: Side }

interface Finder {
  /** `steps` are all that the source goes through, also as a part of other pictures. */
  find(image: Image, steps: PaintStep[]): Promise<Found[]> | Found[]
  /** Tiles and layers of crowds could make any number of faces. This keeps them few enough to follow. */
  limit(faces: Face[]): Face[]
}

/** A face of which crops have left less is gone, unless it is to be hidden. */
const LEAST_SHOWN = 0.4
const [MOST_COUNTED, MOST_HIDDEN] = [400, 2000]

/** A head, in multiples of its face's box. */
const FACE = { x: 0, y: 0, width: 1, height: 1 }
const HEAD = withMargins(FACE, 0.25, 0.7, 0.18)

function moved(faces: Face[], move: (box: Box) => Box): Face[] {
  return faces.map(({ box, head, shown }) => ({ box: move(box), head: move(head), shown: move(shown) }))
}

function shifted(faces: Face[], x: number, y: number): Face[] {
  return moved(faces, (box) => ({ ...box, x: box.x + x, y: box.y + y }))
}

function viewed(faces: Face[], size: Size, { scaled, crop }: View): Face[] {
  const resized = moved(faces, (box) => stretched(box, scaled.width / size.width, scaled.height / size.height))
  return shifted(resized, -crop.x, -crop.y)
}

/** Boxes are clipped first: beyond the picture, a perspective may pass its horizon. */
function distorted(faces: Face[], size: Size, move: (point: Point) => Point): Face[] {
  return moved(faces, (box) => {
    const inside = clip(box, size)
    const outline = [0, 0.5, 1].flatMap((share) =>
      cornersOf({ ...inside, width: share * inside.width }, inside.x, inside.y),
    )
    return boxAround(outline.map(move))
  })
}

function within(faces: Face[], size: Size): Face[] {
  return faces.map((face) => ({ ...face, shown: clip(face.shown, size) })).filter(({ shown }) => areaOf(shown) > 0)
}

async function inLayer(step: CompositeStep, size: Size, finder: Finder, later: PaintStep[]): Promise<Face[]> {
  const { layer, x, y, blend, tiled } = step
  const faces = INKLESS.includes(blend) ? [] : await follow(layer, finder, later)
  if (!tiled || faces.length === 0) return shifted(faces, x, y)
  const copies: Face[] = []
  for (let top = 0; top < size.height; top += layer.height)
    for (let left = 0; left < size.width && copies.length <= MOST_HIDDEN; left += layer.width)
      copies.push(...within(shifted(faces, left, top), size))
  return copies
}

/** `size` is the picture's before the step. */
function through(faces: Face[], step: PaintStep, size: Size): Face[] {
  switch (step.kind) {
    case 'resample':
      return viewed(faces, size, step.view)
    case 'reframe':
      return shifted(faces, -step.window.x, -step.window.y)
    case 'frame':
      return shifted(faces, cornerInFrame(step, size).x, cornerInFrame(step, size).y)
    case 'flip':
      return moved(faces, (box) =>
        step.axis === 'horizontal'
          ? { ...box, x: size.width - box.x - box.width }
          : { ...box, y: size.height - box.y - box.height },
      )
    case 'warp':
      return distorted(faces, size, (point) => project(invert(step.inverse), point))
    case 'arc':
      return shifted(
        distorted(faces, size, (point) => bent(point, size, step.radius)),
        step.centre.x,
        step.centre.y,
      )
    default:
      return faces
  }
}

function faceAt({ x, y, width, height, side = 'top' }: Found): Face {
  const box = { x, y, width, height }
  // The hair lies towards the side that was on top when the face was found.
  const around = stretched(turnedBack(HEAD, side, FACE), width, height)
  const head = { ...around, x: x + around.x, y: y + around.y }
  return { box, head, shown: head }
}

async function follow({ origin, steps }: Picture, finder: Finder, later: PaintStep[] = []): Promise<Face[]> {
  const allSteps = [...steps, ...later]
  let size: Size = origin
  let faces: Face[] = []
  if (origin.kind === 'image') {
    const found = await finder.find(origin.image, allSteps)
    faces = finder.limit(within(viewed(found.map(faceAt), origin.image, origin.view), size))
  }
  for (const [at, step] of steps.entries()) {
    if (step.kind === 'effect') continue
    const after =
      step.kind === 'composite'
        ? [...faces, ...(await inLayer(step, size, finder, allSteps.slice(at + 1)))]
        : through(faces, step, size)
    size = sizeAfter(step, size)
    faces = finder.limit(within(after, size))
  }
  return faces
}

/** Largest first. A face that is laid over another counts once. */
async function distinctFaces(picture: Picture, find: Finder['find']): Promise<Face[]> {
  const faces = await follow(picture, { find, limit: (all) => all.slice(0, MOST_COUNTED) })
  return faces
    .filter(({ box, shown }) => sharedArea(box, shown) >= LEAST_SHOWN * areaOf(box))
    .filter((face, at, all) => all.slice(0, at).every(({ box }) => likeness(box, face.box) < 0.4))
    .sort((a, b) => areaOf(b.box) - areaOf(a.box))
}

/** The faces of a picture and of the layers on it, in its pixels. */
export function facesIn({ picture, context }: Sheet, search: Search): Promise<Face[]> {
  return distinctFaces(picture, (image) => context.survey.faces(image, search))
}

/** The side of a source that these steps bring to the top. */
function sideOnTop(steps: PaintStep[]): Side {
  let up: Point = { x: 0, y: -1 }
  for (const step of steps.toReversed()) {
    if (step.kind === 'flip') up = step.axis === 'horizontal' ? { x: -up.x, y: up.y } : { x: up.x, y: -up.y }
    if (step.kind !== 'warp') continue
    const middle = { x: step.size.width / 2, y: step.size.height / 2 }
    const from = project(step.inverse, middle)
    const to = project(step.inverse, { x: middle.x + up.x, y: middle.y + up.y })
    up = { x: to.x - from.x, y: to.y - from.y }
  }
  if (Math.abs(up.x) > Math.abs(up.y)) return up.x < 0 ? 'left' : 'right'
  return up.y < 0 ? 'top' : 'bottom'
}

/** Every face that may show in a picture and the layers on it, in its pixels. None is dropped to save work. */
export function facesToHide(picture: Picture, survey: Survey): Promise<Face[]> {
  return follow(picture, {
    // A URL may turn upright faces over, or set right a file that lies on its side.
    async find(image, steps) {
      const faces: Found[] = []
      for (const side of new Set<Side>(['top', sideOnTop(steps)]))
        for (const box of await survey.facesToHide(image, side)) faces.push({ ...box, side })
      return faces
    },
    limit(faces) {
      if (faces.length <= MOST_HIDDEN) return faces
      throw new OverprintError('limit_exceeded', `The picture has over ${MOST_HIDDEN} faces, too many to hide`)
    },
  })
}

export interface FaceReport {
  /** In the base's own pixels. */
  input?: Box[]
  output?: Box[]
}

/** The faces that the render has found, in whole pixels. With `searchesBase`, it looks there even if no op did. */
export async function reportFaces(
  picture: Picture,
  base: Image | undefined,
  survey: Survey,
  searchesBase?: true,
): Promise<FaceReport> {
  if (base && searchesBase) await survey.faces(base, 'sought')
  if (!survey.hasLookedForFaces && !searchesBase) return {}
  const faces = await distinctFaces(picture, (image) => survey.found(image) ?? [])
  return {
    input: base && survey.found(base)?.map((box) => clip(rounded(box), base)),
    output: faces.map(({ box }) => clip(rounded(box), picture)),
  }
}

/** The box that lies this share of the way from a face to its head. */
export function towardsHead({ box, head }: Face, share: number): Box {
  const between = (key: keyof Box): number => box[key] + share * (head[key] - box[key])
  return { x: between('x'), y: between('y'), width: between('width'), height: between('height') }
}
