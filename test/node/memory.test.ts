import { readFileSync } from 'node:fs'
import sharp from 'sharp'
import { describe, expect, onTestFinished, test } from 'vitest'
import { processTree } from '../../scripts/processes.ts'
import { resolveLimits } from '../../src/config/config.ts'
import { defaultLimits } from '../../src/limits.ts'
import { createRenderer } from '../../src/node/index.ts'
import { defaultWorkers, withinMemory } from '../../src/node/memory.ts'
import { RenderPool } from '../../src/node/pool/pool.ts'
import { requestFor } from '../../src/node/renderer.ts'
import { createNodeService } from '../../src/node/runtime.ts'
import { cli, folderOf } from '../support/helpers.ts'

const MB = 2 ** 20
const container = (mb, cores = Infinity) => ({ cores, memoryBytes: mb * MB })
const limitsIn = (config, mb) => resolveLimits(withinMemory(config, container(mb)), 'node')

test('workers and limits follow from the memory as the docs say', () => {
  const rows = [...readFileSync('docs/containers.md', 'utf8').matchAll(/^\|((?: \d+ \|){6})$/gm)]
  expect(rows.length).toBeGreaterThan(3)
  for (const [, row] of rows) {
    const [memory, ...expected] = row.match(/\d+/g).map(Number)
    const workers = defaultWorkers({}, container(memory), 16)
    const { renderBytes, imageCacheBytes, responseCacheBytes, inFlightBytes } = limitsIn({ workers }, memory)
    const sizes = [renderBytes, imageCacheBytes, responseCacheBytes, inFlightBytes]
    expect([workers, ...sizes.map((bytes) => Math.round(bytes / MB))], row).toEqual(expected)
  }
})

test("`memory` wins over the container's limit, and a limit that is set wins over both", () => {
  expect(limitsIn({ memory: 256 }, 4096)).toEqual(limitsIn({}, 256))
  expect(limitsIn({}, Infinity)).toEqual(defaultLimits('node'))
  const set = limitsIn({ limits: { imageCacheBytes: 100 * MB } }, 512)
  expect(set.imageCacheBytes).toBe(100 * MB)
  expect(set.renderBytes).toBeLessThan(limitsIn({}, 512).renderBytes)
})

test('workers leave room for larger caches, keep to a CPU quota, and stay within what the config takes', () => {
  expect(defaultWorkers({ limits: { responseCacheBytes: 512 * MB } }, container(2048), 16)).toBe(3)
  expect(defaultWorkers({}, container(Infinity, 2.5), 16)).toBe(2)
  expect(defaultWorkers({}, container(4096, 0.5), 16)).toBe(1)
  expect(defaultWorkers({}, container(Infinity), 384)).toBe(256)
})

test('in 256 MB a card is made from 12 MP, and an effect on all of it is refused by name', async () => {
  const create = { width: 4000, height: 3000, channels: 3, background: 'teal' }
  const assets = await folderOf({ 'large.jpg': sharp({ create }).jpeg({ progressive: true }).toBuffer() })
  const render = (path) =>
    cli(['render', path, '--assets', assets, '-o', 'out.jpg'], { env: { OVERPRINT_MEMORY: '256' } })
  expect(await render('/card/photo.jpg?title=Hi&photo=large')).toMatchObject({ code: 0 })
  expect((await render('/image/upload/e_sepia/large.jpg')).stderr).toContain('over the limit renderBytes')
})

test('too little memory is a fault of the config', () => {
  expect(() => createRenderer({ memory: 64 })).toThrow(/Invalid config at "memory"/)
})

describe.runIf(process.platform === 'linux')('a render process that outgrows its share', () => {
  test('is ended and replaced, and its request is refused by name', async () => {
    const openPool = (size, setup) => new RenderPool(size, { ...setup, processBytes: 120 * MB })
    const { service, close } = createNodeService({ workers: 1 }, { openPool })
    onTestFinished(close)
    const render = (path) => service.picture(requestFor(`/image/upload/${path}`))
    await render('w_10/photo.jpg')
    const [, first] = processTree(process.pid)
    await expect(render('w_5000,h_5000/e_blur/photo.jpg')).rejects.toMatchObject({
      code: 'limit_exceeded',
      message: expect.stringContaining('over the limit memory (120 MB'),
    })
    expect((await render('w_11/photo.jpg')).picture.width).toBe(11)
    expect(processTree(first.pid)).toEqual([])
  })
})
