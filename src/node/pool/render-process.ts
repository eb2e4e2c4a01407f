import { missedDeadline, OverprintError } from '../../errors.ts'
import type { EngineSetup } from '../native/native-engine.ts'
import { ChildHandle } from './child-handle.ts'
import type { Task, TaskResult } from './messages.ts'

/** A render gives up by itself between steps; it is killed only if it has not done so by now. */
const GRACE_MS = 250
/** A process that is still starting is spared for longer, since its replacement would start no faster. */
const START_GRACE_MS = 60_000
/** Unless a render needs it sooner. A child that cannot start at all must not be tried without pause. */
const REPLACE_MS = 1000
/** A render that runs away takes some 10 MB in this time. */
const WATCH_MS = 10
/** A longer timer would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1

const crashed = (): OverprintError =>
  new OverprintError('render_crashed', 'The process that rendered this picture died', { retryAfter: 1 })

function outOfMemory(bytes: number): OverprintError {
  const share = `${Math.round(bytes / 2 ** 20)} MB for a render process`
  return new OverprintError('limit_exceeded', `The memory to render this URL is over the limit memory (${share})`, {
    parameter: 'memory',
  })
}

/** One child process, which renders one task at a time, and is replaced if it dies, is overdue or grows too large. */
export class RenderProcess {
  readonly #setup: EngineSetup
  #child: ChildHandle | undefined
  #isClosed = false
  #memory = 0
  /** In their order, until each has ended. */
  readonly #tasks: Task[] = []
  #lastEnded: Promise<unknown> = Promise.resolve()

  constructor(setup: EngineSetup) {
    this.#setup = setup
  }

  /** Resident bytes, as of a late render. 0 if it has had none. */
  get memory(): number {
    return this.#memory
  }

  get hasRendered(): boolean {
    return this.#memory > 0
  }

  get isIdle(): boolean {
    return this.#tasks.length === 0
  }

  /** Its only task is a light one, so that the next would not wait long. */
  get isNearlyIdle(): boolean {
    return this.#tasks.length === 1 && this.#tasks[0].light !== undefined && this.hasRendered
  }

  /** Starts the process, unless one is running. */
  start(): ChildHandle | undefined {
    if (this.#isClosed || this.#child?.hasEnded === false) return this.#child
    this.#child = new ChildHandle(this.#setup, () => {
      this.#memory = 0
      setTimeout(() => this.start(), REPLACE_MS).unref()
    })
    return this.#child
  }

  /** Even a second task is sent at once. Otherwise a child would spend a tenth of its time waiting for this process. */
  render(task: Task): Promise<TaskResult> {
    // A failure shows again at the task's turn.
    if (this.hasRendered) this.#child?.render(task).catch(() => {})
    this.#tasks.push(task)
    const result = this.#lastEnded.then(() => this.#run(task)).finally(() => this.#tasks.shift())
    this.#lastEnded = result.catch(() => {})
    return result
  }

  async #run(task: Task): Promise<TaskResult> {
    const child = this.start()
    if (!child) throw crashed()
    const isUsed = this.hasRendered
    if (!isUsed) await this.#watch(child, child.ready, task.deadline + START_GRACE_MS)
    if (Date.now() >= task.deadline) throw missedDeadline(this.#setup.limits.requestMs)
    try {
      const result = await this.#watch(child, child.render(task), task.deadline + GRACE_MS)
      this.#memory = result.memory
      return result
    } catch (error) {
      // Earlier renders may have left much of that memory behind, so only a new process can tell.
      if (isUsed && error instanceof OverprintError && error.details.parameter === 'memory') return this.#run(task)
      throw error
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true
    await this.#child?.kill()
  }

  /** Waits for the child's reply, and kills the child if it is overdue or grows too large. */
  async #watch<T>(child: ChildHandle, pending: Promise<T | undefined>, killAt: number): Promise<T> {
    const { limits, processBytes } = this.#setup
    let cause: OverprintError | undefined
    const kill = (error: OverprintError): void => {
      cause ??= error
      child.kill()
    }
    const delay = Math.min(Math.max(0, killAt - Date.now()), LONGEST_TIMER_MS)
    const timer = setTimeout(() => kill(missedDeadline(limits.requestMs)), delay)
    // A plan is an estimate, and the kernel would answer a wrong one by killing the whole container.
    const watch =
      processBytes && setInterval(() => child.heldBytes > processBytes && kill(outOfMemory(processBytes)), WATCH_MS)
    const reply = await pending
    clearTimeout(timer)
    clearInterval(watch)
    if (reply === undefined) throw cause ?? crashed()
    return reply
  }
}
