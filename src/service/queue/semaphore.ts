import { busy, missedDeadline } from '../../errors.ts'
import type { Limits } from '../../limits.ts'
import { Lease } from '../../remote/lease.ts'
import type { Runtime } from '../runtime.ts'
import { TaskTimes } from './task-times.ts'

/** A task's place, first in the queue and then in a slot. */
interface Ticket {
  kind: string
  deadline: number
  lease: Lease
  /** The lowest goes first. It counts the expected time of the task and of those of its kind before it. */
  turn: number
  wake?(): void
}

/** How often a waiter looks for a lapsed slot, whose holder will never wake it. */
const POLL_MS = 250
/** A task that is merely slow has ended by this long after its deadline. */
const OVERDUE_MS = 10_000
/** One lost slot is an accident. So many in a row mean that no task can end. */
const LOSSES_WHEN_STUCK = 3
/** Losses are forgotten, or a service that gets no traffic while it is unhealthy could never recover. */
const LOSS_MEMORY_MS = 60_000
/** A task must have this many times the time that it is expected to need, since that is only an average. */
const MARGIN = 2
/** Slower tasks gain nothing by going ahead, and would keep cheap ones waiting twice as long. */
const QUICK_MS = 50

const tooLate = (requestMs: number): Error =>
  busy(`this request would not end within the limit requestMs (${requestMs})`)

/**
 * Lets so many tasks run at once. Others wait if they can expect to end in time, and are refused at once if not.
 * Each kind of task gets an equal share of the time (fair queueing), so cheap ones pass a backlog of dear ones.
 */
export class Semaphore {
  readonly #concurrency: number
  readonly #reclaims: boolean
  readonly #limits: Limits
  readonly #mayGoAhead: (kind: string) => boolean
  readonly #times = new TaskTimes()
  /** In the order of their turns. */
  #waiting: Ticket[] = []
  /** The turn of the waiter that last got a slot. */
  #turn = 0
  readonly #running = new Set<Ticket>()
  /** When the latest slots were taken back, since a task last ended. */
  #losses: number[] = []

  /**
   * For as long as all tasks are quick, and of kinds that `mayGoAhead`, each slot but one takes a second. That one
   * leaves its core free between tasks, so that cache hits need not wait for the scheduler.
   */
  constructor(
    { concurrency, dropsWork = false }: Pick<Runtime, 'concurrency' | 'dropsWork'>,
    limits: Limits,
    mayGoAhead: (kind: string) => boolean = () => false,
  ) {
    this.#mayGoAhead = mayGoAhead
    this.#concurrency = concurrency
    // Elsewhere an overdue task is still running, and a second in its slot would double the memory in use.
    this.#reclaims = dropsWork
    this.#limits = limits
  }

  get waiting(): number {
    this.#advance()
    const now = Date.now()
    this.#waiting = this.#waiting.filter(({ deadline }) => now < deadline)
    return this.#waiting.length
  }

  get running(): number {
    this.#advance()
    return this.#running.size
  }

  /** Why no task can be expected to run, if that is so. A full queue that moves is not stuck. */
  whyStuck(): string | undefined {
    this.#advance()
    const now = Date.now()
    const overdue = [...this.#running].filter(({ deadline }) => now - deadline >= OVERDUE_MS)
    if (overdue.length >= this.#concurrency)
      return `every slot is held by a render that is over ${OVERDUE_MS / 1000} s past its deadline`
    if (this.#losses.length === LOSSES_WHEN_STUCK && now - Math.max(...this.#losses) < LOSS_MEMORY_MS)
      return `the last ${LOSSES_WHEN_STUCK} renders never ended`
    return undefined
  }

  async run<T>(task: (isAhead: boolean) => Promise<T>, deadline: number, kind = ''): Promise<T> {
    const ticket: Ticket = { kind, deadline, lease: new Lease(deadline), turn: 0 }
    this.#advance()
    if (this.#waiting.length === 0 && this.#hasRoomFor(ticket)) this.#running.add(ticket)
    else await this.#wait(ticket)
    const startedAt = Date.now()
    try {
      if (startedAt >= deadline) throw missedDeadline(this.#limits.requestMs)
      return await task(this.#running.size > this.#concurrency)
    } finally {
      this.#times.record(kind, Math.min(Date.now() - startedAt, this.#limits.requestMs))
      if (this.#running.delete(ticket)) this.#advance()
      this.#losses = []
    }
  }

  #hasRoomFor(ticket: Ticket): boolean {
    const { size } = this.#running
    if (size < this.#concurrency) return true
    const isQuick = ({ kind }: Ticket): boolean => this.#mayGoAhead(kind) && this.#times.expectedMs(kind) < QUICK_MS
    return size < 2 * this.#concurrency - 1 && [ticket, ...this.#running].every(isQuick)
  }

  async #wait(ticket: Ticket): Promise<void> {
    const { requestMs } = this.#limits
    this.#enqueue(ticket)
    while (this.#waiting.includes(ticket) && Date.now() < ticket.deadline) {
      await this.#sleep(ticket)
      this.#advance()
    }
    if (this.#running.has(ticket)) return
    throw Date.now() < ticket.deadline ? tooLate(requestMs) : missedDeadline(requestMs)
  }

  #enqueue(ticket: Ticket): void {
    const { queue, requestMs } = this.#limits
    if (this.waiting >= queue) throw busy(`the limit queue (${queue}) is reached`)
    const lastOfKind = this.#waiting.findLast(({ kind }) => kind === ticket.kind)
    ticket.turn = (lastOfKind?.turn ?? this.#turn) + this.#times.expectedMs(ticket.kind)
    const ahead = this.#waiting.filter(({ turn }) => turn <= ticket.turn)
    const aheadMs = ahead.reduce((sum, { kind }) => sum + this.#times.expectedMs(kind), 0)
    if (!this.#endsInTime(ticket, aheadMs / this.#concurrency)) throw tooLate(requestMs)
    this.#waiting.splice(ahead.length, 0, ticket)
  }

  #endsInTime({ kind, deadline }: Ticket, waitMs: number): boolean {
    return Date.now() + MARGIN * (waitMs + this.#times.expectedMs(kind)) < deadline
  }

  /** Until the ticket gets a slot, or it is time to look again. */
  async #sleep(ticket: Ticket): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined
    await new Promise<void>((resolve) => {
      ticket.wake = resolve
      timer = setTimeout(resolve, Math.min(POLL_MS, ticket.deadline - Date.now()))
    })
    clearTimeout(timer)
  }

  /** Passes each free slot straight to the first waiter that can end in time, so that no newcomer slips in between. */
  #advance(): void {
    if (this.#reclaims) this.#reclaimLapsed()
    while (this.#waiting.length > 0 && this.#hasRoomFor(this.#waiting[0])) {
      const ticket = this.#waiting.shift() as Ticket
      this.#turn = ticket.turn
      if (this.#endsInTime(ticket, 0)) this.#running.add(ticket)
      ticket.wake?.()
    }
  }

  #reclaimLapsed(): void {
    for (const ticket of this.#running) {
      if (!ticket.lease.hasLapsed) continue
      this.#running.delete(ticket)
      this.#losses = [...this.#losses, Date.now()].slice(-LOSSES_WHEN_STUCK)
    }
  }
}
