// On a private CDN, /blog/a.jpg is the picture blog/a. Overprint would take `blog` for a cloud name, and look for `a`.
import { attempt } from '../../attempt.ts'
import { splitAddress } from '../../url/syntax/address.ts'
import { HOLE } from './find-urls.ts'
import type { Located } from './origins.ts'

const TYPED = /^(?:\/([^/]+))?\/(?:image|video|raw)\/(?:upload|fetch|private|authenticated)\//
/** Beginnings that may be dropped like a cloud name, or are read as they are meant. */
const NO_FOLDER = /^(v\d+|iu|(private_|authenticated_)?images)$/

/** The segment that the service would drop as a cloud name, where no delivery type follows it. */
function droppedSegment(path: string): string | undefined {
  // The report says what is wrong with a path that cannot be split.
  const [, first, more] = attempt(() => splitAddress(path))?.prefix.split('/') ?? []
  return first === undefined || more !== undefined || NO_FOLDER.test(first) || first.includes(HOLE) ? undefined : first
}

/** For each mount, the cloud names that stand before a delivery type. An empty one marks a private CDN. */
function cloudNames(urls: Located[]): Map<string, Set<string>> {
  const names = new Map<string, Set<string>>()
  for (const { mount, path } of urls) {
    const own = /\/\/([\w-]+)-res\.cloudinary\.com$/.exec(mount)?.[1]
    const known = names.get(mount) ?? new Set(own ? ['', own] : [])
    const typed = TYPED.exec(path)
    if (typed && !mount.endsWith('//res.cloudinary.com')) known.add(typed[1] ?? '')
    names.set(mount, known)
  }
  return names
}

/** Gives a private CDN's URLs that start with a folder the delivery type that they leave out. */
export function completeRootPaths<T extends Located>(urls: T[]): T[] {
  const names = cloudNames(urls)
  return urls.map((url) => {
    const clouds = names.get(url.mount)
    const first = clouds?.has('') ? droppedSegment(url.path) : undefined
    if (first === undefined || clouds?.has(first)) return url
    return { ...url, path: `/image/upload${url.path}`, startsWithFolder: true }
  })
}
