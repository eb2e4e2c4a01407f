import { discard } from '../../bytes.ts'
import { stretched } from '../../faces/boxes.ts'
import { detectFaces, type Pass } from '../../faces/detector.ts'
import { factorFor, flatten } from '../../faces/input.ts'
import type { Candidate, Network } from '../../faces/network.ts'
import { scan } from '../../faces/scan.ts'
import { findSubject, SUBJECT_SIDE, type Subject } from '../../faces/subject.ts'
import { sweep, sweptPixels } from '../../faces/sweep.ts'
import { enforce, type Limits } from '../../limits.ts'
import type { Cost, Image } from '../../pixels/image.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import { areaOf, type Box, type Raster, rasterBytes, type Size, scaledSize } from '../../pixels/raster.ts'
import { resample } from '../../pixels/resampler.ts'
import { wholeView } from '../picture.ts'
import type { Finding, Findings, FindingsCache } from './findings.ts'
import { sampleOf, sampleSize, sweepSize } from './sample.ts'
import { type Side, turnedBack, withSideUp } from './turn.ts'

/** What a runtime supplies for finding faces. */
export interface Detection {
  /** Called only when a picture has to be searched. It needs a memory of its own, of up to 20 MB. */
  network(): Network
  /** Its codec does not resample with `Resampler`, and it has the memory to decode a picture whole instead. */
  decodesWhole: boolean
}

/** What an engine's renders share. */
interface Setup extends Detection {
  kernels: Kernels
  limits: Limits
  cache: FindingsCache
}

interface RenderScope {
  /** What other processes have found. New findings are added to it. */
  shared?: Findings
  budget: { spendGradually(size: Size, weight: number, subject: string): void }
  /** Called before so much memory is really taken. */
  admit(bytes: number): void
  checkpoint(): void
  /** The same, and lets the event loop turn. */
  pause(): Promise<void>
}

/** `likely` is the quick pass, and `sought` goes on to the fine one if that finds none. */
export type Search = 'likely' | 'sought'

/** The pixel work of each search in a small sample, and the memory that it holds. */
const COSTS = {
  quick: { work: 4_000_000, bytes: 12_000_000 },
  fine: { work: 10_000_000, bytes: 20_000_000 },
  subject: { work: 500_000, bytes: 0 },
}
/** The cost of a pixel that a sweep reads, against that of a copy. */
const SWEEP_WEIGHT = 12
/** The source is decoded once more, for the sample. */
const DECODE_WEIGHT = 0.5
/** From this shape on, a crop leaves out so much that even a small face is worth the fine pass. */
const PANORAMA = 2

/** The searches of one render. They count against its limits alike whether or not their results are cached. */
export class Survey {
  readonly #setup: Setup
  readonly #render: RenderScope
  readonly #done = new Map<string, Finding>()
  readonly #reported = new Map<string, Box[]>()
  readonly #swept = new Set<string>()
  /** The samples whose decoding has been counted. */
  readonly #charged = new Set<string>()
  #latest?: { key: string; sample: Raster }

  constructor(setup: Setup, render: RenderScope) {
    this.#render = render
    this.#setup = setup
  }

  /** Largest first, in the picture's own pixels. */
  async faces(image: Image, search: Search): Promise<Box[]> {
    const isPanorama = Math.max(image.width / image.height, image.height / image.width) >= PANORAMA
    const faces = await this.#pass(image, 'quick')
    const goesOn = faces.length === 0 && (search === 'sought' || isPanorama)
    return this.#report(image, goesOn ? await this.#pass(image, 'fine') : faces)
  }

  /** Doubtful and small faces too, of those that are upright with `side` of the picture at the top. */
  async facesToHide(image: Image, side: Side): Promise<Box[]> {
    const { kernels, decodesWhole } = this.#setup
    const size = sweepSize(image)
    const cost = {
      work: SWEEP_WEIGHT * sweptPixels(size),
      bytes: COSTS.fine.bytes + (side === 'top' ? 0 : rasterBytes(size)),
    }
    this.#swept.add(keyOf(image))
    const faces = await this.#find(image, `sweep ${side}`, size, cost, async () => {
      const picture = withSideUp(kernels, flatten(await sampleOf(image, size, kernels, decodesWhole)), side)
      const network = this.#setup.network()
      const found = await sweep(picture, (region, factor) => {
        this.#render.checkpoint()
        return scan(network, kernels, picture, region, factor)
      })
      discard(picture.data)
      return found.map((face) => inImage({ ...face, ...turnedBack(face, side, size) }, size, image))
    })
    return this.#report(image, faces)
  }

  /** Whether this render has looked for faces to hide in a picture, whatever it found. */
  hidesFacesIn(image: Image): boolean {
    return this.#swept.has(keyOf(image))
  }

  /** The most faces that this render has found in a picture. Undefined if it has not looked. */
  found(image: Image): Box[] | undefined {
    return this.#reported.get(keyOf(image))
  }

  get hasLookedForFaces(): boolean {
    return this.#reported.size > 0
  }

  async subject(image: Image): Promise<Subject | undefined> {
    const found = await this.#find(image, 'subject', sampleSize(image), COSTS.subject, async () => {
      const sample = await this.#sample(image)
      const view = wholeView(scaledSize(sample, factorFor(sample, SUBJECT_SIDE)))
      return findSubject(resample(this.#setup.kernels, sample, view)) ?? null
    })
    return found ?? undefined
  }

  #report(image: Image, faces: Box[]): Box[] {
    const key = keyOf(image)
    const sorted = faces.toSorted((a, b) => areaOf(b) - areaOf(a))
    if (sorted.length >= (this.#reported.get(key)?.length ?? 0)) this.#reported.set(key, sorted)
    return sorted
  }

  #pass(image: Image, pass: Pass): Promise<Candidate[]> {
    const { network, kernels } = this.#setup
    return this.#find(image, pass, sampleSize(image), COSTS[pass], async () => {
      const sample = await this.#sample(image)
      const found = await detectFaces(sample, pass, network(), kernels, this.#render.pause)
      return found.map((face) => inImage(face, sample, image))
    })
  }

  /** Counts a search in a sample of this size against the limits, and gives the memory that it needs. */
  #charge(image: Image, size: Size, cost: Cost): number {
    const subject = `a picture of ${image.width}x${image.height}`
    const decoding = image.vector?.cost(wholeView(size)) ?? {
      bytes: image.decodeBytes,
      work: DECODE_WEIGHT * areaOf(image),
    }
    const sampleKey = `${areaOf(size)} ${keyOf(image)}`
    const work = cost.work + (this.#charged.has(sampleKey) ? 0 : decoding.work)
    this.#charged.add(sampleKey)
    this.#render.budget.spendGradually({ width: work, height: 1 }, 1, `The pixel work of searching ${subject}`)
    const bytes = image.fileBytes + rasterBytes(size) + Math.max(decoding.bytes, cost.bytes)
    enforce(this.#setup.limits, 'renderBytes', bytes, `The memory to search ${subject}`)
    return bytes
  }

  async #find<T extends Finding>(
    image: Image,
    sought: string,
    size: Size,
    cost: Cost,
    search: () => Promise<T>,
  ): Promise<T> {
    const { cache } = this.#setup
    const { shared, admit } = this.#render
    const { fingerprint } = image
    const key = `${sought} ${keyOf(image)}`
    if (this.#done.has(key)) return this.#done.get(key) as T

    const bytes = this.#charge(image, size, cost)
    let found = shared?.get(fingerprint)?.[key]
    if (found === undefined) found = cache.of([fingerprint]).get(fingerprint)?.[key]
    if (found === undefined) {
      admit(bytes)
      found = await search()
      cache.add(new Map([[fingerprint, { [key]: found }]]))
      shared?.set(fingerprint, { ...shared.get(fingerprint), [key]: found })
    }
    this.#done.set(key, found)
    return found as T
  }

  async #sample(image: Image): Promise<Raster> {
    const { kernels, decodesWhole } = this.#setup
    const key = keyOf(image)
    if (this.#latest?.key !== key)
      this.#latest = { key, sample: await sampleOf(image, sampleSize(image), kernels, decodesWhole) }
    return this.#latest.sample
  }
}

function inImage({ score, ...box }: Candidate, sample: Size, image: Size): Candidate {
  return { ...stretched(box, image.width / sample.width, image.height / sample.height), score }
}

/** All that the pixels depend on, as in `pictureKey`. */
function keyOf(image: Image): string {
  return JSON.stringify(image)
}
