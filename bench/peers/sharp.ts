import sharp, { type OverlayOptions } from 'sharp'
import { fontFile, HEIGHT, JPEG_QUALITY, type Peer, type Scene, TAGLINE, TEXT, templateFile, WIDTH } from '../scene.ts'

/** sharp's own text, composited on a template that is decoded once. */
export async function create(scene: Scene): Promise<Peer> {
  const template = await sharp(templateFile(scene)).removeAlpha().raw().toBuffer()
  const block = (text: string, top: number, size: number, weight: 400 | 700): OverlayOptions => ({
    left: TEXT.left,
    top: top + 14,
    input: {
      text: {
        text: `<span foreground="${TEXT.color}">${text}</span>`,
        font: `Inter ${weight === 700 ? 'Bold ' : ''}${size}`,
        fontfile: fontFile(scene.folder, weight),
        width: TEXT.width,
        rgba: true,
      },
    },
  })
  return {
    draw(title) {
      const card = sharp(template, { raw: { width: WIDTH, height: HEIGHT, channels: 3 } })
        .composite([
          block(title, TEXT.titleTop, TEXT.titleSize, 700),
          block(TAGLINE, TEXT.taglineTop, TEXT.taglineSize, 400),
        ])
        .removeAlpha()
      return (scene.format === 'png' ? card.png() : card.jpeg({ quality: JPEG_QUALITY })).toBuffer()
    },
  }
}
