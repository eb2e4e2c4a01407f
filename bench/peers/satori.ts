import { readFileSync } from 'node:fs'
import { Resvg } from '@resvg/resvg-js'
import satori from 'satori'
import { fontFile, HEIGHT, type Peer, type Scene, TAGLINE, TEXT, templateFile, WIDTH } from '../scene.ts'

/** One fonts array for every call, as Satori's docs advise, and no system fonts for resvg. It writes no JPEG. */
export async function create(scene: Scene): Promise<Peer | undefined> {
  if (scene.format !== 'png') return undefined
  const fonts = ([400, 700] as const).map((weight) => ({
    name: 'Inter',
    weight,
    data: readFileSync(fontFile(scene.folder, weight)),
  }))
  const src = `data:image/${scene.template === 'flat' ? 'png' : 'jpeg'};base64,${readFileSync(templateFile(scene), 'base64')}`
  const block = (children: string, top: number, fontSize: number, fontWeight: number): object => ({
    type: 'div',
    props: {
      children,
      style: { position: 'absolute', left: TEXT.left, top, width: TEXT.width, fontSize, fontWeight, color: TEXT.color },
    },
  })
  return {
    async draw(title) {
      const children = [
        { type: 'img', props: { src, width: WIDTH, height: HEIGHT } },
        block(title, TEXT.titleTop, TEXT.titleSize, 700),
        block(TAGLINE, TEXT.taglineTop, TEXT.taglineSize, 400),
      ]
      const svg = await satori(
        { type: 'div', props: { style: { display: 'flex' }, children } },
        { width: WIDTH, height: HEIGHT, fonts },
      )
      return new Resvg(svg, { font: { loadSystemFonts: false } }).render().asPng()
    },
  }
}
