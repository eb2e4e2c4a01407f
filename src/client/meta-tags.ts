export interface MetaOptions {
  /** The picture's absolute URL. */
  image: string
  alt?: string
  /** By default the size in the URL's last plain resize, or 1200×630 for a card; left out if the URL does not tell. */
  width?: number
  height?: number
  /** By default from the URL's `f_` or extension. */
  type?: string
  title?: string
  description?: string
  /** The page's own URL. */
  url?: string
}

export type MetaTag = { property: string; content: string } | { name: string; content: string }

const ENTITIES: Record<string, string> = { '&': '&amp;', '"': '&quot;', "'": '&#39;', '<': '&lt;', '>': '&gt;' }

function typeOf(path: string): string | undefined {
  const format =
    [...path.matchAll(/[/,]f_(\w+)(?=[/,:])/g)].at(-1)?.[1] ?? /\.(jpe?g|png|webp|avif|gif)$/i.exec(path)?.[1]
  // Crawlers get JPEG from f_auto, unless the picture has transparency.
  return format && `image/${format.toLowerCase().replace(/^(jpg|auto)$/, 'jpeg')}`
}

/** The size that the path's resizes of the base give, as far as the text alone tells. */
function sizeOf(path: string): number[] {
  const open: string[][] = [[]]
  for (const component of path.split('/')) {
    if (/(^|,)[lu]_/.test(component)) open.push([])
    else if (component.includes('layer_apply')) open.length > 1 && open.pop()
    else open[open.length - 1].push(component)
  }
  const own = open.flat()
  const read = (component: string | undefined, key: string): number =>
    Number(new RegExp(`(?:^|,)${key}_([\\d.]+)(?:,|$)`).exec(component ?? '')?.[1])
  const resize = own.findLast((component) => /(^|,)([wh]|ar)_/.test(component))
  const dpr =
    read(
      own.findLast((component) => /(^|,)dpr_/.test(component)),
      'dpr',
    ) || 1
  // After any other resize the size depends on the source, and a wrong size does more harm than none.
  if (resize && /c_(m?fit|limit|lfill|mpad)|[wh]_\d*\./.test(resize)) return []
  const startsBlank = !path.includes('/image/') || /\/blank(\.\w+)?$/.test(path)
  const size = resize ? [read(resize, 'w'), read(resize, 'h')] : startsBlank ? [1200, 630] : []
  return size.every(Boolean) ? size.map((side) => Math.round(side * dpr)) : []
}

/** Open Graph and Twitter tags for a picture, as escaped HTML or as objects. */
export function metaTags(options: MetaOptions, as?: 'html'): string
export function metaTags(options: MetaOptions, as: 'objects'): MetaTag[]
export function metaTags(options: MetaOptions, as: 'html' | 'objects' = 'html'): string | MetaTag[] {
  const { image, title, description, url, alt = title } = options
  if (!/^https?:\/\//i.test(image)) throw new TypeError('metaTags needs an absolute image URL, as crawlers do')
  const path = image.split('?')[0]
  const [width, height] = sizeOf(path)
  const contents = {
    'og:title': title,
    'og:description': description,
    'og:url': url,
    'og:image': image,
    'og:image:width': options.width ?? width,
    'og:image:height': options.height ?? height,
    'og:image:type': options.type ?? typeOf(path),
    'og:image:alt': alt,
    'twitter:card': 'summary_large_image',
    'twitter:image': image,
    'twitter:image:alt': alt,
  }
  const tags = Object.entries(contents)
    .filter(([, content]) => content)
    .map(
      ([key, content]): MetaTag =>
        key.startsWith('og:') ? { property: key, content: String(content) } : { name: key, content: String(content) },
    )
  if (as === 'objects') return tags
  const attributes = (tag: MetaTag): string[] =>
    Object.entries(tag).map(([key, value]) => `${key}="${value.replace(/[&"'<>]/g, (mark) => ENTITIES[mark])}"`)
  return tags.map((tag) => `<meta ${attributes(tag).join(' ')}>`).join('\n')
}
