import { OverprintError } from '../../errors.ts'
import type { Limits } from '../../limits.ts'
import { Lease } from '../../remote/lease.ts'
import { SingleFlight } from '../../remote/single-flight.ts'
import type { Job, Render, Rendered } from '../../render/job.ts'
import { LIGHT, orIfTooHeavy } from '../../render/light.ts'
import type { Runtime } from '../runtime.ts'
import { JobKinds } from './job-kinds.ts'
import { Semaphore } from './semaphore.ts'

const SOURCE_FAULTS = ['bad_source', 'bad_font', 'unsupported']
/** A render process has no event loop to keep turning. */
const light = { ...LIGHT, stepWork: Infinity }

/** Runs a few renders at a time, and one for all the requests that want the same picture. */
export class RenderQueue {
  readonly #render: Render
  readonly #kinds = new JobKinds()
  readonly #slots: Semaphore
  readonly #onRendered: (key: string, picture: Rendered, job: Job) => void
  readonly #underWay = new SingleFlight<Rendered>()

  constructor(runtime: Runtime, limits: Limits, onRendered: (key: string, picture: Rendered, job: Job) => void) {
    this.#render = runtime.render
    this.#slots = new Semaphore(runtime, limits, (kind) => runtime.sendsAhead === true && this.#kinds.isLight(kind))
    this.#onRendered = onRendered
  }

  get waiting(): number {
    return this.#slots.waiting
  }

  get running(): number {
    return this.#slots.running
  }

  whyStuck(): string | undefined {
    return this.#slots.whyStuck()
  }

  join(key: string): Promise<Rendered> | undefined {
    return this.#underWay.join(key)
  }

  /** The render goes on if those who asked for it leave. */
  start(key: string, job: Job): Promise<Rendered> {
    return this.#underWay.start(key, this.#run(key, job), new Lease(job.deadline))
  }

  /** Another job may be sent behind this one, so it must prove light, or else wait for a process of its own. */
  #renderAhead(job: Job): Promise<Rendered> {
    return orIfTooHeavy(this.#render({ light, ...job }), () => this.#render(job))
  }

  async #run(key: string, job: Job): Promise<Rendered> {
    const assets = [job.base, ...job.sources.values()]
    try {
      await Promise.all(assets.map((asset) => asset?.preload?.()))
      const kind = this.#kinds.kindOf(job)
      const render = (isAhead: boolean): Promise<Rendered> => (isAhead ? this.#renderAhead(job) : this.#render(job))
      const picture = await this.#slots.run(render, job.deadline, kind)
      this.#kinds.note(kind, picture.planned)
      this.#onRendered(key, picture, job)
      return picture
    } catch (error) {
      if (error instanceof OverprintError && SOURCE_FAULTS.includes(error.code)) {
        const { source } = error.details
        for (const asset of assets) if (!source || asset?.fingerprint === source) asset?.forget?.()
      }
      throw error
    }
  }
}
