import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { processTree } from '../../scripts/processes.ts'
import { defaultLimits } from '../../src/limits.ts'
import { RenderPool } from '../../src/node/pool/pool.ts'
import { LIGHT } from '../../src/render/light.ts'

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
    (result) => result.width,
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

async function warmPool(size, light) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'], now: Date.now() + HOUR })
  const pool = new RenderPool(size, SETUP)
  onTestFinished(() => pool.close())
  await Promise.all(Array.from({ length: size }, () => pool.render(job(1))))
  return (width, time) => outcome(pool.render({ ...job(width, time), light }))
}

afterEach(() => vi.useRealTimers())

describe.runIf(process.platform === 'linux')('a job that waits for a process', () => {
  test('goes to another process if the first hangs', async () => {
    const render = await warmPool(2)
    signal('SIGSTOP')
    const done = []
    const all = [2, 3, 4, 5, 6].map((width) => render(width).then((result) => done.push(result)))
    await turn()
    signal('SIGCONT', children().slice(0, 1))
    while (done.length < 4) await turn()
    expect(done).toEqual(expect.arrayContaining([4, 5, 6]))
    signal('SIGCONT')
    await Promise.all(all)
    expect(done.toSorted()).toEqual([2, 3, 4, 5, 6])
  })

  test('is sent behind a light job if it is light too, but only one is', async () => {
    const render = await warmPool(2, LIGHT)
    const [stopped] = children()
    signal('SIGSTOP', [stopped])
    const done = []
    const all = [2, 3, 4, 5, 6, 7].map((width) => render(width).then((result) => done.push(result)))
    while (done.length < 4) await turn()
    expect(done).toEqual([3, 5, 6, 7])
    signal('SIGCONT')
    await Promise.all(all)
    expect(done.slice(4)).toEqual([2, 4])
  })
})

describe.runIf(process.platform === 'linux').each([
  ['a job that waits for a process', undefined],
  ['a job that is sent ahead', LIGHT],
])('%s', (_, light) => {
  test('outlives a crash of the first', async () => {
    const render = await warmPool(1, light)
    signal('SIGSTOP')
    const results = Promise.all([2, 3, 4].map((width) => render(width)))
    await turn()
    signal('SIGKILL')
    expect(await results).toEqual(['render_crashed', 3, 4])
  })

  test('outlives the killing of an overdue first', async () => {
    const render = await warmPool(1, light)
    signal('SIGSTOP')
    const results = Promise.all([render(2, 1000), render(3)])
    await turn()
    await vi.advanceTimersByTimeAsync(2000)
    expect(await results).toEqual(['deadline', 3])
  })

  test('does not have the process killed by a deadline that passes while it waits', async () => {
    const render = await warmPool(1, light)
    const before = children()
    signal('SIGSTOP')
    const [first, late] = [render(2), render(3, 1000)]
    await turn()
    await vi.advanceTimersByTimeAsync(5000)
    signal('SIGCONT')
    expect(await first).toBe(2)
    expect(await late).toBe('deadline')
    expect(await render(4)).toBe(4)
    expect(children()).toEqual(before)
  })

  test('gets its own picture among many', async () => {
    const widths = Array.from({ length: 40 }, (_, at) => at + 2)
    const render = await warmPool(2, light)
    expect(await Promise.all(widths.map((width) => render(width)))).toEqual(widths)
  })
})
