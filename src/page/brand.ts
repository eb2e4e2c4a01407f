// A site's logo and colour, as its home page gives them.
import { parseAnyColor } from '../card/css/syntax.ts'
import { channels, isVivid } from '../ops/color.ts'
import type { Sourced } from './html/facts.ts'
import { baseOf, type Page } from './page.ts'

export interface Brand {
  /** As the value of an image variable. */
  logo?: Sourced
  accent?: Sourced
  /** Why it has no logo, though the site names one. */
  problem?: string
}

/** A picture, as far as it bears on being a logo. */
export interface Logo {
  /** The value of an image variable that names it. */
  id: string
  /** Its longer side, in pixels. */
  size: number
  /** Its commonest vivid colour. */
  color?: string
}

/** How a site's files are had. Each gives undefined for one that is missing or cannot be read. */
export interface SiteFiles {
  text(url: string): Promise<string | undefined>
  /** It may give the reason in place of undefined. */
  logo(url: string): Promise<Logo | string | undefined>
}

interface Icon {
  url: string
  source: string
  size: number
}

/** A smaller picture would be a blur on a card. */
const LEAST_SIZE = 32
/** What the kinds of icon that state no size usually have. */
const [SVG_SIZE, TOUCH_SIZE, USUAL_SIZE] = [1024, 180, 32]
const MOST_TRIES = 4

function iconAt(address: unknown, from: string, source: string, sizes: unknown = '', usualSize = USUAL_SIZE): Icon[] {
  if (typeof address !== 'string' || !address || !URL.canParse(address, from)) return []
  const { href, pathname } = new URL(address, from)
  const stated = [...String(sizes).matchAll(/(\d+)x/gi)].map(([, width]) => Number(width))
  const size = /\.svg$/i.test(pathname) ? SVG_SIZE : stated.length > 0 ? Math.max(...stated) : usualSize
  return [{ url: href, source, size }]
}

const largestFirst = (icons: Icon[]): Icon[] => icons.sort((a, b) => b.size - a.size)

async function readManifest(home: Page, files: SiteFiles): Promise<{ icons: Icon[]; color?: unknown }> {
  try {
    if (!home.facts.manifest) return { icons: [] }
    const { href } = new URL(home.facts.manifest, baseOf(home))
    const { icons = [], theme_color: color } = JSON.parse((await files.text(href)) ?? '{}')
    // The other purposes are a silhouette, and a picture with a margin that is meant to be cut off.
    const plain = (icons as Record<string, unknown>[]).filter(({ purpose = 'any' }) => /\bany\b/.test(String(purpose)))
    return { icons: plain.flatMap(({ src, sizes }) => iconAt(src, href, 'the manifest', sizes)), color }
  } catch (error) {
    // Browsers pass over a broken manifest too.
    if (error instanceof SyntaxError || error instanceof TypeError) return { icons: [] }
    throw error
  }
}

/** Most sites' theme-color is their white or black background, which is no accent. */
function asAccent(value: unknown, source: string): Sourced | undefined {
  const color = typeof value === 'string' ? parseAnyColor(value) : undefined
  if (!color) return undefined
  const [red, green, blue] = channels(color)
  return isVivid(red, green, blue) ? { text: color.slice(1, 7), source } : undefined
}

export async function findBrand(home: Page, files: SiteFiles): Promise<Brand> {
  const { logo: stated, icons, themeColors } = home.facts
  const manifest = await readManifest(home, files)
  const linked = icons.flatMap(({ rel = '', href, sizes }) =>
    iconAt(href, baseOf(home), "the site's icon", sizes, /touch/i.test(rel) ? TOUCH_SIZE : USUAL_SIZE),
  )
  const candidates = [
    ...iconAt(stated?.text, baseOf(home), stated?.source ?? ''),
    ...largestFirst(manifest.icons).slice(0, 1),
    ...largestFirst(linked),
  ]
  const accent =
    themeColors.map((color) => asAccent(color, 'theme-color')).find(Boolean) ?? asAccent(manifest.color, 'the manifest')
  let problem: string | undefined
  for (const { url, source, size } of candidates.slice(0, MOST_TRIES)) {
    const logo = await files.logo(url)
    if (typeof logo === 'string') problem ??= logo
    else if (logo && (logo.size >= LEAST_SIZE || size === SVG_SIZE))
      return { logo: { text: logo.id, source }, accent: accent ?? asAccent(logo.color, 'the logo') }
  }
  return { accent, problem }
}
