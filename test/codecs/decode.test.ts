import { readFileSync } from 'node:fs'
import * as fc from 'fast-check'
import sharp from 'sharp'
import { expect, test } from 'vitest'
import { decodeJpeg } from '../../src/codecs/decode/jpeg.ts'
import { readJpegHeader } from '../../src/codecs/decode/jpeg-header.ts'
import { isSrgbProfile } from '../../src/codecs/decode/srgb.ts'
import { KERNELS } from '../../src/node/paths.ts'
import { Kernels } from '../../src/pixels/kernels.ts'
import { appWith, folderOf, meanDifference } from '../support/helpers.ts'
import { JPEGS, jpegFiles, ORIENTATIONS, photo } from '../support/jpegs.ts'

const files = await jpegFiles()
const app = appWith({ assets: await folderOf(files) })

test.each([...Object.keys(JPEGS), ...ORIENTATIONS.map((orientation) => `turned-${orientation}`)])(
  'a small %s JPEG looks as libvips has it',
  async (name) => {
    for (const view of ['w_400', 'w_140', 'w_50', 'c_fill,w_90,h_30,g_north']) {
      const [expected, actual] = await Promise.all(
        [`${name}-by-libvips`, name].map((id) => app.picture(`${view}/${id}.png`)),
      )
      expect(actual.size).toEqual(expected.size)
      expect(255 * meanDifference(expected, actual)).toBeLessThan(2.5)
    }
  },
)

test('sRGB is told from other profiles, and from one that is cut short', async () => {
  const [srgb, p3, gray] = await Promise.all(
    ['srgb', 'p3', 'linear-gray'].map(async (name) => (await sharp(files[`${name}.jpg`]).metadata()).icc),
  )
  expect([srgb, p3, gray, srgb.subarray(0, 200)].map(isSrgbProfile)).toEqual([true, false, false, false])
})

function headerOf(file) {
  try {
    return readJpegHeader(file)
  } catch {
    return undefined
  }
}

test('a damaged JPEG never traps the kernels, nor changes how they decode the next', async () => {
  const kernels = new Kernels(new WebAssembly.Module(readFileSync(KERNELS)))
  const view = { scaled: { width: 150, height: 110 }, crop: { x: 0, y: 0, width: 150, height: 110 } }
  const decoded = (header) => Buffer.from(decodeJpeg(kernels, header, view).raster.data)
  const sound = readJpegHeader(files['baseline.jpg'])
  const before = decoded(sound)
  const names = fc.constantFrom('baseline.jpg', 'progressive.jpg', 'restarts.jpg', 'gray-progressive.jpg')
  const damage = fc.array(fc.tuple(fc.oneof(fc.nat(700), fc.nat(20_000)), fc.nat(255)), { minLength: 1, maxLength: 12 })
  const property = fc.property(names, damage, (name, changes) => {
    const file = Buffer.from(files[name])
    for (const [at, value] of changes) file[at % file.length] = value
    const header = headerOf(file)
    if (header && header.width * header.height < 1_000_000) decoded(header)
  })
  await fc.assert(property, { numRuns: 400 })
  expect(decoded(sound).equals(before)).toBe(true)
})

test.each(['jpg', 'png', 'webp'])(
  'a plain resize to %s, which libvips does whole, is the picture that we would draw',
  async (format) => {
    const own = appWith({
      assets: await folderOf({
        'turned.png': photo().withMetadata({ orientation: 6 }).withIccProfile('p3').png().toBuffer(),
      }),
    })
    const [whole, drawn] = await Promise.all(
      ['', 'a_hflip/a_hflip/'].map((flips) => own.picture(`c_fill,w_200,h_90,g_south/${flips}turned.${format}`)),
    )
    expect(255 * meanDifference(whole, drawn)).toBeLessThan(1)
    expect(await sharp(whole.bytes).metadata()).toMatchObject({
      width: 200,
      height: 90,
      hasProfile: false,
      hasAlpha: false,
    })
  },
)
