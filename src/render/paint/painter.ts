import { discard } from '../../bytes.ts'
import type { CardLayer } from '../../codecs/encode/changes.ts'
import { isOpaqueFill } from '../../ops/color.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import { fade } from '../../pixels/passes.ts'
import type { Graphics } from '../../pixels/platform.ts'
import { type Box, clamp, copyOf, createRaster, isOpaque, type Raster, reframe } from '../../pixels/raster.ts'
import { applyEffect } from '../effects/index.ts'
import {
  backdropLength,
  type CompositeStep,
  holdsImage,
  isLocal,
  type Origin,
  type PaintStep,
  type Picture,
  pictureKey,
  varies,
} from '../picture.ts'
import { type Backdrop, Backdrops } from './backdrops.ts'
import { blurred, frost } from './blur.ts'
import { composite } from './composite.ts'
import { extend, fillBeneath, paintFill } from './fill.ts'
import { paintFrame } from './frame.ts'
import { LayerIds } from './layer-ids.ts'
import { Masks } from './masks.ts'
import { canvasFor, type ReusedCanvas } from './reused-canvas.ts'
import { paintQr, paintShape } from './shapes.ts'
import { Sprites } from './sprites.ts'
import { TextPainter } from './text.ts'
import { arc, flip, warp } from './transform.ts'

export interface Painted {
  raster: Raster
  /** Present when the raster equals an opaque backdrop outside the `touched` boxes. */
  card?: { backdrop: Backdrop; touched: Box[]; layers: CardLayer[] }
  /** Frees the raster's memory, or lets it serve the next card. */
  release(): void
}

interface DrawnLayer extends CardLayer {
  /** They hold all that it changed. */
  boxes: Box[]
}

type Chain = Pick<Picture, 'origin' | 'steps'>
/** Awaited between steps; throws to give up. */
export type Checkpoint = () => Promise<void>

/** Above this a card's memory is not kept for reuse, nor its encoded backdrop, and a library encodes it. */
export const LARGEST_CARD = 4_200_000
const LAYER_ID_BYTES = 100_000

const forOneUse = (raster: Raster): Painted => ({ raster, release: () => discard(raster.data) })

function isOpaqueBackground(step: PaintStep | undefined): step is Extract<PaintStep, { kind: 'background' }> {
  return step?.kind === 'background' && isOpaqueFill(step.fill)
}

/** Whether it starts opaque, and only has layers drawn on it. That spares a look at every pixel. */
function staysOpaque({ origin, steps }: Chain): boolean {
  const [first, ...rest] = steps
  if (isOpaqueBackground(first)) return rest.every(isLocal)
  return origin.kind === 'image' && origin.image.isOpaque === true && steps.every(isLocal)
}

export class Painter {
  readonly #graphics: Graphics
  readonly #kernels: Kernels
  readonly #masks: Masks
  readonly #text: TextPainter
  readonly #backdrops: Backdrops
  readonly #layerIds = new LayerIds(LAYER_ID_BYTES)
  #reusedCanvas: ReusedCanvas | undefined

  constructor(graphics: Graphics, kernels: Kernels, cacheBytes: { pictures: number; glyphs: number; masks: number }) {
    this.#graphics = graphics
    this.#kernels = kernels
    this.#masks = new Masks(graphics, kernels, cacheBytes.masks)
    this.#text = new TextPainter(new Sprites(graphics, kernels, cacheBytes.glyphs), kernels)
    this.#backdrops = new Backdrops(cacheBytes.pictures)
  }

  /** Drops the cached pictures. */
  forget(): void {
    this.#backdrops.clear()
    this.#reusedCanvas = undefined
  }

  async #origin(origin: Origin): Promise<Raster> {
    switch (origin.kind) {
      case 'image':
        return origin.image.decode(origin.view)
      case 'blank':
        return createRaster(origin)
      case 'text':
        return this.#text.paint(origin)
      case 'shape':
        return paintShape(this.#masks, this.#kernels, origin)
      case 'qr':
        return paintQr(this.#kernels, origin)
    }
  }

  async #step(raster: Raster, step: PaintStep, checkpoint: Checkpoint): Promise<Raster> {
    if (step.kind === 'resample') return this.#graphics.resample(raster, step.view)
    if (step.kind === 'reframe')
      return step.fill ? extend(this.#kernels, raster, step.window, step.fill) : reframe(raster, step.window)
    if (step.kind === 'warp') return warp(raster, step.inverse, step.size)
    if (step.kind === 'arc') return arc(raster, step)
    if (step.kind === 'blur') return blurred(this.#kernels, raster, step.sigma)
    if (step.kind === 'frame') return paintFrame(this.#masks, this.#kernels, raster, step)
    if (step.kind === 'flip') flip(raster, step.axis)
    else if (step.kind === 'opacity') fade(this.#kernels, raster, step.percent)
    else if (step.kind === 'background') fillBeneath(this.#kernels, raster, step.fill)
    else if (step.kind === 'effect') applyEffect(this.#kernels, raster, step)
    else await this.#composite(raster, step, checkpoint)
    return raster
  }

  /** Gives the key of the layer's picture, if that alone decides what it draws. */
  async #composite(raster: Raster, step: CompositeStep, checkpoint: Checkpoint): Promise<string | undefined> {
    const layer = await this.#pixelsOf(step.layer, checkpoint)
    if (step.frost) frost(this.#kernels, raster, layer.raster, step.x, step.y, step.frost)
    else composite(this.#kernels, raster, layer.raster, step)
    if (!layer.isKept) discard(layer.raster.data)
    return step.frost ? undefined : layer.key
  }

  /** Applies a local step to an opaque raster. */
  async #addToCard(raster: Raster, step: CompositeStep, checkpoint: Checkpoint): Promise<DrawnLayer> {
    const { layer, x, y, blend, under } = step
    const top = clamp(y, 0, raster.height)
    const bottom = clamp(y + layer.height, 0, raster.height)
    const isPlain = layer.steps.length === 0 && blend === 'normal' && !under
    if (isPlain && layer.origin.kind === 'text') {
      const { boxes, describe } = this.#text.paintOnto(raster, layer.origin, x, y)
      return { top, bottom, id: this.#layerIds.idOf(layer.origin.block.text, describe), boxes }
    }
    const key = await this.#composite(raster, step, checkpoint)
    const id = key === undefined ? undefined : this.#layerIds.idOf(key, () => `${key} ${x} ${y} ${blend} ${under}`)
    return { top, bottom, id, boxes: [{ x, y, width: layer.width, height: layer.height }] }
  }

  /** Uses up `start`. */
  async #apply(start: Raster, steps: PaintStep[], checkpoint: Checkpoint): Promise<Raster> {
    let raster = start
    for (const step of steps) {
      await checkpoint()
      const before = raster
      raster = await this.#step(before, step, checkpoint)
      if (raster.data.buffer !== before.data.buffer) discard(before.data)
    }
    return raster
  }

  async #fresh({ origin, steps }: Chain, checkpoint: Checkpoint): Promise<Raster> {
    const [first, ...rest] = steps
    // Most cards start so, and nothing need be blended for it.
    if (origin.kind === 'blank' && isOpaqueBackground(first))
      return this.#apply(paintFill(this.#kernels, origin, first.fill), rest, checkpoint)
    return this.#apply(await this.#origin(origin), steps, checkpoint)
  }

  /** A picture layer may be new each time, so what lies beneath the first is cached by itself. */
  async #layered({ origin, steps }: Chain, checkpoint: Checkpoint): Promise<Raster> {
    const split = steps.findIndex(holdsImage)
    if (split < 0 || origin.kind !== 'image') return this.#fresh({ origin, steps }, checkpoint)
    const { raster } = await this.#backdrop({ origin, steps: steps.slice(0, split) }, checkpoint)
    return this.#apply(copyOf(raster), steps.slice(split), checkpoint)
  }

  async #backdrop(chain: Chain, checkpoint: Checkpoint): Promise<Backdrop> {
    const key = pictureKey(chain)
    return this.#backdrops.get(key) ?? this.#backdrops.offer(key, await this.#layered(chain, checkpoint))
  }

  async #pixelsOf(
    picture: Picture,
    checkpoint: Checkpoint,
  ): Promise<Pick<Backdrop, 'raster' | 'isKept'> & { key?: string }> {
    if (!varies(picture)) return this.#backdrop(picture, checkpoint)
    return { raster: await this.#fresh(picture, checkpoint), isKept: false }
  }

  /** A picture's pixels, which may be shared and must not be changed. */
  async look(picture: Picture, checkpoint: Checkpoint): Promise<Raster> {
    return (await this.#pixelsOf(picture, checkpoint)).raster
  }

  /** Applies a picture's steps to another frame of its origin, which is used up. */
  onFrame(frame: Raster, { steps }: Picture, checkpoint: Checkpoint): Promise<Raster> {
    return this.#apply(frame, steps, checkpoint)
  }

  /** Paints the whole picture, starting from the cached result of its backdrop's steps. */
  async paint(picture: Picture, checkpoint: Checkpoint): Promise<Painted> {
    const { origin, steps } = picture
    const length = backdropLength(picture)
    const split = length ?? steps.findIndex(({ kind }) => kind === 'composite')
    if (split < 0) return forOneUse(await this.#fresh(picture, checkpoint))

    const beneath = { origin, steps: steps.slice(0, split) }
    const backdrop = await this.#backdrop(beneath, checkpoint)
    const rest = steps.slice(split)
    backdrop.isOpaque ??= staysOpaque(beneath) || isOpaque(backdrop.raster)
    const isCard = length !== undefined && backdrop.isOpaque && picture.width * picture.height <= LARGEST_CARD
    if (!isCard || !rest.every(isLocal)) return forOneUse(await this.#apply(copyOf(backdrop.raster), rest, checkpoint))

    const raster = canvasFor(backdrop, this.#reusedCanvas)
    this.#reusedCanvas = undefined
    const layers: DrawnLayer[] = []
    for (const step of rest) {
      await checkpoint()
      layers.push(await this.#addToCard(raster, step, checkpoint))
    }
    const touched = ([] as Box[]).concat(...layers.map(({ boxes }) => boxes))
    const release = (): void => {
      this.#reusedCanvas = { raster, backdropKey: backdrop.key, dirtyRows: layers }
      if (!backdrop.isKept) discard(backdrop.raster.data)
    }
    return { raster, card: { backdrop, touched, layers }, release }
  }
}
