import { afterEach, describe, expect, test, vi } from 'vitest'
import { createHttp } from '../../src/http/app.ts'
import { createNodeService } from '../../src/node/runtime.ts'
import { nodeHost } from '../../src/node/server/host.ts'
import { clientOf } from '../support/helpers.ts'

afterEach(() => vi.useRealTimers())

/** The real service, with two slots. Each render waits in its slot until the test lets it go on. */
function gatedApp(limits, overrides = {}) {
  const gates = []
  const adapt = (runtime) => ({
    ...runtime,
    ...overrides,
    async render(job) {
      await new Promise((open) => gates.push(Object.assign(open, { job })))
      return runtime.render(job)
    },
  })
  const { service } = createNodeService({ limits, metrics: true }, { adapt })
  const { app } = createHttp(service, nodeHost)
  const client = clientOf((path, init) => app.request(path, init))
  return {
    ...client,
    gates,
    ask: (...widths) => Promise.all(widths.map((width) => client.error(`w_${width}/blank.png`))),
    started: (count) => expect.poll(() => gates.length, { timeout: 20_000 }).toBe(count),
    async gauge(name) {
      const report = await (await client.ok('/metrics')).text()
      return Number(new RegExp(`^overprint_${name} (.*)`, 'm').exec(report)?.[1])
    },
  }
}

function skip(ms) {
  const now = Date.now()
  vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true })
  vi.setSystemTime(now + ms)
}

test('a waiter that has expired leaves its place in the queue to another', async () => {
  const app = gatedApp({ requestMs: 200, queue: 1 })
  expect((await app.ask(1, 2, 3)).map(({ code }) => code)).toEqual(['deadline', 'deadline', 'deadline'])
  await expect.poll(() => app.gauge('queue_depth')).toBe(0)
  expect(await app.ask(4)).toMatchObject([{ code: 'deadline' }])
})

test('/healthz passes while the queue is full', async () => {
  const app = gatedApp({ queue: 1 })
  const answers = app.ask(1, 2, 3)
  await app.started(2)
  expect(await app.ask(4)).toMatchObject([{ code: 'busy' }])
  await app.ok('/healthz')
  for (const open of app.gates) open()
  await app.started(3)
  app.gates[2]()
  expect(await answers).toEqual([{ status: 200 }, { status: 200 }, { status: 200 }])
})

test('/healthz fails only while every slot is held long past its deadline', async () => {
  const app = gatedApp({ requestMs: 200 })
  await app.ask(1)
  skip(60_000)
  await app.ok('/healthz')
  await app.ask(2)
  skip(2000)
  await app.ok('/healthz')
  skip(10_000)
  const health = await app.get('/healthz')
  expect([health.status, await health.text()]).toEqual([503, expect.stringContaining('every slot is held')])

  // Those two still use their memory, so no third may start.
  await app.ask(3)
  expect(app.gates).toHaveLength(2)
  app.gates[0]()
  await expect.poll(async () => (await app.get('/healthz')).status).toBe(200)
})

test('where lost slots are taken back, /healthz recovers after a minute without traffic', async () => {
  const app = gatedApp({ requestMs: 200 }, { concurrency: 1, dropsWork: true })
  for (const width of [1, 2, 3]) {
    await app.ask(width)
    skip(2000)
  }
  expect((await app.get('/healthz')).status).toBe(503)
  skip(60_000)
  await app.ok('/healthz')
})

test('requests share a render under the longest requestMs', async () => {
  const app = gatedApp({ requestMs: 2 ** 31 - 1 })
  const answers = app.ask(1, 1)
  await app.started(1)
  app.gates[0]()
  expect(await answers).toEqual([{ status: 200 }, { status: 200 }])
})

describe('where renders can be sent ahead', () => {
  /** Two slots, and a kind whose last render had this width and took this long. Otherwise the clock stands. */
  async function appAfter(width, ms = 0) {
    if (!vi.isFakeTimers()) vi.useFakeTimers({ toFake: ['Date'] })
    const app = gatedApp({}, { sendsAhead: true })
    const answer = app.ask(width)
    await app.started(1)
    vi.setSystemTime(Date.now() + ms)
    app.gates.shift()()
    await answer
    return app
  }

  test('a light kind gets a third slot, and no fourth', async () => {
    const app = await appAfter(10)
    app.ask(1, 2, 3, 4)
    await expect.poll(() => app.gauge('queue_depth')).toBe(1)
    expect(app.gates.map(({ job }) => job.light !== undefined)).toEqual([false, false, true])
  })

  test('a heavy, slow or unknown kind does not, and nothing does behind it', async () => {
    const [heavy, slow, light] = [await appAfter(5000), await appAfter(10, 1000), await appAfter(10)]
    heavy.ask(1, 2, 3)
    slow.ask(1, 2, 3)
    light.error('a_hflip/blank.png')
    await light.started(1)
    light.ask(1, 2)
    for (const app of [heavy, slow, light]) {
      await expect.poll(() => app.gauge('queue_depth')).toBe(1)
      expect(app.gates).toHaveLength(2)
    }
  })

  test('a render that proves heavy is run again without the bound', async () => {
    const app = await appAfter(10)
    const answers = app.ask(1, 2, 5000)
    await app.started(3)
    for (const open of app.gates) open()
    await app.started(4)
    expect(app.gates[3].job.light).toBeUndefined()
    app.gates[3]()
    expect(await answers).toEqual([{ status: 200 }, { status: 200 }, { status: 200 }])
  })
})

describe('once renders of a kind have taken a second each', () => {
  const dear = (width) => `w_${width}/a_hflip/blank.png`

  /** One slot, which a dear render holds. */
  async function loadedApp() {
    const app = gatedApp({}, { concurrency: 1 })
    for (let done = 0; done < 12; done++) {
      const answer = app.ok(dear(100 + done))
      await app.started(done + 1)
      skip(1000)
      app.gates[done]()
      await answer
    }
    app.gates.length = 0
    const answered = []
    const send = (path) => app.error(path).then((answer) => answered.push({ path, ...answer }))
    send(dear(1))
    await app.started(1)
    return { ...app, answered, send }
  }

  test('those that would wait too long are refused at once, and another kind goes before the rest', async () => {
    const app = await loadedApp()
    for (let width = 2; width <= 12; width++) app.send(dear(width))
    await expect.poll(() => app.answered.at(-1)?.path).toBe(dear(12))
    const refused = app.answered.splice(0)
    expect(refused.length).toBeGreaterThanOrEqual(6)
    expect(refused.length).toBeLessThanOrEqual(9)
    for (const answer of refused)
      expect(answer).toMatchObject({ status: 503, code: 'busy', message: expect.stringContaining('requestMs') })

    app.send('w_1/blank.png')
    await expect.poll(() => app.gauge('queue_depth')).toBe(12 - refused.length)
    for (let at = 0; at < 3; at++) {
      await app.started(at + 1)
      app.gates[at]()
    }
    await expect.poll(() => app.answered).toContainEqual({ path: 'w_1/blank.png', status: 200 })
  })

  test('a waiter that can no longer end in time is not started', async () => {
    const app = await loadedApp()
    app.send(dear(2))
    await expect.poll(() => app.gauge('queue_depth')).toBe(1)
    skip(8000)
    app.gates[0]()
    await expect.poll(() => app.answered.find(({ path }) => path === dear(2))).toMatchObject({ code: 'busy' })
    expect(app.gates).toHaveLength(1)
  })
})
