import picomatch from 'picomatch'
import { largestGroup } from '../../group.ts'
import { isRemote } from '../../ops/refs.ts'
import type { Page, Skip } from '../../page/page.ts'
import { decode } from '../../url/syntax/escape.ts'

/** Why a file gets no card, in the words of the closing count. */
export type FileSkip = Skip | 'own image' | 'symbolic link'

function pathOf(image: string, url: string): string {
  return URL.canParse(image, url) ? decode(new URL(image, url).pathname) : image
}

/** A URL or a path from the root names one file. Any other pattern is the end of a path. */
function matcherFor(pattern: string, base: URL): (path: string) => boolean {
  const wanted = isRemote(pattern) ? pathOf(pattern, base.href) : pattern.replace(/^\.\//, '')
  const paths = wanted.startsWith('/') ? [wanted, decode(base.pathname) + wanted.slice(1)] : [`/**/${wanted}`]
  const matches = picomatch(paths, { dot: true })
  return (path) => paths.includes(path) || matches(path)
}

/** Gives a function for the images of a page that match none of these patterns. */
export function imagesOtherThan(patterns: string[], base: URL): (page: Page) => string[] {
  const matchers = patterns.map((pattern) => matcherFor(pattern, base))
  return ({ facts, url }) => facts.images.filter((image) => !matchers.some((matches) => matches(pathOf(image, url))))
}

/** The image that most of these pages show, if it looks like a theme's default. */
export function sharedImage(pages: Page[]): { path: string; count: number } | undefined {
  // With its query, by which an image service tells one picture from another.
  const imageOf = ({ facts, url }: Page): string => URL.parse(facts.images[0], url)?.href ?? facts.images[0]
  const [image = '', sharing = []] = largestGroup(pages, imageOf) ?? []
  return sharing.length > 1 ? { path: pathOf(image, pages[0].url), count: sharing.length } : undefined
}
