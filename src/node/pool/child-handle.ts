import { type ChildProcess, fork } from 'node:child_process'
import type { Socket } from 'node:net'
import type { EngineSetup } from '../native/native-engine.ts'
import { RENDER_CHILD } from '../paths.ts'
import { heldBytes } from './held-bytes.ts'
import type { Reply, Task, TaskResult } from './messages.ts'

function forkChild(setup: EngineSetup): ChildProcess {
  const { OVERPRINT_SECRET: _, ...inherited } = process.env
  return fork(RENDER_CHILD, {
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    // Left alone, V8's young generation grows to over 100 MB in each child, and renders are no faster for it.
    execArgv: ['--max-semi-space-size=4'],
    env: {
      // Fewer malloc arenas, and pictures mapped apart from them, keep memory from fragmenting.
      MALLOC_ARENA_MAX: '2',
      MALLOC_MMAP_THRESHOLD_: '1048576',
      MALLOC_TRIM_THRESHOLD_: '8388608',
      ...inherited,
      OVERPRINT_ENGINE: JSON.stringify(setup),
    },
  })
}

/** One child process, from its start to its end. It does not keep this process alive. */
export class ChildHandle {
  /** It has died, has been killed, or could not be started. */
  hasEnded = false
  #process: ChildProcess | undefined
  #gone: Promise<unknown> | undefined
  /** For the replies to come, in their order. */
  readonly #answers: ((reply: unknown) => void)[] = []
  readonly #replies = new WeakMap<Task, Promise<TaskResult | undefined>>()
  /** True once it can render, or undefined if it ends first. */
  readonly ready = this.#nextReply<true>()
  readonly #onEnd: () => void

  constructor(setup: EngineSetup, onEnd: () => void) {
    this.#onEnd = onEnd
    try {
      this.#attach(forkChild(setup))
    } catch (error) {
      // Node throws some failures, such as a lack of memory, and emits the others.
      this.#fail(error as Error)
    }
  }

  get heldBytes(): number {
    return this.#process?.pid ? heldBytes(this.#process.pid) : 0
  }

  /** The child's reply, or undefined if it ends first. Once it is ready, it is sent each task, and only once. */
  async render(task: Task): Promise<TaskResult | undefined> {
    if (!this.#replies.has(task) && !this.hasEnded) {
      this.#process?.send(task)
      this.#replies.set(task, this.#nextReply())
    }
    return this.#replies.get(task)
  }

  async kill(): Promise<void> {
    this.#end()
    this.#process?.ref()
    await this.#gone
  }

  #attach(child: ChildProcess): void {
    this.#process = child
    this.#gone = new Promise((resolve) => child.on('exit', resolve).on('error', resolve))
    child.on('exit', () => this.#end())
    child.on('error', (error) => this.#fail(error))
    child.on('message', (message: Partial<Reply> | null) => {
      if (message?.overprint) this.#answers.shift()?.(message.overprint)
    })
    const stderr = child.stderr as Socket | null
    stderr?.on('data', (text) => process.stderr.write(text)).unref()
    // Bun's channel has no `unref`.
    child.channel?.unref?.()
    child.unref()
  }

  #nextReply<T>(): Promise<T | undefined> {
    return new Promise((resolve) => {
      this.#answers.push(resolve as (reply: unknown) => void)
    })
  }

  #fail({ message }: Error): void {
    if (!this.hasEnded) console.error(`overprint: warning: a render process failed: ${message}`)
    this.#end()
  }

  #end(): void {
    if (this.hasEnded) return
    this.hasEnded = true
    if (this.#process?.pid) this.#process.kill('SIGKILL')
    for (const answer of this.#answers.splice(0)) answer(undefined)
    this.#onEnd()
  }
}
