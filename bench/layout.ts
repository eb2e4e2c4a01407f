import { NodeFontStore } from '../src/node/fonts/font-store.ts'
import { FontLibrary } from '../src/text/fonts/library.ts'
import { layOut } from '../src/text/layout/layout.ts'
import { medianTime } from './numbers.ts'

const SAMPLES = {
  Latin: 'Why we rewrote the image pipeline in a weekend, and what broke. ',
  Japanese: '日本語のタイトルでも、句読点や「かぎ括弧」の位置が崩れません。',
  mixed: 'Hello مرحبا بالعالم ภาษาไทยอ่านง่าย क्षत्रिय 漢字 👩‍👩‍👧 ',
}
const LENGTHS = [200, 500, 1000, 2000]

export async function run(): Promise<void> {
  const library = new FontLibrary(new NodeFontStore(undefined, ''), 64e6)
  const style = { family: 'Inter', size: 32, weight: 700, italic: false }
  const box = { style, width: 900, height: Infinity, fit: false, margin: 0, untrimmed: false }
  let serial = 1000
  for (const [name, sample] of Object.entries(SAMPLES)) {
    const time = (length: number): Promise<number> => {
      const text = [...sample.repeat(200)].slice(0, length - 5).join('')
      // A text that recurs would not be shaped again.
      return medianTime(101, () => layOut([{ text: `${serial++} ${text}` }], box, { library }, () => {}))
    }
    await time(500)
    const cells: string[] = []
    for (const length of LENGTHS) cells.push(((1000 * (await time(length))) / length).toFixed(1))
    console.log(`Layout, ${name}: ${cells.join(', ')} µs a character at ${LENGTHS.join(', ')} characters`)
  }
}
