// The processes are forked here because Tinypool passes each message through a port as well. That copies it twice
// more, and leaves a process idle until the last response is written.
import { OverprintError } from '../../errors.ts'
import type { Asset } from '../../pixels/platform.ts'
import type { Job, Rendered } from '../../render/job.ts'
import { FindingsCache } from '../../render/survey/findings.ts'
import type { EngineSetup } from '../native/native-engine.ts'
import { mapAssets, type SentAsset, type Task, type TaskResult } from './messages.ts'
import { RenderProcess } from './render-process.ts'

async function taskFor(job: Job): Promise<Task> {
  const sent = new Map<Asset, SentAsset>()
  for (const asset of [job.base, ...job.sources.values()]) {
    if (!asset) continue
    const { name, fingerprint, size, path } = asset
    sent.set(asset, { name, fingerprint, size, ...(path ? { path } : { bytes: await asset.read() }) })
  }
  return mapAssets(job, (asset) => sent.get(asset) as SentAsset)
}

function pictureOf(result: TaskResult): Rendered {
  if ('refusal' in result) throw new OverprintError(result.refusal.code, result.refusal.message, result.refusal.details)
  if ('bug' in result) throw new Error(result.bug)
  const { picture } = result
  // The bytes arrive as a view of the whole message, which the response cache should not keep.
  return picture.bytes.buffer.byteLength > picture.bytes.length * 1.1
    ? { ...picture, bytes: new Uint8Array(picture.bytes) }
    : picture
}

/** Renders in child processes, so that a crash in native code, or an endless render, costs one request. */
export class RenderPool {
  readonly #children: RenderProcess[]
  readonly #busy = new Set<RenderProcess>()
  /** Jobs wait here when several apps share the pool, as each app's queue counts only its own. */
  readonly #waiting: ((child: RenderProcess) => void)[] = []
  /** Goes to whichever process is next given the same file, so that only one searches it. */
  readonly #findings = new FindingsCache()

  constructor(size: number, setup: EngineSetup) {
    this.#children = Array.from({ length: size }, () => new RenderProcess(setup))
    // The others wait, so that the first card does not wait for all of them to share the cores.
    this.#children[0].start()?.ready.then(() => {
      for (const child of this.#children) child.start()
    })
  }

  async render(job: Job): Promise<Rendered> {
    const child = await this.#acquire()
    try {
      const files = [job.base, ...job.sources.values()].flatMap((asset) => asset?.fingerprint ?? [])
      const result = await child.render(await taskFor({ ...job, findings: this.#findings.of(files) }))
      if (result.findings) this.#findings.add(result.findings)
      return pictureOf(result)
    } finally {
      this.#release(child)
    }
  }

  async #acquire(): Promise<RenderProcess> {
    const idle = this.#children.filter((child) => !this.#busy.has(child))
    const child = idle.find(({ memory }) => memory > 0) ?? idle.at(0)
    if (!child) return new Promise((resolve) => this.#waiting.push(resolve))
    this.#busy.add(child)
    return child
  }

  #release(child: RenderProcess): void {
    const next = this.#waiting.shift()
    if (next) next(child)
    else this.#busy.delete(child)
  }

  /** Resident bytes of the living children. */
  memory(): number {
    return this.#children.reduce((sum, { memory }) => sum + memory, 0)
  }

  async close(): Promise<void> {
    await Promise.all(this.#children.map((child) => child.close()))
  }
}
