import { OverprintError, type Warn } from '../../errors.ts'
import { enforce, type Limits } from '../../limits.ts'
import { type Fill, isLayered } from '../../ops/fills.ts'
import type { Quality, SourceRef } from '../../ops/ops.ts'
import type { Image } from '../../pixels/image.ts'
import type { Asset } from '../../pixels/platform.ts'
import type { Raster, Size } from '../../pixels/raster.ts'
import type { Font } from '../../text/fonts/font.ts'
import type { FontLibrary } from '../../text/fonts/library.ts'
import { checkLight, type LightLoad } from '../light.ts'
import type { Picture, TextOrigin } from '../picture.ts'
import type { Survey } from '../survey/survey.ts'

/** Working out a pixel of a gradient or a pattern, against copying one. */
const SHADER_WEIGHT = 3
/** Breaking one character into lines, against the same. */
const CHARACTER_WEIGHT = 300

/** Reading and filling a glyph's outline, however small it is drawn; and the same by way of a canvas. */
const [OUTLINE_WORK, CANVAS_GLYPH_WORK] = [8000, 40_000]

const [NEW_GLYPH_WORK, NEW_EMOJI_WORK] = [30_000, 150_000]

/** Each glyph is rasterised once, wherever it recurs. */
function outlineWork({ block, stroke }: TextOrigin): number {
  const byFont = new Map<Font, Set<number>>()
  let work = 0
  for (const { font, id } of block.glyphs) {
    const ids = byFont.get(font) ?? new Set()
    if (!ids.has(id)) work += OUTLINE_WORK + (stroke || !font.isPlain(id) ? CANVAS_GLYPH_WORK : 0)
    byFont.set(font, ids.add(id))
  }
  return work
}

function depthOf({ steps }: Picture): number {
  return 1 + Math.max(0, ...steps.map((step) => (step.kind === 'composite' ? depthOf(step.layer) : 0)))
}

/** Counts the pixels that a request will touch, and refuses it before they are allocated. */
export class Budget {
  readonly #limits: Limits
  readonly #light: LightLoad | undefined
  #spent = 0
  #spentOnLayout = 0

  constructor(limits: Limits, light?: LightLoad) {
    this.#limits = limits
    this.#light = light
  }

  get spent(): number {
    return this.#spent
  }

  checkCanvas({ width, height }: Size): void {
    const subject = `A canvas of ${width}x${height}`
    if (!(width >= 1 && height >= 1)) throw new OverprintError('invalid_value', `${subject} holds no picture`)
    enforce(this.#limits, 'canvasSide', Math.max(width, height), subject)
    enforce(this.#limits, 'canvasPixels', width * height, subject)
  }

  /** Each picture inside another is held while that one is painted. */
  checkNesting(picture: Picture): void {
    enforce(this.#limits, 'nesting', depthOf(picture), 'The nesting of layers')
  }

  /** `weight` is the cost of a pixel against that of a plain copy or blend. */
  spend(size: Size, weight = 1, subject?: string): void {
    this.spendGradually(size, weight, subject)
    checkLight(size.width * size.height * weight, this.#light?.stepWork)
  }

  /** For work that lets the event loop turn: a search for faces, and Node's codecs for all but small pictures. */
  spendGradually({ width, height }: Size, weight: number, subject = 'The pixel work of this URL'): void {
    this.#spent += width * height * weight
    enforce(this.#limits, 'workPixels', this.#spent, subject)
    checkLight(this.#spent, this.#light?.work)
  }

  /** Shaping measures each new glyph, long before the plan has a size for it. Latin ones are few, and soon cached. */
  beforeShaping(text: string): void {
    if (!this.#light) return
    const characters = new Set(text.match(/[^\0-\u024f]/gu))
    for (const { length } of characters) this.#addToLayout(length > 1 ? NEW_EMOJI_WORK : NEW_GLYPH_WORK)
  }

  /** All of a render's layout may be one step. */
  #addToLayout(work: number): void {
    this.#spentOnLayout += work
    checkLight(this.#spentOnLayout, this.#light?.stepWork)
  }

  spendOnLayout(text: string): void {
    this.spend({ width: text.length, height: 1 }, CHARACTER_WEIGHT)
    this.#addToLayout(text.length * CHARACTER_WEIGHT)
  }

  spendOnFill(fill: Fill, size: Size): void {
    if (isLayered(fill)) this.spend(size, SHADER_WEIGHT * fill.layers.length)
  }

  /** Whether all that is spent so far could be spent so many times, each with `more`. */
  affords(times: number, more: number): boolean {
    return (this.#spent + more) * times <= this.#limits.workPixels
  }

  /** Glyphs may be piled on each other, so their own area counts beside the layer's. */
  spendOnGlyphs(text: TextOrigin): void {
    const { block, scale, stroke } = text
    this.spend({ width: outlineWork(text), height: 1 })
    const side = (block.em + (stroke?.width ?? 0)) * scale
    let squares = 0
    let layers = 0
    for (const { look } of block.glyphs) {
      squares += (look?.scale ?? 1) ** 2
      if (isLayered(look?.color)) layers = Math.max(layers, look.color.layers.length)
    }
    this.spend({ width: side, height: side }, squares * (stroke ? 2 : 1) * 0.5)
    this.spend({ width: block.width * scale, height: block.height * scale }, 3 * SHADER_WEIGHT * layers)
  }
}

export interface PlanContext {
  budget: Budget
  warn: Warn
  fonts: FontLibrary
  survey: Survey
  /** Variables that depend on the picture's size. */
  variables: Map<string, number>
  /** Set by a `q_` that depends on the picture's size. */
  quality?: Quality
  /** The URL has a `dpr_` for the whole picture. */
  hasDensity: boolean
  /** The URL has `fc` somewhere. */
  countsFaces: boolean
  /** Undefined for the built-in blank. */
  asset(ref: SourceRef): Asset | undefined
  open(asset: Asset, page?: number): Promise<Image>
  /** Paints what is planned so far, for the few ops whose geometry depends on pixels. Read only. */
  look(picture: Picture): Promise<Raster>
  /** The same for each frame that will be served, one below the other. */
  lookAtFrames(picture: Picture): Promise<Raster>
}

/** What a new sheet is to go on, and so takes its density from. Any sheet will do. */
export interface Surface {
  context: PlanContext
  density: number
}
