import { readFileSync } from 'node:fs'
import { crc32 } from 'node:zlib'
import * as fc from 'fast-check'
import jpeg from 'jpeg-js'
import { PNG } from 'pngjs'
import sharp from 'sharp'
import { describe, expect, test } from 'vitest'
import { drawPhoto } from '../../bench/scene-files.ts'
import { encodeJpeg, JpegTemplate } from '../../src/codecs/encode/jpeg.ts'
import { encodePng, PngTemplate } from '../../src/codecs/encode/png.ts'
import { KERNELS } from '../../src/node/paths.ts'
import { Kernels } from '../../src/pixels/kernels.ts'
import { appWith, decode, meanDifference, noise } from '../support/helpers.ts'

const kernels = new Kernels(new WebAssembly.Module(readFileSync(KERNELS)))
const tools = { kernels, crc32 }

/** Each kind leads the PNG encoder another way: a palette, plain matches, looking back, prediction, no matches. */
const TEXTURES = {
  few: (x, y) => [(x >> 5) * 40, (y >> 4) * 20, 0],
  many: (x, y) => [x >> 2, y, 9],
  slope: (x, y) => [(x + y) >> 2, (x + y) >> 3, (x + y) / 3],
  smooth: (x, y) => [x, x + y, 3 * x],
  noise: (x, y, next) => [next(), next(), x ^ y],
}

function paint(raster, { x, y, width, height }, texture) {
  let state = x + 1
  const next = () => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0
    return state >>> 24
  }
  for (let row = y; row < Math.min(raster.height, y + height); row++)
    for (let column = x; column < Math.min(raster.width, x + width); column++)
      raster.data.set([...TEXTURES[texture](column, row, next), 255], (row * raster.width + column) * 4)
  return raster
}

const texture = fc.constantFrom(...Object.keys(TEXTURES))
const upTo = (max) => fc.integer({ min: 1, max })
const patch = fc.tuple(fc.record({ x: fc.nat(400), y: fc.nat(120), width: upTo(80), height: upTo(40) }), texture)
const scene = fc
  .tuple(
    fc.oneof(upTo(20), upTo(900)),
    upTo(130),
    texture,
    fc.array(fc.array(patch, { maxLength: 4 }), { minLength: 2, maxLength: 2 }),
  )
  .map(([width, height, kind, cards]) => {
    const backdrop = paint(
      { width, height, data: new Uint8Array(width * height * 4) },
      { x: 0, y: 0, width, height },
      kind,
    )
    const variant = (patches) =>
      patches.reduce((raster, [box, own]) => paint(raster, box, own), { ...backdrop, data: backdrop.data.slice() })
    return {
      backdrop,
      variants: cards.map((patches) => ({ raster: variant(patches), touched: patches.map(([box]) => box) })),
    }
  })

test('a PNG from a template decodes to exactly its pixels, and does not depend on earlier ones', async () => {
  const property = fc.property(scene, fc.constantFrom('auto', 'rgb', 'rgba'), ({ backdrop, variants }, colors) => {
    const template = new PngTemplate(tools, backdrop, colors)
    for (const { raster, touched } of variants) {
      const bytes = Buffer.from(template.encode(raster, touched))
      expect(PNG.sync.read(bytes).data.equals(raster.data)).toBe(true)
      const fresh = { crc32, kernels: new Kernels(new WebAssembly.Module(readFileSync(KERNELS))) }
      expect(bytes.equals(new PngTemplate(fresh, backdrop, colors).encode(raster, touched))).toBe(true)
    }
  })
  await fc.assert(property, { numRuns: 150 })
})

test('a PNG keeps alpha, and its checksums satisfy libpng, also at the widest', async () => {
  const data = new Uint8Array(await noise(8192, 40).raw().toBuffer()).map((value, at) =>
    at % 4 === 3 ? at >> 6 : value,
  )
  const bytes = encodePng(tools, { width: 8192, height: 40, data }, true)
  expect((await sharp(bytes, { failOn: 'warning' }).raw().toBuffer()).equals(data)).toBe(true)
})

test('a PNG of faint noise keeps the rare bytes that a sample of it misses', () => {
  const raster = { width: 1200, height: 32, data: new Uint8Array(4 * 1200 * 32).fill(255) }
  paint(raster, { x: 0, y: 0, ...raster }, 'noise')
  for (let at = 0; at < raster.data.length; at++) if (at % 4 < 3) raster.data[at] &= at % 7919 === 0 ? 255 : 7
  expect(PNG.sync.read(Buffer.from(encodePng(tools, raster, false))).data.equals(raster.data)).toBe(true)
})

test("a photographic template as PNG is about as small as libpng's", async () => {
  const original = await decode(await drawPhoto(1200, 630))
  const raster = { ...original, data: new Uint8Array(original.data) }
  const ours = new PngTemplate(tools, raster, 'auto').encode(raster, [])
  const theirs = await sharp(original.bytes).removeAlpha().png({ adaptiveFiltering: true }).toBuffer()
  expect(ours.length / theirs.length).toBeLessThan(1.2)
})

test('a JPEG from a template is byte for byte the JPEG from scratch, and decodes', async () => {
  const property = fc.property(scene, upTo(100), fc.boolean(), ({ backdrop, variants }, quality, fullChroma) => {
    const template = new JpegTemplate(kernels, backdrop, quality, fullChroma)
    for (const { raster, touched } of variants) {
      const bytes = Buffer.from(template.encode(raster, touched))
      expect(bytes.equals(encodeJpeg(kernels, raster, quality, fullChroma))).toBe(true)
      expect(jpeg.decode(bytes, { tolerantDecoding: false })).toMatchObject({
        width: raster.width,
        height: raster.height,
      })
    }
  })
  await fc.assert(property, { numRuns: 80 })
})

test.each([
  [30, false],
  [80, false],
  [80, true],
  [100, true],
])("JPEG quality %i (full chroma: %s) is as faithful and as small as libjpeg's", async (quality, fullChroma) => {
  for (const source of [sharp('assets/photo.jpg').resize(803, 451), noise(1001, 703)]) {
    const original = await decode(await source.png().toBuffer())
    const ours = encodeJpeg(kernels, { ...original, data: new Uint8Array(original.data) }, quality, fullChroma)
    const theirs = await sharp(original.bytes)
      .jpeg({ quality, chromaSubsampling: fullChroma ? '4:4:4' : '4:2:0' })
      .toBuffer()
    expect(meanDifference(original, await decode(ours))).toBeLessThan(
      1.03 * meanDifference(original, await decode(theirs)),
    )
    expect(ours.length).toBeLessThan(1.03 * theirs.length)
  }
})

test('a flat patch decodes as it was, in noise that leaves its codes long as in a flat picture', async () => {
  for (const around of ['noise', 'few']) {
    const size = { width: 640, height: 320 }
    const raster = paint({ ...size, data: new Uint8Array(4 * 640 * 320) }, { x: 0, y: 0, ...size }, around)
    for (let row = 32; row < 48; row++) raster.data.fill(255, 4 * (640 * row + 64), 4 * (640 * row + 192))
    const ours = await decode(encodeJpeg(kernels, raster, 100, false))
    const theirs = await sharp(raster.data, { raw: { ...size, channels: 4 } })
      .jpeg({ quality: 100, chromaSubsampling: '4:2:0' })
      .toBuffer()
    expect(meanDifference(ours, await decode(theirs))).toBeLessThan(1)
  }
})

describe('through the service', () => {
  const cards = ['card', 'photo', 'b_navy/blank'].flatMap((base) =>
    [
      'l_text:Inter_64_bold_italic:Affjord%20VAW%20overlap,co_red,c_fit,w_300,fl_no_overflow',
      'l_text:Inter_20_letter_spacing_-4_underline:Tight,co_teal,g_north_west,x_-9,y_-5,fl_no_overflow',
      'l_text:Inter_50:%D9%85%D8%B1%D8%AD%D8%A8%D8%A7%20%F0%9F%9A%80,co_rgb:ff000080,g_south_east,x_-20,fl_no_overflow/l_logo,w_50',
      'l_avatar,w_70,r_max,g_west,x_-9,fl_no_overflow/l_shape:rect,w_90,h_9,co_rgb:00ff0080/l_text:Inter_20:After',
      'l_photo,w_300/l_avatar,w_40,g_north_east',
    ].map((layers) => `w_401,h_203,c_fill/${base.replace(/[^/]*$/, '')}${layers}/FORMAT/${base.replace(/.*\//, '')}`),
  )
  const warm = appWith({})

  test.each(cards)('the fast path gives the pixels of the plain one: %s', async (path) => {
    // Two flips change nothing, but keep the picture off every fast path.
    const plain = await warm.bytes(path.replace('FORMAT', 'a_hflip/a_hflip/f_png'))
    expect(
      PNG.sync.read(await warm.bytes(path.replace('FORMAT', 'f_png'))).data.equals(PNG.sync.read(plain).data),
    ).toBe(true)
    const raster = { width: 401, height: 203, data: new Uint8Array(PNG.sync.read(plain).data) }
    expect(
      (await warm.bytes(path.replace('FORMAT', 'f_jpg,q_80'))).equals(encodeJpeg(kernels, raster, 80, false)),
    ).toBe(true)
  })

  test('the bytes do not depend on what is cached', async () => {
    const paths = cards.flatMap((path) => ['f_png', 'f_jpg'].map((format) => path.replace('FORMAT', format)))
    const together = await Promise.all(paths.map((path) => warm.bytes(path)))
    const uncached = appWith({ limits: { imageCacheBytes: 0, responseCacheBytes: 0 } })
    for (const [at, path] of [...paths.entries()].reverse())
      expect((await uncached.bytes(path)).equals(together[at])).toBe(true)
  })

  test.each(['f_png', 'f_jpg', 'f_jpg,q_90:444'])(
    'nor do they where layers recur, or nearly do: %s',
    async (format) => {
      const choose = (usual, ...others) =>
        fc.oneof({ weight: 5, arbitrary: fc.constant(usual) }, fc.constantFrom(...others))
      const footer = fc.tuple(
        choose('Inter_30:Site', 'Inter_30:Stie', 'Inter_31:Site', 'Inter_30_underline:Site', 'Lora_30:Site'),
        choose('co_red', 'co_blue', 'co_rgb:ff000080', 'co_gradient:90:red:blue', 'co_red,bo_2px_solid_white'),
        choose('g_south_west,x_20', 'g_south_west,x_21', 'g_south_east,x_-3', 'g_south_west,x_20,y_1'),
      )
      const logo = choose('w_30,g_south,y_9', 'w_30,g_south,y_8', 'w_31,g_south,y_9', 'w_30,g_south,y_9,e_multiply')
      const title = fc.tuple(fc.nat(999), choose(20, 110, 128, 150), choose('west', 'east'))
      const card = fc.tuple(title, footer, logo, choose('photo', 'card', 'blank'))
      const recalling = appWith({ limits: { responseCacheBytes: 0 } })
      const uncached = appWith({ limits: { imageCacheBytes: 0, responseCacheBytes: 0 } })
      const property = fc.asyncProperty(card, async ([[number, y, side], layer, logo, base]) => {
        const layers = [`l_text:Inter_30:No%20${number},g_north_${side},y_${y}`, `l_text:${layer}`, `l_logo,${logo}`]
        const path = `w_320,h_200,c_fill,b_gray/${layers.map((each) => `${each},fl_no_overflow/`).join('')}${format}/${base}`
        expect((await recalling.bytes(path)).equals(await uncached.bytes(path))).toBe(true)
      })
      await fc.assert(property, { numRuns: 60 })
    },
  )

  test('nor on a reused canvas, where layers come near a recurring text, cross it or go', async () => {
    const usually = (usual, ...others) =>
      fc.oneof({ weight: 12, arbitrary: fc.constant(usual) }, fc.constantFrom(...others))
    const title = fc.tuple(fc.nat(99), usually(10, 55, 70, 85)).map(([n, y]) => `l_text:Inter_30:${n},g_north,y_${y}/`)
    const site = fc
      .tuple(
        usually('co_red', 'co_blue', 'co_red,bo_2px_solid_white', 'co_red,o_50', 'co_red,e_multiply', 'co_red,dpr_2'),
        usually('y_80', 'y_81', 'y_80,x_1'),
      )
      .map((settings) => `l_text:Inter_24:Site,g_north,${settings}/`)
    const last = usually('', 'l_text:Inter_24:Site,g_north,co_red,y_80/', 'l_logo,w_20,g_north,y_85/')
    const card = fc.tuple(usually('b_gray', 'b_white'), title, site, last)
    const warm = appWith({ limits: { responseCacheBytes: 0 } })
    const property = fc.asyncProperty(card, async ([background, ...layers]) => {
      const path = `w_160,h_140,${background}/${layers.join('')}blank.png`
      expect((await warm.bytes(path)).equals(await appWith({}).bytes(path))).toBe(true)
    })
    await fc.assert(property, { numRuns: 150 })
  })
})

test('WebP spends the time to keep colour only on small text in a strong one', async () => {
  const app = appWith({})
  const keepsColor = async (layer) => {
    const [auto, kept] = await Promise.all(
      ['q_auto', 'q_82:444'].map((quality) => app.bytes(`w_200,h_80,b_white,${quality}/${layer}/blank.webp`)),
    )
    expect((await sharp(auto).metadata()).hasAlpha).toBe(false)
    return auto.equals(kept)
  }
  const layers = ['l_text:Inter_16:Small,co_red', 'l_text:Inter_16:Small,co_rgb:232129', 'l_text:Inter_60:Big,co_red']
  expect(await Promise.all(layers.map(keepsColor))).toEqual([true, false, false])
})
