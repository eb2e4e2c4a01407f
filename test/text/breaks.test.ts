import * as fc from 'fast-check'
import { LineBreaker } from 'linebreak'
import { describe, expect, test } from 'vitest'
import { cardUrl } from '../../src/client/index.ts'
import { breakOpportunities } from '../../src/text/unicode/breaks.ts'
import { graphemes } from '../../src/text/unicode/graphemes.ts'
import { escapeText } from '../../src/url/syntax/escape.ts'
import { appWith } from '../support/helpers.ts'
import { PHRASED_TITLES } from '../support/phrased-titles.ts'

const app = appWith({})
const textOf = async (path) => (await app.explain(path)).layers.find(({ lines }) => lines)
const set = (style, text, box) => textOf(`w_1000,h_600/l_text:${style}:${escapeText(text)},c_fit,${box}/blank.png`)
const stacked = (style, text, box, flags = '') =>
  textOf(
    `w_1000,h_600/l_stack:column,${box}/l_text:${style}:${escapeText(text)},fl_layer_apply${flags}/fl_layer_apply/blank.png`,
  )
const fitters = [
  ['a box', (style, text, box) => set(style, text, `${box},fl_text_fit`)],
  ['a stack', (style, text, box) => stacked(style, text, box, '.text_fit')],
]

const endsOf = (parts) =>
  parts.map((_, at) =>
    parts
      .slice(0, at + 1)
      .join('')
      .replace(/[ \u200b]/g, ''),
  )
/** The lines that end inside a phrase. */
const strays = (lines, phrases) => endsOf(lines).filter((end) => !endsOf(phrases).includes(end))
const [[, JAPANESE]] = PHRASED_TITLES

describe.each(PHRASED_TITLES)('%s', (_, phrases) => {
  const title = phrases.join('')

  test('breaks only between phrases, at any width that holds them', async () => {
    for (let width = 400; width <= 560; width += 40) {
      const { lines } = await stacked('Arial_40', title, `w_${width}`)
      expect([lines.length > 1, strays(lines, phrases)]).toEqual([true, []])
    }
  })

  test('does so on a built-in card', async () => {
    const { lines } = await textOf(cardUrl({ preset: 'basic', variables: { title } }))
    expect([lines.length > 1, strays(lines, phrases)]).toEqual([true, []])
  })

  test('loses nothing in a box narrower than a phrase', async () => {
    const { lines } = await set('Arial_20_balance', title, 'w_70')
    expect(endsOf(lines).at(-1)).toBe(endsOf(phrases).at(-1))
  })
})

test('a plain c_fit breaks between characters, and each of our own options between phrases', async () => {
  const title = '画像を動的に生成する方法'
  expect((await set('Arial_40', title, 'w_330')).lines).toEqual(['画像を動的に生成', 'する方法'])
  for (const [style, flag = ''] of [['_balance'], ['_lang_ja'], ['_max_lines_3'], ['', ',fl_text_fit']])
    expect((await set(`Arial_40${style}`, title, `w_330${flag}`)).lines).toEqual(['画像を動的に', '生成する方法'])
})

test("an author's U+200B comes before the model's phrases, which serve where it is too far", async () => {
  const marked = ['画像を動的', 'に生成する方法']
  expect(strays((await set('Arial_40_lang_ja', marked.join('\u200b'), 'w_330')).lines, marked)).toEqual([])
  const { lines } = await set('Arial_40_lang_ja', JAPANESE.join('').replace('で', 'で\u200b'), 'w_420')
  expect([lines[0], strays(lines, JAPANESE)]).toEqual(['Next.js 15で\u200b', []])
})

test('a phrase wider than the line breaks between its words', async () => {
  const { lines } = await set('Arial_40_lang_ja', 'マイクロサービスアーキテクチャの話', 'w_400')
  expect(lines).toEqual(['マイクロサービス', 'アーキテクチャの話'])
})

test('phrases are broken before text is cut', async () => {
  const title = '画像を動的に生成する方法を解説'
  expect((await set('Arial_40_lang_ja', title, 'w_330')).lines).toHaveLength(3)
  for (const cut of [
    await set('Arial_40_max_lines_2', title, 'w_330'),
    await stacked('Arial_40_max_lines_2', title, 'w_330'),
  ])
    expect(cut.lines).toEqual(['画像を動的に生成', 'する方法を解説'])
})

describe.each(fitters)('fitting in %s', (_, fit) => {
  test('shrinks a little to keep a phrase whole', async () => {
    const { lines, size } = await fit('Arial_80', '프로덕션에서도 배운 것', 'w_440,h_500')
    expect([lines[0], size < 80]).toEqual(['프로덕션에서도', true])
  })

  test('breaks a long phrase rather than make the text small', async () => {
    const title = 'マイクロサービスアーキテクチャ移行プロジェクトの話'
    const { lines, size } = await fit('Arial_80', title, 'w_600,h_500')
    expect(size).toBeGreaterThanOrEqual(70)
    expect(strays(lines, ['マイクロ', 'サービス', 'アーキテクチャ', '移行', 'プロジェクトの', '話'])).toEqual([])
  })
})

describe('terms', () => {
  const TERMS = 'C++ C++20 g++ C# .NET Node.js -> a->b != --force !important $9/month $5-$10 10–20 $$$ CI/CD km/h'

  test.each(TERMS.split(' '))('%s has no break in it', async (term) => {
    const inside = [...(await breakOpportunities(`a ${term} b`))].filter((at) => at > 2 && at < 2 + term.length)
    expect(inside).toEqual([])
  })

  test('C++ stays whole in a plain c_fit', async () => {
    for (let width = 700; width <= 780; width += 20) {
      const { lines } = await set('Inter_48', 'Why we moved from modern C++ to Rust', `w_${width}`)
      expect(lines.join(' ')).toBe('Why we moved from modern C++ to Rust')
    }
  })

  test('hyphens and addresses still break', async () => {
    expect([...(await breakOpportunities('well-known'))]).toEqual([5, 10])
    expect([...(await breakOpportunities('https://a.com/b/page'))]).toEqual([8, 14, 16, 20])
  })

  test('a heading may break before .NET, and not before a unit', async () => {
    expect((await set('Arial_40_lang_en', 'Migrating .NET', 'w_200')).lines).toEqual(['Migrating', '.NET'])
    expect((await set('Arial_40_lang_de', 'Nur noch 20 €', 'w_230')).lines).toEqual(['Nur noch', '20 €'])
  })
})

test('a Khmer or Lao word that the list lacks has no break before a vowel or a final consonant', async () => {
  expect([...(await breakOpportunities('ប្រទេសឆ្វ៉ឹខ់និង'))].sort((a, b) => a - b)).toEqual([13, 16])
  expect([...(await breakOpportunities('ປະເທດເຝຶາະແລະ'))].sort((a, b) => a - b)).toEqual([10, 13])
})

test('a Khmer or Burmese syllable is never parted', () => {
  expect(graphemes('ខ្មែរ')).toEqual(['ខ្មែ', 'រ'])
  expect(graphemes('ကမ္ဘာစား')).toEqual(['က', 'မ္ဘာ', 'စား'])
})

test('plain Latin words break where UAX #14 has it', async () => {
  const word = fc.stringMatching(/^[\dA-Za-zÀ-ɏ]{1,4}(['’][a-z])?[,.:;!?]?$/)
  await fc.assert(
    fc.asyncProperty(fc.array(word, { minLength: 1, maxLength: 6 }), fc.constantFrom('', ' '), async (words, end) => {
      const text = words.join(' ') + end
      const breaker = new LineBreaker(text)
      const expected = []
      for (let found = breaker.nextBreak(); found; found = breaker.nextBreak()) expected.push(found.position)
      expect([...(await breakOpportunities(text))]).toEqual(expected)
    }),
    { seed: 14, numRuns: 2000 },
  )
})

test('a line may break among characters that have no glyph', async () => {
  const { lines } = await set('Inter_30', '\u200d\u00ad🚀', 'w_1')
  expect(lines.at(-1)).toContain('🚀')
})
