// The card that every renderer draws.
import { copyFileSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import sharp from 'sharp'
import { ROOT, scratchFolder } from '../scripts/processes.ts'

export const [WIDTH, HEIGHT] = [1200, 630]
export const TEXT = {
  left: 440,
  width: 700,
  titleTop: 130,
  titleSize: 63,
  taglineTop: 440,
  taglineSize: 39,
  color: '#232129',
}
export const TAGLINE = 'A tagline that sits under the title'
export const JPEG_QUALITY = 80

export type Template = 'flat' | 'photo'
export type Format = 'png' | 'jpeg'

export interface Scene {
  /** Holds flat.png, photo.jpg and fonts/. */
  folder: string
  template: Template
  format: Format
}

export interface Peer {
  draw(title: string): Promise<Uint8Array>
  close?(): Promise<void>
}

const WORDS =
  'caching fonts pixels render servers images layout social faster titles quietly behind every modern weekend building lessons from with our why'.split(
    ' ',
  )

/** A different title for each number, about three lines long. */
export function titleFor(number: number): string {
  let state = number * 2654435761 + 1
  const words = Array.from({ length: 7 }, () => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0
    return WORDS[(state >>> 16) % WORDS.length]
  })
  return `Part ${number}: ${words.join(' ')}`
}

export const templateFile = ({ folder, template }: Scene): string =>
  join(folder, template === 'flat' ? 'flat.png' : 'photo.jpg')
export const fontFile = (folder: string, weight: 400 | 700): string => join(folder, 'fonts', `Inter-${weight}.ttf`)

/** Sizes 64 and 40 are drawn with the ems of 63 and 39 pixels that the peers are given. */
export function cardPath({ template, format }: Pick<Scene, 'template' | 'format'>, title: string): string {
  const layer = (style: string, text: string, top: number): string =>
    `l_text:Inter_${style}:${encodeURIComponent(text)},co_rgb:232129,c_fit,w_${TEXT.width},g_north_west,x_${TEXT.left},y_${top + 14}`
  const output = format === 'png' ? 'f_png' : `f_jpg,q_${JPEG_QUALITY}`
  return `/image/upload/w_${WIDTH},h_${HEIGHT},c_fill,${output}/${layer('64_bold', title, TEXT.titleTop)}/${layer('40', TAGLINE, TEXT.taglineTop)}/${template}`
}

/** A stand-in photograph: the sample landscape under seeded noise of every scale, so it compresses like one. */
export async function drawPhoto(width: number, height: number): Promise<Buffer> {
  const pixels = new Uint8ClampedArray(
    await sharp(join(ROOT, 'assets/photo.jpg')).resize(width, height).modulate({ brightness: 1.25 }).raw().toBuffer(),
  )
  let state = 1
  for (const cell of [1, 2, 4, 8, 24, 64]) {
    const raw = { width: Math.ceil(width / cell), height: Math.ceil(height / cell), channels: 1 } as const
    const noise = Uint8Array.from({ length: raw.width * raw.height }, () => {
      state = (Math.imul(state, 1103515245) + 12345) >>> 0
      return state >>> 24
    })
    const grain = await sharp(noise, { raw }).resize(width, height, { fit: 'fill' }).extractChannel(0).raw().toBuffer()
    for (let at = 0; at < pixels.length; at++) pixels[at] += (grain[(at / 3) | 0] - 128) * (cell === 1 ? 0.05 : 0.1)
  }
  return sharp(pixels, { raw: { width, height, channels: 3 } })
    .jpeg({ quality: 90 })
    .toBuffer()
}

/** Makes the templates in a folder that goes when the process ends. `photo` is a real photograph to use instead. */
export async function prepareScene(photo?: string): Promise<string> {
  const folder = scratchFolder()
  await sharp(join(ROOT, 'assets/card.png'))
    .extract({ left: 40, top: 669 - HEIGHT, width: WIDTH, height: HEIGHT })
    .png()
    .toFile(join(folder, 'flat.png'))
  await sharp(photo ?? (await drawPhoto(WIDTH, HEIGHT)))
    .resize(WIDTH, HEIGHT)
    .jpeg({ quality: 90 })
    .toFile(join(folder, 'photo.jpg'))
  return folder
}

/** Static Inter for the peers, some of which cannot read WOFF2 or variable fonts. */
export function addPeerFonts(folder: string): void {
  mkdirSync(join(folder, 'fonts'), { recursive: true })
  for (const [weight, name] of [
    [400, 'Regular'],
    [700, 'Bold'],
  ] as const)
    copyFileSync(
      join(ROOT, `bench/node_modules/@expo-google-fonts/inter/${weight}${name}/Inter_${weight}${name}.ttf`),
      fontFile(folder, weight),
    )
}
