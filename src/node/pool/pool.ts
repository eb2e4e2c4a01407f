import { OverprintError } from '../../errors.ts'
import { FindingsCache } from '../../render/detect/findings.ts'
import type { Job, Rendered } from '../../render/job.ts'
import type { Asset } from '../../render/platform.ts'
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

const filesOf = ({ base, sources }: Task): SentAsset[] =>
  [base, ...sources.values()].filter((file) => file !== undefined)

/** A task that waits for a process. */
interface Waiter {
  task: Task
  /** It may go behind another task. If so, a process holds its files meanwhile, and they may have to be sent again. */
  mayFollow: boolean
  resolve(result: TaskResult): void
  reject(error: unknown): void
}

const MOST_FOLLOWING_BYTES = 1_000_000

/** Renders in child processes, so that a crash in native code, or an endless render, costs one request. */
export class RenderPool {
  readonly #start: () => RenderProcess[]
  #children: RenderProcess[]
  readonly #waiting: Waiter[] = []
  /** Goes to whichever process is next given the same file, so that only one searches it. */
  readonly #findings = new FindingsCache()

  /** With `startsOnDemand`, the processes start at the first render. */
  constructor(size: number, setup: EngineSetup, { startsOnDemand = false } = {}) {
    this.#start = () =>
      Array.from({ length: size }, (_, index) => new RenderProcess(setup, index === 0, () => this.#handOut()))
    this.#children = startsOnDemand ? [] : this.#start()
  }

  async render(job: Job): Promise<Rendered> {
    if (this.#children.length === 0) this.#children = this.#start()
    const task = await taskFor(job)
    const sentBytes = filesOf(task).reduce((sum, file) => sum + ('bytes' in file ? file.bytes.length : 0), 0)
    const mayFollow = sentBytes <= MOST_FOLLOWING_BYTES
    const result = await new Promise<TaskResult>((resolve, reject) => {
      this.#waiting.push({ task, mayFollow, resolve, reject })
      this.#handOut()
    })
    if (result.findings) this.#findings.add(result.findings)
    return pictureOf(result)
  }

  /** It was held up behind another task, so it is first in line for a process of its own. */
  #takeBack(waiter: Waiter): void {
    this.#waiting.unshift({ ...waiter, mayFollow: false })
    this.#handOut()
  }

  #handOut(): void {
    while (this.#waiting.length > 0) {
      const [waiter] = this.#waiting
      const { task, mayFollow, resolve, reject } = waiter
      const child = this.#childFor(mayFollow)
      if (!child) return
      this.#waiting.shift()
      task.findings = this.#findings.of(filesOf(task).map(({ fingerprint }) => fingerprint))
      if (child.isIdle) child.render(task).then(resolve, reject)
      else child.renderNext(task).then((result) => (result ? resolve(result) : this.#takeBack(waiter)), reject)
    }
  }

  #childFor(mayFollow: boolean): RenderProcess | undefined {
    const idle = this.#children.filter(({ isIdle }) => isIdle)
    const free = idle.find(({ hasStarted }) => hasStarted) ?? idle.at(0)
    return free ?? (mayFollow ? this.#children.find(({ isNearlyIdle }) => isNearlyIdle) : undefined)
  }

  /** Resident bytes of the living children, as of each one's latest render. */
  memory(): number {
    return this.#children.reduce((sum, { memory }) => sum + memory, 0)
  }

  async close(): Promise<void> {
    await Promise.all(this.#children.map((child) => child.close()))
  }
}
