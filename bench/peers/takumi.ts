import { readFileSync } from 'node:fs'
import { type Node, Renderer } from '@takumi-rs/core'
import { fontFile, HEIGHT, JPEG_QUALITY, type Peer, type Scene, TAGLINE, TEXT, templateFile, WIDTH } from '../scene.ts'

/** One renderer, with its fonts registered once and the template in its image cache. */
export async function create(scene: Scene): Promise<Peer> {
  const renderer = new Renderer()
  for (const weight of [400, 700] as const)
    await renderer.registerFont({ name: 'Inter', weight, data: readFileSync(fontFile(scene.folder, weight)) })
  const images = [{ src: 'template', data: readFileSync(templateFile(scene)) }]
  const block = (text: string, top: number, fontSize: number, fontWeight: number): Node => ({
    type: 'text',
    text,
    style: {
      position: 'absolute',
      left: TEXT.left,
      top,
      width: TEXT.width,
      fontSize,
      fontWeight,
      fontFamily: 'Inter',
      color: TEXT.color,
    },
  })
  const output =
    scene.format === 'png' ? ({ format: 'png' } as const) : ({ format: 'jpeg', quality: JPEG_QUALITY } as const)
  return {
    draw(title) {
      const children: Node[] = [
        { type: 'image', src: 'template', width: WIDTH, height: HEIGHT },
        block(title, TEXT.titleTop, TEXT.titleSize, 700),
        block(TAGLINE, TEXT.taglineTop, TEXT.taglineSize, 400),
      ]
      return renderer.render(
        { type: 'container', style: { display: 'flex', position: 'relative', width: WIDTH, height: HEIGHT }, children },
        { width: WIDTH, height: HEIGHT, images, ...output },
      )
    },
  }
}
