import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { ROOT } from '../../scripts/processes.ts'
import { createApp } from '../../src/node/index.ts'
import { folderOf } from '../support/helpers.ts'
import { PNGS } from '../support/pngs.ts'

const INDEX = pathToFileURL(join(ROOT, 'dist/node/index.js'))

/** Requests these paths in a new process that cannot load `missing`. */
async function without(missing, paths, config = {}) {
  const program = `
    import { registerHooks } from 'node:module'
    registerHooks({ resolve: (id, context, next) => next(id === '${missing}' ? './not-installed' : id, context) })
    const app = (await import('${INDEX}')).createApp(${JSON.stringify(config)})
    for (const path of ${JSON.stringify(paths)}) {
      const { status, headers } = await app.request(path)
      console.log(status, headers.get('x-cld-error') ?? headers.get('content-type'))
    }`
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program])
  return { answers: stdout.trim().split('\n'), log: stderr }
}

test('cards from PNGs do not load sharp, and its absence is not blamed on a picture', async () => {
  const { answers, log } = await without('sharp', [
    '/image/upload/l_text:Inter_60:Hi/card.png',
    '/card/basic.jpg?title=Hi&logo=logo',
    '/card/photo.jpg?title=Hi&photo=photo',
  ])
  expect(answers).toEqual([
    '200 image/png',
    '200 image/jpeg',
    '500 The package sharp cannot be loaded; the log has the cause',
  ])
  expect(log).toContain('not-installed')
})

test('the kernels alone decode each kind of PNG of up to 8 bits, however small', async () => {
  const files = Object.entries(PNGS).filter(([name]) => !/16|interlaced/.test(name))
  const assets = await folderOf(Object.fromEntries(files.map(([name, file]) => [`${name}.png`, file])))
  const paths = files.map(([name]) => `/image/upload/a_hflip/${name}.jpg`)
  expect((await without('sharp', paths, { assets })).answers).toEqual(paths.map(() => '200 image/jpeg'))
})

/** It needs the canvas. */
const OUTLINED = '/image/upload/l_text:Inter_60_stroke:Hi,bo_3px_solid_red/card.png'

test('a plain resize, plain text and round shapes do not load the canvas', async () => {
  const { answers } = await without('@napi-rs/canvas', [
    '/image/upload/w_90/photo.jpg',
    '/image/upload/l_text:Inter_60:Hi/card.png',
    '/image/upload/r_20/card.png',
    '/card/basic.png?title=Hi',
    OUTLINED,
  ])
  expect(answers).toEqual([
    '200 image/jpeg',
    '200 image/png',
    '200 image/png',
    '200 image/png',
    '500 The package @napi-rs/canvas cannot be loaded; the log has the cause',
  ])
})

test("a host that imports the canvas after a card has been drawn still has the machine's fonts", async () => {
  const familiesAfter = async (before) => {
    const program = `${before}; console.log((await import('@napi-rs/canvas')).GlobalFonts.families.length)`
    return (await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program])).stdout
  }
  const card = `await (await import('${INDEX}')).createApp().request('${OUTLINED}')`
  expect(await familiesAfter(card)).toBe(await familiesAfter(''))
})

test('a plain card loads none of the deferred libraries, and each works in the bundle as in the source', async () => {
  const cards = await folderOf({
    'own.yaml':
      'steps: [{ background: "linear-gradient(calc(1deg * 9), oklch(60% 0.2 30), navy)" }, { path: M0 0h9v9z }]',
  })
  const paths = [
    '/card/basic.jpg?title=Hi',
    '/card/own.jpg',
    '/card/basic.jpg?title=שלום+world',
    '/card/basci.jpg',
    '/image/upload/w_9/logo.png',
    '/image/fetch/http://127.0.0.1:1/a.png',
  ]
  const configs = paths.map((path) => (path.includes('own') ? { cards } : { allowHosts: ['*'] }))
  const program = `
    import { createRequire } from 'node:module'
    const { createApp } = await import('${INDEX}')
    for (const [at, path] of ${JSON.stringify(paths)}.entries()) {
      const { headers } = await createApp(${JSON.stringify(configs)}[at]).request(path)
      const loaded = Object.keys(createRequire('${INDEX}').cache).flatMap((file) => /lib-(\\w+).cjs$/.exec(file)?.[1] ?? [])
      console.log(JSON.stringify([headers.get('etag') ?? headers.get('x-cld-error'), loaded.sort()]))
    }`
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program])
  const lines = stdout.trim().split('\n').map(JSON.parse)
  for (const [at, path] of paths.entries()) {
    const { headers } = await createApp(configs[at]).request(path)
    expect(lines[at][0]).toBe(headers.get('etag') ?? headers.get('x-cld-error'))
  }
  expect(lines[0][1]).toEqual([])
  expect(lines.at(-1)[1]).toEqual(['bidi', 'css', 'encoding', 'glob', 'ip', 'levenshtein', 'svgpath'])
})

test("cards do not grow the host's young generation, and the host's own work still does", async () => {
  const program = `
    import { getHeapSpaceStatistics } from 'node:v8'
    import { setTimeout } from 'node:timers/promises'
    const young = () => getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_size
    const keepMany = () => Array.from({ length: 2e6 }, (_, at) => ({ at }))
    const app = (await import('${INDEX}')).createApp()
    for (const title of ['First', 'Second']) await app.request('/card/basic.jpg?title=' + title)
    const before = young()
    keepMany()
    const during = young()
    await setTimeout(1100)
    keepMany()
    console.log(JSON.stringify([before, during, young()]))`
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program])
  const [before, during, after] = JSON.parse(stdout)
  expect(during).toBeLessThanOrEqual(before)
  expect(after).toBeGreaterThan(2 * before)
})
