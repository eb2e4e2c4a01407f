import { symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test, vi } from 'vitest'
import { processTree, serve } from '../../scripts/processes.ts'
import { signUrl } from '../../src/client/index.ts'
import { createRenderer } from '../../src/node/index.ts'
import { appWith, BLUE, cli, clientOf, folderOf, mockOrigin, RED, solid } from '../support/helpers.ts'

async function start(flags = [], options = {}) {
  const server = await serve(flags, { cwd: await folderOf({}), ...options })
  onTestFinished(server.stop)
  const client = clientOf((path, init) => fetch(server.base + path, init))
  const metric = async (name) =>
    Number((await (await client.ok('/metrics')).text()).split(`\noverprint_${name} `)[1].split('\n')[0])
  const until = (check) => vi.waitFor(async () => expect(await check()).toBe(true), { timeout: 20_000, interval: 10 })
  return { ...server, ...client, metric, until, children: () => processTree(server.pid).slice(1) }
}

/** Work that outlasts whatever a test does meanwhile. */
const SLOW = 'w_3000,h_3000/e_oil_paint:100/photo.jpg'
const onLinux = test.runIf(process.platform === 'linux')

test('from an empty folder it prints a URL that shows a card', async () => {
  const server = await start()
  const path = /Try: http:\/\/[^/]+(\S+)/.exec(server.output())[1]
  const texts = (await server.explain(path)).layers.flatMap(({ text }) => text ?? [])
  expect(texts).toEqual(['The URL describes the picture', 'Change the words and reload'])
  expect(await server.bytes(path)).toEqual(await appWith({}).bytes(path))
})

test('a hit has the headers of a miss, HEAD has no body, and an edit shows at once', async () => {
  const assets = await folderOf({ 't.png': solid(9, 9, RED) })
  const server = await start(['--assets', assets])
  const headersOf = async (method) => {
    const {
      date,
      'x-cache': _,
      'server-timing': __,
      connection,
      'keep-alive': ___,
      ...rest
    } = Object.fromEntries((await server.ok('t.png?a=1', { method })).headers)
    return rest
  }
  const first = await headersOf('GET')
  for (const method of ['GET', 'GET', 'HEAD']) expect(await headersOf(method)).toEqual(first)
  expect((await server.get('t.png?a=1', { headers: { 'if-none-match': first.etag } })).status).toBe(304)
  writeFileSync(join(assets, 't.png'), await solid(9, 9, BLUE))
  expect((await server.picture('t.png?a=1')).at(0, 0)).toEqual(BLUE)
  expect((await server.error(`l_text:Arial_9:${'a'.repeat(20_000)}/t`)).code).toBe('url_too_long')
})

test('a cached picture is refused from the moment that a link makes its file private', async () => {
  const red = await solid(9, 9, RED)
  const config = JSON.stringify({ private: ['secret'] })
  const cwd = await folderOf({ 'assets/a.png': red, 'assets/secret/b.png': red, 'overprint.config.json': config })
  const server = await start([], { cwd })
  for (let round = 0; round < 3; round++) await server.ok('a.png')
  symlinkSync('../a.png', join(cwd, 'assets/secret/a.png'))
  expect((await server.get('a.png')).status).toBe(401)
})

onLinux('a render process that is killed costs its own request, and is replaced', async () => {
  const server = await start(['--workers', '1'])
  for (let round = 1; round <= 2; round++) {
    await server.ok(`w_${round}/logo`)
    const [doomed] = server.children()
    const slow = server.error(SLOW)
    await server.until(async () => (await server.metric('renders_running')) === 1)
    const waiting = server.ok(`w_${10 + round}/logo`)
    await server.until(async () => (await server.metric('queue_depth')) === 1)
    process.kill(doomed.pid, 'SIGKILL')
    expect(await slow).toMatchObject({ status: 503, code: 'render_crashed' })
    await waiting
    expect(server.children().map(({ pid }) => pid === doomed.pid)).toEqual([false])
  }
})

onLinux('an idle render process that dies is replaced', async () => {
  const server = await start(['--workers', '2'])
  await server.ok('w_5/logo')
  const before = server.children().map(({ pid }) => pid)
  for (const pid of before) process.kill(pid, 'SIGKILL')
  await server.until(() => server.children().filter(({ pid }) => !before.includes(pid)).length === 2)
  await server.ok('w_6/logo')
})

test('other messages on the channel, as from node --watch or a monitor, are not taken for pictures', async () => {
  const monitor = `if (process.send) {
    process.on('message', () => process.send({ monitor: true }))
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500)
  }`
  const env = { ...process.env, WATCH_REPORT_DEPENDENCIES: '1', NODE_OPTIONS: '--require ./monitor.cjs' }
  const server = await start(['--workers', '1'], { cwd: await folderOf({ 'monitor.cjs': monitor }), env })
  for (let width = 1; width <= 20; width++) expect((await server.picture(`w_${width}/logo`)).width).toBe(width)
})

onLinux('while the system refuses to start a process, renders are 503s, and afterwards they work', async () => {
  // Linux takes no variable of this length.
  vi.stubEnv('TOO_LONG', 'a'.repeat(2 ** 22))
  onTestFinished(() => vi.unstubAllEnvs())
  const renderer = createRenderer({ workers: 1 })
  onTestFinished(renderer.close)
  await expect(renderer.render('/image/upload/w_5/logo')).rejects.toMatchObject({ code: 'render_crashed' })
  vi.unstubAllEnvs()
  expect((await renderer.render('/image/upload/w_5/logo')).width).toBe(5)
})

test('a render process that cannot start is a 503 with its cause in the log, and the service lives on', async () => {
  const cwd = await folderOf({ 'fault.cjs': "if (process.env.OVERPRINT_ENGINE) throw new Error('no engine today')" })
  const env = { ...process.env, NODE_OPTIONS: '--require ./fault.cjs' }
  const server = await start(['--workers', '1'], { cwd, env })
  for (const width of [5, 6])
    expect(await server.error(`w_${width}/logo`)).toMatchObject({ status: 503, code: 'render_crashed' })
  await server.until(() => server.output().includes('no engine today'))
  await server.ok('/healthz')
})

onLinux('a render that passes the deadline is a 503, and its process is ended', async () => {
  const cwd = await folderOf({ 'overprint.config.json': JSON.stringify({ limits: { requestMs: 2500 } }) })
  const server = await start(['--workers', '1'], { cwd })
  await server.ok('w_5/logo')
  const [stuck] = server.children()
  process.kill(stuck.pid, 'SIGSTOP')
  const response = await server.get('w_6/logo')
  expect([response.status, response.headers.get('retry-after')]).toEqual([503, '5'])
  await server.until(() => !server.children().some(({ pid }) => pid === stuck.pid))
  await server.ok('w_7/logo')
})

test('when the queue is full, misses get a 503 and hits are still served', async () => {
  const cwd = await folderOf({ 'overprint.config.json': JSON.stringify({ limits: { queue: 0 } }) })
  const server = await start(['--workers', '1'], { cwd })
  await server.ok('w_5/logo')
  const leave = new AbortController()
  server.get(SLOW, { signal: leave.signal }).catch(() => {})
  await server.until(async () => (await server.metric('renders_running')) === 1)
  const refused = await server.get('w_6/logo')
  expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '1'])
  expect((await server.ok('w_5/logo')).headers.get('x-cache')).toBe('HIT')
  leave.abort()
})

/** An origin that answers only when it is told to. */
async function heldOrigin() {
  const red = await solid(9, 9, RED)
  const { promise, resolve } = Promise.withResolvers()
  const origin = await mockOrigin((_, response) => promise.then(() => response.end(red)))
  return { ...origin, answer: resolve, path: `/image/fetch/w_5/${origin.url}/a.png` }
}

test('a render whose client has left is finished and cached', async () => {
  const origin = await heldOrigin()
  const server = await start(['--allow-host', origin.host])
  const leave = new AbortController()
  const left = server.get(origin.path, { signal: leave.signal }).catch(() => {})
  await server.until(() => origin.requests.length === 1)
  leave.abort()
  await left
  await sleep(50)
  origin.answer()
  await server.until(async () => (await server.metric('render_seconds_count')) === 1)
  expect([(await server.ok(origin.path)).headers.get('x-cache'), origin.requests.length]).toEqual(['HIT', 1])
})

onLinux('SIGTERM to the whole group finishes the requests under way', async () => {
  const origin = await heldOrigin()
  const server = await start(['--allow-host', origin.host, '--workers', '1'])
  await server.ok('w_5/logo')
  const pending = server.picture(origin.path)
  await server.until(() => origin.requests.length === 1)
  process.kill(-server.pid, 'SIGTERM')
  await server.until(() =>
    server.get('/healthz').then(
      () => false,
      () => true,
    ),
  )
  origin.answer()
  expect((await pending).size).toEqual([5, 5])
  await server.until(() => server.child.exitCode === 0)
})

test('each request is one JSON line, without secrets', async () => {
  const secret = 'hunter2-secret'
  const server = await start([], { env: { ...process.env, OVERPRINT_SECRET: secret, OVERPRINT_SIGNED: 'false' } })
  const signed = [
    await signUrl('/image/upload/l_text:Arial_9:%22a%0A/logo', secret),
    await signUrl('/card/basic.jpg?title=a', secret),
  ]
  for (const path of [...signed, '/image/fetch/http://user:pw-token@blocked.invalid/a%3Fkey=query-token'])
    await server.get(path)
  const lines = () =>
    server
      .output()
      .split('\n')
      .filter((line) => line.startsWith('{'))
      .map((line) => JSON.parse(line))
  await server.until(() => lines().length === 3)
  expect(lines()).toMatchObject([
    { method: 'GET', status: 200, cache: 'MISS', ms: expect.any(Number) },
    { path: '/card/basic.jpg' },
    { status: 400, code: 'invalid_url' },
  ])
  for (const hidden of [secret, /s--(.{8})/.exec(signed[0])[1], signed[1].split('sig=')[1], 'token'])
    expect(server.output()).not.toContain(hidden)
  expect(await server.metric('memory_bytes{part="workers"}')).toBeGreaterThan(1e7)
})

test('flags win over the environment, which wins over the config file', async () => {
  const files = {
    'etc/c.json': JSON.stringify({ assets: 'file' }),
    'etc/file/p.png': solid(1, 1, RED),
    'env/p.png': solid(2, 1, RED),
    'flag/p.png': solid(3, 1, RED),
  }
  const cwd = await folderOf(files)
  const width = async (flags, env) =>
    (
      await (
        await start(['--config', 'etc/c.json', '--workers', '0', ...flags], { cwd, env: { ...process.env, ...env } })
      ).picture('p')
    ).width
  expect([
    await width([], {}),
    await width([], { OVERPRINT_ASSETS: 'env' }),
    await width(['--assets', 'flag'], { OVERPRINT_ASSETS: 'env' }),
  ]).toEqual([1, 2, 3])
})

test('a port that is taken is a plain message', async () => {
  const { port } = await mockOrigin(() => {})
  expect(await cli(['serve'], { env: { PORT: String(port) } })).toMatchObject({
    code: 1,
    stderr: `overprint: 127.0.0.1:${port} is already in use; choose another --port\n`,
  })
})
