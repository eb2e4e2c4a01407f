import { readdirSync, readFileSync } from 'node:fs'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { processTree } from '../../scripts/processes.ts'
import { defaultLimits } from '../../src/limits.ts'
import { RenderPool } from '../../src/node/pool/pool.ts'
import { RenderProcess } from '../../src/node/pool/render-process.ts'

const SETUP = { limits: defaultLimits('node'), cacheBytes: 1e6 }
const HOUR = 3_600_000

const children = () =>
  processTree(process.pid)
    .slice(1)
    .map(({ pid }) => pid)
const signal = (name, pids = children()) => pids.map((pid) => process.kill(pid, name))
const turn = () => new Promise(setImmediate)
const outcome = (promise) =>
  promise.then(
    (result) => (result?.picture ?? result)?.width,
    (error) => error.code,
  )

/** The picture's width tells the jobs apart. */
const job = (width, time = 2 * HOUR) => ({
  ops: [{ kind: 'resize', mode: 'scale', width, height: 1 }],
  output: { format: 'jpeg' },
  sources: new Map(),
  fontsVersion: '',
  deadline: Date.now() + time,
})

/** Holds up the event loop until no thread of a process has had anything to do for a while. */
function blockUntilAsleep(pid) {
  const isAsleep = (thread) => /\) S /.test(readFileSync(`/proc/${pid}/task/${thread}/stat`, 'utf8'))
  for (let quiet = 0; quiet < 20; quiet = readdirSync(`/proc/${pid}/task`).every(isAsleep) ? quiet + 1 : 0)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2)
}

/** Every render then seems quick. With this clock `ahead` of the children's, none of them finds a task late. */
function stopClock(ahead) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'], now: Date.now() + ahead })
}

async function warmProcess(ahead = HOUR) {
  stopClock(ahead)
  const child = new RenderProcess(SETUP, true, () => {})
  onTestFinished(() => child.close())
  await child.render(job(1))
  return child
}

async function warmPool(size, ahead = HOUR) {
  stopClock(ahead)
  const pool = new RenderPool(size, SETUP)
  onTestFinished(() => pool.close())
  await Promise.all(Array.from({ length: size }, () => pool.render(job(1))))
  return (width, time) => outcome(pool.render(job(width, time)))
}

afterEach(() => vi.useRealTimers())

describe.runIf(process.platform === 'linux')('a task that follows another into a process', () => {
  test('is rendered after it, and is the last that the process takes', async () => {
    const child = await warmProcess()
    const first = child.render(job(2))
    expect(child.isNearlyIdle).toBe(true)
    const second = child.renderNext(job(3))
    expect(child.isNearlyIdle).toBe(false)
    expect(await Promise.all([first, second].map(outcome))).toEqual([2, 3])
  })

  test('is declined if its turn comes late', async () => {
    const child = await warmProcess(-HOUR)
    expect(await Promise.all([child.render(job(2)), child.renderNext(job(3))].map(outcome))).toEqual([2, undefined])
  })

  test('is not given up, and so rendered twice, because this process was held up', async () => {
    const child = await warmProcess()
    await turn()
    const results = Promise.all([child.render(job(2)), child.renderNext(job(3))].map(outcome))
    // They are sent by now, and no reply has been read.
    await Promise.resolve()
    blockUntilAsleep(children()[0])
    vi.advanceTimersByTime(100)
    expect(await results).toEqual([2, 3])
  })

  test('is not taken during a slow render, nor after one', async () => {
    const child = await warmProcess()
    signal('SIGSTOP')
    const slow = child.render(job(2))
    await vi.advanceTimersByTimeAsync(100)
    expect(child.isNearlyIdle).toBe(false)
    signal('SIGCONT')
    await slow
    const next = child.render(job(3))
    expect(child.isNearlyIdle).toBe(false)
    await next
  })

  test('goes to another process if the first hangs', async () => {
    const render = await warmPool(2)
    signal('SIGSTOP')
    const done = []
    const all = [2, 3, 4, 5, 6].map((width) => render(width).then((result) => done.push(result)))
    await turn()
    await vi.advanceTimersByTimeAsync(100)
    signal('SIGCONT', children().slice(0, 1))
    while (done.length < 4) await turn()
    expect(done).toEqual(expect.arrayContaining([4, 5, 6]))
    signal('SIGCONT')
    await Promise.all(all)
    expect(done.toSorted()).toEqual([2, 3, 4, 5, 6])
  })

  test('outlives a crash of the first', async () => {
    const render = await warmPool(1)
    signal('SIGSTOP')
    const results = Promise.all([2, 3, 4].map((width) => render(width)))
    await turn()
    signal('SIGKILL')
    expect(await results).toEqual(['render_crashed', 3, 4])
  })

  test('outlives the killing of an overdue first', async () => {
    const render = await warmPool(1)
    signal('SIGSTOP')
    const results = Promise.all([render(2, 1000), render(3)])
    await turn()
    await vi.advanceTimersByTimeAsync(2000)
    expect(await results).toEqual(['deadline', 3])
  })

  test('does not have the process killed by a deadline that passes while it waits', async () => {
    const render = await warmPool(1)
    const before = children()
    signal('SIGSTOP')
    const [first, late] = [render(2), render(3, 1000)]
    await turn()
    await vi.advanceTimersByTimeAsync(5000)
    signal('SIGCONT')
    expect(await first).toBe(2)
    await vi.advanceTimersByTimeAsync(1)
    expect(await late).toBe('deadline')
    expect(await render(4)).toBe(4)
    expect(children()).toEqual(before)
  })

  test('gets its own picture among many, whether it is declined or not', async () => {
    const widths = Array.from({ length: 40 }, (_, at) => at + 2)
    for (const ahead of [HOUR, -HOUR]) {
      const render = await warmPool(2, ahead)
      expect(await Promise.all(widths.map((width) => render(width)))).toEqual(widths)
      vi.useRealTimers()
    }
  })
})
