import { LRUCache } from 'lru-cache'
import type { Warn } from '../../errors.ts'
import { Seen } from '../../seen.ts'
import type { FontLibrary, MainFont } from '../fonts/library.ts'
import type { ShapedParagraph, Shaping } from './shape.ts'
import type { Endings } from './wrap.ts'

/** A text with its fonts chosen and its glyphs found, but no size or lines. It is shared and must not be changed. */
export interface ShapedText {
  text: string
  main: MainFont
  paragraphs: ShapedParagraph[]
  shaping: Shaping
  endings: Endings
  /** A font of it has other letter forms for other sizes. */
  isOptical: boolean
}

interface Kept {
  shaped: ShapedText
  warnings: string[]
}

const MAX_BYTES = 1_000_000
/** About what a text holds, and each character of it. */
const [TEXT_BYTES, CHARACTER_BYTES] = [4000, 500]

/** Texts hold their fonts open, so they go with the library's `generation`. */
const caches = new WeakMap<object, { seen: Seen; kept: LRUCache<string, Kept> }>()

function cacheOf({ generation }: FontLibrary): { seen: Seen; kept: LRUCache<string, Kept> } {
  const cache = caches.get(generation) ?? {
    seen: new Seen(MAX_BYTES / 10),
    kept: new LRUCache<string, Kept>({
      maxSize: MAX_BYTES,
      maxEntrySize: MAX_BYTES / 8,
      sizeCalculation: ({ shaped }, key) => TEXT_BYTES + CHARACTER_BYTES * shaped.text.length + 2 * key.length,
    }),
  }
  caches.set(generation, cache)
  return cache
}

/** Shapes a text, unless it comes again and again, as a site's name does. It warns alike either way. */
export async function recalledOrShaped(
  library: FontLibrary,
  key: string,
  shape: (warn: Warn) => Promise<ShapedText>,
  warn: Warn,
): Promise<ShapedText> {
  const { seen, kept } = cacheOf(library)
  let known = kept.get(key)
  if (!known) {
    const warnings: string[] = []
    known = { shaped: await shape((message) => void warnings.push(message)), warnings }
    if (seen.again(key)) kept.set(key, known)
  }
  for (const message of known.warnings) warn(message)
  return known.shaped
}
