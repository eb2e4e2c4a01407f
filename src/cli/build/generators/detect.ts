import { existsSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { foldersUp, pathInside } from '../../../node/files/paths.ts'
import { statOf } from '../../../node/files/stat.ts'
import { hasLedgerFor } from '../ledger.ts'
import { detectAstro } from './astro.ts'
import { detectEleventy } from './eleventy.ts'
import type { Generator } from './generator.ts'
import { detectHugo } from './hugo.ts'
import { detectJekyll } from './jekyll.ts'
import { otherGenerator } from './other.ts'
import { detectZola } from './zola.ts'

/** Zola comes before Hugo, since both may have a config.toml. */
const DETECTORS = [detectAstro, detectEleventy, detectZola, detectHugo, detectJekyll]
const WEB_ROOTS = ['public', 'static', 'dist', '_site']

/** No further up than the repository's root. A submodule, whose .git is a file, is part of the site. */
function generatorAbove(start: string): Generator | undefined {
  for (const folder of foldersUp(start)) {
    for (const detect of DETECTORS) {
      const generator = detect(folder)
      if (generator) return generator
    }
    if (statOf(join(folder, '.git'))?.isDirectory()) break
  }
  return undefined
}

/** A folder that is not published, and is the same whichever posts are named and wherever the command is run. */
function rootAbove(out: string, posts: string): string {
  const here = resolve('.')
  // The whole project may lie in a folder of such a name.
  const webRoot = foldersUp(out).find(
    (folder) => WEB_ROOTS.includes(basename(folder)) && !foldersUp(here).includes(folder),
  )
  const candidates = foldersUp(dirname(webRoot ?? resolve(out)))
  const isProject = (folder: string): boolean => ['package.json', '.git'].some((name) => existsSync(join(folder, name)))
  const holdsPosts = (folder: string): boolean => pathInside(folder, posts) !== undefined
  return (
    candidates.find((folder) => hasLedgerFor(folder, out)) ??
    candidates.find((folder) => isProject(folder) || folder === here) ??
    (holdsPosts(here) ? here : candidates[0])
  )
}

/** The generator of the project that holds the posts, or else the output folder. */
export function detectGenerator(posts: string, out: string): Generator {
  return generatorAbove(posts) ?? generatorAbove(out) ?? otherGenerator(rootAbove(out, posts))
}
