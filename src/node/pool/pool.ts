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
  /** Jobs wait here if they came ahead and cannot follow another, or if several apps, each with a queue, share the pool. */
  readonly #waiting: { task: Task; giveTo(child: RenderProcess): void }[] = []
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
    const task = await taskFor(job)
    const files = [job.base, ...job.sources.values()].flatMap((asset) => asset?.fingerprint ?? [])
    try {
      const result = await new Promise<TaskResult>((resolve) => {
        const giveTo = (child: RenderProcess): void => {
          task.findings = this.#findings.of(files)
          resolve(child.render(task))
        }
        this.#waiting.push({ task, giveTo })
        this.#handOut()
      })
      if (result.findings) this.#findings.add(result.findings)
      return pictureOf(result)
    } finally {
      this.#handOut()
    }
  }

  #handOut(): void {
    while (this.#waiting.length > 0) {
      const child = this.#childFor(this.#waiting[0].task)
      if (!child) return
      this.#waiting.shift()?.giveTo(child)
    }
  }

  #childFor({ light }: Task): RenderProcess | undefined {
    const idle = this.#children.filter(({ isIdle }) => isIdle)
    const child = idle.find(({ hasRendered }) => hasRendered) ?? idle.at(0)
    return child ?? (light && this.#children.find(({ isNearlyIdle }) => isNearlyIdle))
  }

  /** Resident bytes of the living children. */
  memory(): number {
    return this.#children.reduce((sum, { memory }) => sum + memory, 0)
  }

  async close(): Promise<void> {
    await Promise.all(this.#children.map((child) => child.close()))
  }
}
