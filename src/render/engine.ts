import { missedDeadline, type Warn, type WarningCause } from '../errors.ts'
import { type Fill, type Format, type Output, sourceKey } from '../ops/ops.ts'
import type { Image } from '../pixels/image.ts'
import type { Asset } from '../pixels/platform.ts'
import { vividColor } from './analysis.ts'
import {
  type Animation,
  animatedFormat,
  animationBytes,
  paintAnimation,
  planAnimation,
  warnOfMovingLayers,
  writableOutput,
} from './animation.ts'
import { chooseFormat, type Delivery, showsBackground, suitsAvif } from './encode/choose.ts'
import { digestOf } from './encode/digest.ts'
import type { Encoded } from './encode/encoder.ts'
import { hasFineColor } from './encode/fine-color.ts'
import { encodeBytes, fontBytes, paintBytes, svgWork } from './footprint.ts'
import type { Job, Render, Rendered } from './job.ts'
import { RenderMemory } from './memory.ts'
import { fillBeneath } from './paint/fill.ts'
import { type Picture, varies } from './picture.ts'
import { Budget, type PlanContext } from './plan/context.ts'
import { reportFaces } from './plan/focus/faces.ts'
import { plan } from './plan/plan.ts'
import { readsFaceCount } from './plan/settle.ts'
import { BLANK_SIZE } from './plan/sources.ts'
import { svgFonts } from './sources/svg-fonts.ts'
import { Survey } from './survey/survey.ts'
import { type Platform, Workshop } from './workshop.ts'

/** The cost of encoding a pixel, against that of copying it. */
const ENCODE_WEIGHT: Record<Format, number> = { jpeg: 1, png: 3, webp: 8, gif: 30, avif: 60 }
const MAX_WARNINGS = 20
/** Layers' files are kept from their header to their decode up to this many bytes in all. The rest are read again. */
const KEPT_LAYER_BYTES = 1_000_000

/** A job that is planned, and known to be within the limits. */
interface Planned {
  picture: Picture
  delivery: Delivery
  likelyFormat: Format
  animation: Animation | undefined
}

/** One job, from its ops to its bytes. */
class Rendering {
  readonly #job: Job
  readonly #workshop: Workshop
  readonly #memory: RenderMemory
  readonly #context: PlanContext
  readonly #warnings = new Map<string, WarningCause | undefined>()
  #layerBytes = 0
  /** The base, for as long as it may come out as an animation. */
  #moving: { image: Image; format: Animation['format'] } | undefined
  #paintedAt: number | undefined

  constructor(job: Job, workshop: Workshop) {
    this.#job = job
    this.#workshop = workshop
    this.#memory = new RenderMemory(workshop.platform.limits, workshop.emptyCaches, job.light)
    this.#context = this.#planContext()
    workshop.platform.shaperHeap?.countWith(this.#memory.hold)
  }

  readonly #warn: Warn = (message, cause) => {
    if (this.#warnings.size < MAX_WARNINGS) this.#warnings.set(message, cause)
  }

  readonly #checkpoint = (): void => {
    const { limits, kernels, collect } = this.#workshop.platform
    if (Date.now() > this.#job.deadline) throw missedDeadline(limits.requestMs)
    if (this.#memory.isLarge) {
      this.#workshop.emptyCaches()
      // Only here, between steps: `admit` may be called while an encoder has state in the kernels.
      kernels.shrink()
    }
    collect?.(this.#memory.isLarge)
  }

  readonly #pause = async (): Promise<void> => {
    this.#checkpoint()
    await this.#workshop.platform.pause?.()
  }

  #open(asset: Asset, keepsBytes: boolean, page: number | undefined): Promise<Image> {
    const { fontsVersion, output } = this.#job
    const { hold, borrow } = this.#memory
    const fonts = svgFonts(fontsVersion, () => this.#workshop.fontsAt(fontsVersion), this.#workshop.platform.digest)
    const options = { upright: !output.ignoreOrientation, keepsBytes, page }
    return this.#workshop.images.open(asset, options, { warn: this.#warn, hold, borrow, fonts })
  }

  #planContext(): PlanContext {
    const [job, workshop, checkpoint, pause] = [this.#job, this.#workshop, this.#checkpoint, this.#pause]
    const { admit } = this.#memory
    const budget = new Budget(workshop.platform.limits, job.light)
    return {
      budget,
      survey: new Survey(workshop.detecting, { shared: job.findings, budget, admit, checkpoint, pause }),
      warn: this.#warn,
      // Looked up at each use, so that a render holds on to no library that `emptyCaches` has dropped.
      get fonts() {
        return workshop.fontsAt(job.fontsVersion).library
      },
      variables: new Map(),
      hasDensity: job.output.dpr !== undefined,
      countsFaces: readsFaceCount(job.ops),
      asset: (ref) => job.sources.get(sourceKey(ref)),
      open: (asset, page) => {
        this.#layerBytes += asset.size
        return this.#open(asset, this.#layerBytes < KEPT_LAYER_BYTES, page)
      },
      look: (picture) => this.#look(picture, undefined),
      lookAtFrames: (picture) => this.#look(picture, this.#animationOf(picture)),
    }
  }

  #admit(picture: Picture, animation: Animation | undefined, keepsBackdrop: boolean): void {
    const frames = animation ? animationBytes(picture, animation) : 0
    this.#memory.admit(fontBytes(picture) + paintBytes(picture, keepsBackdrop) + frames)
  }

  async #look(picture: Picture, animation: Animation | undefined): ReturnType<PlanContext['look']> {
    const { painter } = this.#workshop
    this.#admit(picture, animation, false)
    if (!animation) return painter.look(picture, this.#pause)
    return (await paintAnimation(picture, animation, painter, this.#pause)).raster
  }

  /** Once the base has been measured as a still, it stays one. */
  #animationOf(picture: Picture): Animation | undefined {
    const moving = this.#moving
    if (!moving || picture.origin.kind !== 'image' || picture.origin.image !== moving.image) return undefined
    const animation = planAnimation(picture, moving.format, this.#context, this.#workshop.platform.limits)
    if (!animation) this.#moving = undefined
    return animation
  }

  /** Chooses the likely format, and counts what painting and encoding will take. */
  #prepare(picture: Picture, output: Output, image: Image | undefined): Planned {
    const { acceptsWebp, acceptsAvif } = this.#job
    const { codec } = this.#workshop.platform
    const { budget } = this.#context
    const moving = animatedFormat(image, this.#job.output, acceptsWebp)
    const avifWork = picture.width * picture.height * ENCODE_WEIGHT.avif
    const delivery = {
      output,
      quality: this.#context.quality ?? output.quality,
      sourceFormat: image?.format,
      hasText: varies(picture),
      hasFineColor: hasFineColor(picture),
      acceptsWebp,
      acceptsAvif: acceptsAvif && !moving && suitsAvif(picture) && budget.affords(1, avifWork),
    }
    const likelyFormat = (codec.decodeFrames && moving) || chooseFormat(delivery, false)
    codec.checkOutput?.(likelyFormat)
    const encoder = output.png === 'png8' && codec.isFullFeatured ? 'gif' : likelyFormat
    budget.spendGradually(picture, ENCODE_WEIGHT[encoder])
    budget.spendGradually({ width: svgWork(picture), height: 1 }, 1)
    const animation = this.#animationOf(picture)
    // A Worker's encoders count for themselves.
    if (codec.isFullFeatured) this.#memory.admit(encodeBytes(picture, encoder))
    this.#admit(picture, animation, true)
    return { picture, delivery, likelyFormat, animation }
  }

  #notePainted(): void {
    this.#paintedAt = performance.now()
    this.#checkpoint()
  }

  async #paintAndEncode({ picture, delivery, likelyFormat, animation }: Planned, background?: Fill): Promise<Encoded> {
    const { painter, encoder, platform } = this.#workshop
    if (animation) {
      const frames = await paintAnimation(picture, animation, painter, this.#pause)
      this.#notePainted()
      return encoder.encodeAnimation(frames, animation.format, delivery)
    }
    const transcoded = await encoder.transcode(picture, delivery)
    if (transcoded) return transcoded
    const painted = await painter.paint(picture, this.#pause)
    if (background && !painted.card && showsBackground(delivery.output, likelyFormat, picture))
      fillBeneath(platform.kernels, painted.raster, background)
    this.#notePainted()
    const fonts = fontBytes(picture)
    const admit = (held: number): void => this.#memory.admit(fonts + held)
    const encoded = await encoder.encode(painted, delivery, this.#warn, admit)
    if (!this.#memory.isLarge) painted.release()
    return encoded
  }

  async run(): Promise<Rendered> {
    const job = this.#job
    const { codec } = this.#workshop.platform
    const startedAt = performance.now()
    this.#checkpoint()
    const image = job.base && (await this.#open(job.base, true, job.output.page))
    const output = writableOutput(job.output, image, codec, this.#warn)
    const moving = animatedFormat(image, job.output, job.acceptsWebp)
    this.#moving = image && moving && { image, format: moving }

    const { picture, layers, background } = await plan(image, job.ops, output.dpr ?? 1, this.#context)
    const faces = await reportFaces(picture, image, this.#context.survey, output.reportsFaces)
    const color = job.findsColor ? vividColor(await this.#look(picture, undefined)) : undefined
    const planned = this.#prepare(picture, output, image)
    const plannedAt = performance.now()
    await this.#pause()

    const encoded = job.isDryRun
      ? { bytes: new Uint8Array(), format: planned.likelyFormat }
      : await this.#paintAndEncode(planned, background)
    warnOfMovingLayers(picture, encoded.format, this.#warn)
    const { bytes, format } = output.inSvg
      ? (await import('./encode/svg-wrapper.ts')).wrapInSvg(encoded, picture, this.#memory.admit)
      : encoded

    const { width, height } = image ?? BLANK_SIZE
    const paintedAt = this.#paintedAt ?? plannedAt
    return {
      bytes,
      format,
      digest: digestOf(bytes, format, codec.crc32),
      width: picture.width,
      height: picture.height,
      input: { width, height, bytes: job.base?.size ?? 0, faces: faces.input },
      faces: faces.output,
      color,
      layers,
      warnings: [...this.#warnings.keys()],
      warningCauses: Object.fromEntries(this.#warnings),
      planned: { work: this.#context.budget.spent, bytes: this.#memory.peak },
      timings: { plan: plannedAt - startedAt, paint: paintedAt - plannedAt, encode: performance.now() - paintedAt },
    }
  }
}

/** From a job to bytes: plan, paint, encode. The same code runs on every runtime. */
export function createEngine(platform: Platform): Render {
  const workshop = new Workshop(platform)
  return (job) => new Rendering(job, workshop).run().finally(workshop.tidy)
}
