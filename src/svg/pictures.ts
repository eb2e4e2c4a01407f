import { OverprintError } from '../errors.ts'
import { enforce } from '../limits.ts'
import type { Image } from '../pixels/image.ts'
import { lengthOf } from './attributes.ts'
import type { Builder, Pending } from './builder.ts'
import { dataOf } from './data-url.ts'
import { fitting } from './geometry.ts'
import type { Reading } from './reading.ts'
import { group, link, type Node, node } from './tree.ts'

const MAX_PICTURES = 500

/** A picture inside an SVG. It is decoded by our own codecs, at the size that it is shown at, and put back as a PNG. */
export interface Embedded {
  image: Image
  /** The elements that get the PNG. */
  holders: Node[]
  /** Its one `<image>`, which each place that shows it refers to. */
  definition: Node
  isPixelated?: boolean
}

type OpenEmbedded = (file: Uint8Array) => Promise<Image>

/** A browser leaves out a picture that it cannot read, and draws the rest. */
export function isUnreadable(error: unknown): error is OverprintError {
  return error instanceof OverprintError && ['bad_source', 'unsupported'].includes(error.code)
}

export const sourcePixelsOf = ({ vector, width, height }: Image): number => vector?.sourcePixels ?? width * height

async function openPicture(url: string, open: OpenEmbedded, reading: Reading): Promise<Image | undefined> {
  reading.hold(url.length)
  const file = dataOf(url)
  if (file?.length === 0) return undefined
  try {
    if (file) return await open(file)
    reading.omit('an embedded picture whose base64 is damaged')
  } catch (error) {
    if (!isUnreadable(error)) throw error
    reading.note(`is drawn without a picture in it: ${error.message}`)
  }
  return undefined
}

function show({ node: target, element, place }: Pending, picture: Embedded, builder: Builder): void {
  const { image, definition } = picture
  const [x = 0, y = 0, across, down] = ['x', 'y', 'width', 'height'].map((name) => lengthOf(element, name, place))
  const width = across ?? (down === undefined ? image.width : (down * image.width) / image.height)
  const port = { x, y, width, height: down ?? (width * image.height) / image.width }
  const { visibility = 'visible', 'image-rendering': rendering = '' } = place.style.inherited
  if (!(port.width > 0 && port.height > 0) || visibility !== 'visible') return
  picture.isPixelated ||= /pixelated|crisp-edges/.test(rendering)
  const aspect = element.attribs.preserveAspectRatio
  const use = node('use', { width: image.width, height: image.height })
  link(use, 'href', definition)
  const content = group([use], fitting({ x: 0, y: 0, width: image.width, height: image.height }, port, aspect))
  target.children.push(aspect?.includes('slice') ? builder.clipped(content, port) : content)
}

/** Reads the header of each embedded picture, and puts its place in the tree. */
export async function embedPictures(builder: Builder, open: OpenEmbedded): Promise<Embedded[]> {
  const { reading } = builder
  const byUrl = new Map<string, Embedded | undefined>()
  let sourcePixels = 0
  for (const pending of builder.pictures) {
    const url = pending.element.attribs.href?.trim() ?? ''
    if (!/^data:/i.test(url)) {
      if (url) reading.omitExternal(url)
      continue
    }
    if (!byUrl.has(url)) {
      if (byUrl.size >= MAX_PICTURES)
        throw new OverprintError('unsupported', `${reading.name} embeds over ${MAX_PICTURES} pictures`)
      const image = await openPicture(url, open, reading)
      const attributes = { width: image?.width, height: image?.height, preserveAspectRatio: 'none' }
      const definition = node('image', attributes)
      byUrl.set(url, image && { image, definition: builder.define(definition), holders: [definition] })
      if (image) sourcePixels += sourcePixelsOf(image)
      enforce(reading.limits, 'sourcePixels', sourcePixels, `The size of the pictures in ${reading.name}`)
      if (image?.isAnimated) reading.note('embeds an animation, of which the first frame is drawn')
    }
    const picture = byUrl.get(url)
    if (picture && pending.node.name === 'feImage') picture.holders.push(pending.node)
    else if (picture) show(pending, picture, builder)
  }
  return [...byUrl.values()].filter((picture) => picture !== undefined)
}
