import { expect, test } from 'vitest'
import { NodeFontStore } from '../../src/node/fonts/font-store.ts'
import { FontLibrary } from '../../src/text/fonts/library.ts'
import { layOut } from '../../src/text/layout/layout.ts'
import { recalledOrMade } from '../../src/text/layout/recurring-texts.ts'

const STYLE = { family: 'Inter', size: 40, weight: 400, italic: false }
const libraryOf = (bytes = 64e6) => new FontLibrary(new NodeFontStore(undefined, ''), bytes)

async function set(library, text, { style, ...box } = {}) {
  const warnings = []
  const whole = { width: Infinity, height: Infinity, margin: 0, ...box, style: { ...STYLE, ...style } }
  const { glyphs, lines, width, height, font } = await layOut([{ text }], whole, { library }, (w) => warnings.push(w))
  return { places: glyphs.map(({ id, x, y, font }) => [id, x, y, font.look]), lines, width, height, font, warnings }
}

test('a text that recurs is set and warned of as it was the first time, in whatever box and style', async () => {
  const text = 'An office sign \u{10FFFD} that wraps'
  const boxes = [
    {},
    { width: 200 },
    { width: 200, height: 60 },
    { style: { weight: 700 } },
    { style: { letterSpacing: 3 } },
    { style: { family: 'Nowhere Sans' } },
    { width: 200, style: { maxLines: 1 } },
  ]
  const shared = libraryOf()
  const fresh = await Promise.all(boxes.map((box) => set(libraryOf(), text, box)))
  expect(fresh[0].warnings).toHaveLength(1)
  for (let round = 0; round < 3; round++)
    for (const [at, box] of boxes.entries()) expect(await set(shared, text, box)).toEqual(fresh[at])
})

test('a text is kept once it has come twice, until a font is closed', async () => {
  const library = libraryOf(1)
  await set(library, 'a')
  let shapings = 0
  const shape = async () => ({ text: `shaping ${++shapings}` })
  const ask = async () => (await recalledOrMade(library, 'key', shape, () => {})).text
  expect([await ask(), await ask(), await ask()]).toEqual(['shaping 1', 'shaping 2', 'shaping 2'])
  await set(library, 'a', { style: { family: 'Lora' } })
  expect(await ask()).toBe('shaping 3')
})

test('a recurring text is laid out once for each box', async () => {
  const fonts = { library: libraryOf() }
  const layIn = (width) => layOut([{ text: 'Site' }], { width, height: 99, margin: 0, style: STYLE }, fonts, () => {})
  await layIn(200)
  const kept = await layIn(200)
  expect(await layIn(200)).toBe(kept)
  expect(await layIn(201)).not.toBe(kept)
})
