import { join } from 'node:path'
import { digest } from './digest.ts'
import { listFiles, stampOf, statOf } from './folder.ts'

/** Fonts are told apart by content, but these are surely none. */
const NO_FONT = /\.(json|md|txt|css|html|pdf|png|jpe?g|svg|zip)$/i
/** A scan slower than this is not repeated at once, so that a large folder cannot slow every request. */
const SLOW_SCAN_MS = 1

export function fontCandidates(folder: string): string[] {
  return listFiles(folder).filter((name) => !NO_FONT.test(name))
}

/** Gives a function whose result changes whenever a file in the fonts folder does. */
export function watchFonts(folder: string | undefined): () => string {
  let [listing, version, validUntil] = ['', 'none', 0]
  return () => {
    const started = performance.now()
    if (folder === undefined || started < validUntil) return version
    const stamps = fontCandidates(folder).map((name) => {
      const stats = statOf(join(folder, name))
      return `${name} ${stats && stampOf(stats)}`
    })
    const cost = performance.now() - started
    if (cost > SLOW_SCAN_MS && stamps.length > 50) validUntil = started + Math.min(2000, 100 * cost)
    if (listing !== stamps.join('\n')) {
      listing = stamps.join('\n')
      version = digest(Buffer.from(listing))
    }
    return version
  }
}
