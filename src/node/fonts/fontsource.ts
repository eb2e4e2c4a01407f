import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, dirname, join } from 'node:path'
import { attempt } from '../../attempt.ts'
import { type FaceEntry, type Family, familyKey } from '../../text/fonts/font.ts'
import { foldersUp } from '../files/paths.ts'

function readRanges(text: string): number[] {
  return text.split(',').flatMap((range) => {
    const [first, last = first] = range.trim().slice(2).split('-')
    return [Number.parseInt(first, 16), Number.parseInt(last, 16)]
  })
}

/**
 * Reads an @fontsource package by its style sheets, given its files' names. Each face's `file` is a relative URL.
 * `variant` names the axes to take of a variable font.
 */
export function parseFontsource(files: string[], readSheet: (name: string) => string, variant = 'wght'): Family {
  const sheets = files.toSorted().filter((name) => new RegExp(`^(${variant}|\\d+)(-italic)?\\.css$`).test(name))
  let name = ''
  const faces: FaceEntry[] = []
  for (const sheet of sheets.length > 0 ? sheets : ['index.css'])
    for (const [, rule] of readSheet(sheet).matchAll(/@font-face\s*\{([^}]*)\}/g)) {
      const property = (key: string): string | undefined => new RegExp(`${key}:\\s*([^;]+)`).exec(rule)?.[1]
      const [lightest, heaviest = lightest] = (property('font-weight') ?? '400').split(' ').map(Number)
      const ranges = property('unicode-range')
      name = (property('font-family') ?? '').replace(/['"]/g, '').replace(/ Variable$/, '')
      faces.push({
        file: /url\(['"]?([^)'"]+)/.exec(rule)?.[1] ?? '',
        weights: [lightest, heaviest],
        italic: property('font-style') === 'italic',
        ranges: ranges ? readRanges(ranges) : undefined,
      })
    }
  // A family that is not split declares a range all the same, often a narrower one than its file covers.
  if (new Set(faces.map(({ ranges }) => String(ranges))).size === 1) for (const face of faces) face.ranges = undefined
  // In CSS the last rule that covers a character wins.
  return { name, faces: faces.reverse() }
}

/** Reads an installed @fontsource package. Each face's `file` is a path that starts with `folder`. */
export function readFontsource(folder: string): Family {
  const { name, faces } = parseFontsource(readdirSync(folder), (sheet) => readFileSync(join(folder, sheet), 'utf8'))
  return { name, faces: faces.map((face) => ({ ...face, file: join(folder, face.file) })) }
}

/**
 * The folders of the @fontsource packages that the nearest package.json lists, by family key. Under Yarn's Plug'n'Play
 * there is no node_modules to look in.
 */
export function listedFontsource(start: string): Map<string, string> {
  const manifest = join(start, 'package.json')
  if (!existsSync(manifest)) return dirname(start) === start ? new Map() : listedFontsource(dirname(start))
  const { dependencies, devDependencies } = JSON.parse(readFileSync(manifest, 'utf8'))
  const names = Object.keys({ ...dependencies, ...devDependencies }).filter((name) =>
    /^@fontsource(-variable)?\//.test(name),
  )
  const found = new Map<string, string>()
  // A variable font sorts first, and is put in last.
  for (const name of names.sort().reverse()) {
    // It may be listed, but not installed.
    const sheet = attempt(() => createRequire(manifest).resolve(`${name}/index.css`))
    if (sheet) found.set(familyKey(basename(name)), dirname(sheet))
  }
  return found
}

/** The folders of the @fontsource packages that a program in `start` could import, by family key. */
export function installedFontsource(start: string): Map<string, string> {
  const found = new Map<string, string>()
  for (const folder of foldersUp(start))
    for (const scope of ['@fontsource-variable', '@fontsource']) {
      const root = join(folder, 'node_modules', scope)
      for (const name of existsSync(root) ? readdirSync(root) : [])
        if (!found.has(familyKey(name)) && existsSync(join(root, name, 'index.css')))
          found.set(familyKey(name), join(root, name))
    }
  return found
}
