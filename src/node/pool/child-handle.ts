import { type ChildProcess, fork } from 'node:child_process'
import type { Socket } from 'node:net'
import type { EngineSetup } from '../native/native-engine.ts'
import { RENDER_CHILD } from '../paths.ts'
import type { Call } from './messages.ts'

function forkChild(setup: EngineSetup, isFirst: boolean): ChildProcess {
  const { OVERPRINT_SECRET: _, ...inherited } = process.env
  return fork(RENDER_CHILD, {
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    // Left alone, V8's young generation grows to over 100 MB in each child, and renders are no faster for it.
    // Its old one grows to four times what is live, and keeps the pictures that it has not collected yet.
    execArgv: ['--max-semi-space-size=4', '--heap-growing-percent=60'],
    env: {
      // Fewer malloc arenas, and pictures mapped apart from them, keep memory from fragmenting.
      MALLOC_ARENA_MAX: '2',
      MALLOC_MMAP_THRESHOLD_: '1048576',
      MALLOC_TRIM_THRESHOLD_: '8388608',
      ...inherited,
      DISABLE_SYSTEM_FONTS_LOAD: '1',
      OVERPRINT_ENGINE: JSON.stringify(setup),
      OVERPRINT_FIRST_CHILD: String(isFirst),
    },
  })
}

/**
 * One child process, from its start to its end. It does not keep this process alive. Pool libraries pass each message
 * through a port as well, which copies it twice more and leaves the child idle for a turn of the event loop.
 */
export class ChildHandle {
  /** It has died, or has been killed. */
  hasEnded = false
  readonly #process: ChildProcess
  readonly #gone: Promise<unknown>
  readonly #onEnd: () => void
  #answer: ((reply: unknown) => void) | undefined

  constructor(setup: EngineSetup, isFirst: boolean, onEnd: () => void) {
    const child = forkChild(setup, isFirst)
    this.#process = child
    this.#onEnd = onEnd
    this.#gone = new Promise((resolve) => child.on('exit', resolve).on('error', resolve)).then(() => this.#end())
    child.on('message', (reply) => this.#answer?.(reply))
    const stderr = child.stderr as Socket | null
    stderr?.on('data', (text) => process.stderr.write(text)).unref()
    child.channel?.unref()
    child.unref()
  }

  /** The child's reply, or undefined if it ends first. It takes one call at a time. */
  call<T>(message: Call): Promise<T | undefined> {
    return new Promise((resolve) => {
      this.#answer = resolve as (reply: unknown) => void
      if (this.hasEnded) resolve(undefined)
      // One that could not be started has no channel, and its error is on the way.
      else this.#process.send?.(message)
    })
  }

  async kill(): Promise<void> {
    this.#end()
    this.#process.ref()
    await this.#gone
  }

  #end(): void {
    if (this.hasEnded) return
    this.hasEnded = true
    if (this.#process.pid) this.#process.kill('SIGKILL')
    this.#answer?.(undefined)
    this.#onEnd()
  }
}
