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
/** A render that takes less is quick, as a card's is. It is also the longest that a task waits behind another. */
const QUICK_MS = 25
/** Timers and `Date.now()` round differently. */
const CLOCK_SLACK_MS = 2
/** A longer timer would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1

const crashed = (): OverprintError =>
  new OverprintError('render_crashed', 'The process that rendered this picture died', { retryAfter: 1 })

/** If this process was held up, a reply that came in time is still unread when the timer fires. So I/O gets a turn. */
function endsWithin(ms: number, work: Promise<void>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => setImmediate(resolve, false), ms)
    work.then(() => {
      clearTimeout(timer)
      resolve(true)
    })
  })
}

/** One child process, which renders one task at a time, and is replaced if it dies or is overdue. */
export class RenderProcess {
  readonly #setup: EngineSetup
  readonly #isFirst: boolean
  readonly #onFreer: () => void
  #child: ChildHandle
  #hasStarted = false
  #isClosed = false
  #memory = 0
  /** How many it has been given and not ended, and the end of the last of them. */
  #tasks = 0
  #latest = Promise.resolve()
  #busySince = 0
  #wasQuick = false

  /** `onFreer` is called at the end of each task. */
  constructor(setup: EngineSetup, isFirst: boolean, onFreer: () => void) {
    this.#onFreer = onFreer
    this.#setup = setup
    this.#isFirst = isFirst
    this.#child = this.#spawn()
  }

  /** Whether it is known to have loaded its engine. */
  get hasStarted(): boolean {
    return this.#hasStarted && !this.#child.hasEnded
  }

  /** Resident bytes, as of its latest render. */
  get memory(): number {
    return this.hasStarted ? this.#memory : 0
  }

  get isIdle(): boolean {
    return this.#tasks === 0
  }

  /** Whether it has one task, which can be expected to end soon. */
  get isNearlyIdle(): boolean {
    return this.#tasks === 1 && this.hasStarted && this.#wasQuick && Date.now() - this.#busySince < QUICK_MS
  }

  /** For a process that is idle. */
  render(task: Task): Promise<TaskResult> {
    const result = this.#startAndRender(task)
    this.#occupy(result)
    return result
  }

  /**
   * For a process that is nearly idle, which then need not wait for this one between two renders. Undefined if the task
   * before it is slow after all, or ends the process: this one is then free to go elsewhere.
   */
  async renderNext(task: Task): Promise<TaskResult | undefined> {
    const [child, turn] = [this.#child, this.#latest]
    const reply = child.call<TaskResult | 'declined'>({ startBy: Date.now() + QUICK_MS, ...task })
    const outcome = turn.then(() => (child.hasEnded ? undefined : this.#resultOf(child, reply, task)))
    this.#occupy(outcome)
    // A child that has not answered the task before by now is sure to decline this one, so that need not be awaited.
    if (!(await endsWithin(QUICK_MS + CLOCK_SLACK_MS, turn))) return undefined
    const result = await outcome
    return result === 'declined' ? undefined : result
  }

  close(): Promise<void> {
    this.#isClosed = true
    return this.#child.kill()
  }

  #spawn(): ChildHandle {
    return new ChildHandle(this.#setup, this.#isFirst, () => {
      setTimeout(() => this.#replaceIfEnded(), REPLACE_MS).unref()
    })
  }

  #replaceIfEnded(): void {
    if (!this.#child.hasEnded || this.#isClosed) return
    this.#hasStarted = false
    this.#wasQuick = false
    this.#child = this.#spawn()
  }

  /** Holds the process until `work` ends. */
  #occupy(work: Promise<unknown>): void {
    this.#tasks++
    const release = (): void => {
      this.#tasks--
      this.#onFreer()
    }
    this.#latest = work.then(release, release)
  }

  async #startAndRender(task: Task): Promise<TaskResult> {
    this.#replaceIfEnded()
    const child = this.#child
    this.#hasStarted ||= await this.#watch(child, child.call<true>('start'), task.deadline + START_GRACE_MS)
    if (Date.now() >= task.deadline) throw missedDeadline(this.#setup.limits.requestMs)
    return this.#resultOf(child, child.call<TaskResult>(task), task)
  }

  /** To be called when the task's turn has come. */
  async #resultOf<T extends TaskResult | 'declined'>(
    child: ChildHandle,
    reply: Promise<T | undefined>,
    { deadline }: Task,
  ): Promise<T> {
    this.#busySince = Date.now()
    const result = await this.#watch(child, reply, Math.max(deadline, this.#busySince) + GRACE_MS)
    if (typeof result === 'string') return result
    this.#memory = result.memory
    this.#wasQuick = Date.now() - this.#busySince < QUICK_MS
    return result
  }

  async #watch<T>(child: ChildHandle, reply: Promise<T | undefined>, killAt: number): Promise<T> {
    let isOverdue = false
    const kill = (): void => {
      isOverdue = true
      child.kill()
    }
    const timer = setTimeout(kill, Math.min(Math.max(0, killAt - Date.now()), LONGEST_TIMER_MS))
    const answer = await reply.finally(() => clearTimeout(timer))
    if (answer === undefined) throw isOverdue ? missedDeadline(this.#setup.limits.requestMs) : crashed()
    return answer
  }
}
