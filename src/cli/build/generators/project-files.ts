import { readFileSync } from 'node:fs'
import { dirname, extname, join } from 'node:path'
import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js'
import { globSync } from 'tinyglobby'
import { attempt } from '../../../attempt.ts'
import { foldersUp, pathInside } from '../../../node/files/paths.ts'
import { statOf } from '../../../node/files/stat.ts'
import { readData, readFrontMatter } from '../front-matter/read.ts'
import type { Data } from '../front-matter/values.ts'

const TEMPLATES = '**/*.{html,njk,liquid,webc,hbs,astro,js,jsx,ts,tsx,svelte,vue}'

/** The first of these files that the folder has. */
export function findFile(folder: string, names: string[]): string | undefined {
  return names.map((name) => join(folder, name)).find((path) => statOf(path)?.isFile())
}

/** Empty if there is no such file. */
export function textOf(path: string | undefined): string {
  return path && statOf(path)?.isFile() ? legacyHookDecode(readFileSync(path)) : ''
}

/** A JavaScript file without its comments, to be searched. It is never run. */
export function codeOf(path: string | undefined): string {
  return textOf(path).replace(/("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`)|\/\/.*|\/\*[\s\S]*?\*\//g, '$1')
}

/** The value of `name: 'value'` in such code. */
export function stringOption(code: string, name: string): string | undefined {
  return new RegExp(`\\b${name}["']?\\s*:\\s*(["'\`])([^"'\`$]*)\\1`).exec(code)?.[2]
}

/** The keys of a YAML, TOML or JSON file, or of a page's front matter. Its faults are for the generator to report. */
export function dataOf(path: string | undefined): Data {
  const text = textOf(path)
  if (!path || !text) return {}
  const extension = extname(path).slice(1)
  const syntax = extension === 'toml' || extension === 'json' ? extension : 'yaml'
  return attempt(() => (extension === 'md' ? readFrontMatter(text).data : readData(text, syntax))) ?? {}
}

/** For a file, what `read` gives for each folder from just below `root` down to the file's. It reads each only once. */
export function perFolder<T>(root: string, read: (folder: string) => T): (file: string) => T[] {
  const known = new Map<string, T>()
  return (file) => {
    const folders = foldersUp(dirname(file)).filter((folder) => pathInside(root, folder))
    for (const folder of folders.reverse()) if (!known.has(folder)) known.set(folder, read(folder))
    return folders.map((folder) => known.get(folder) as T)
  }
}

export function templatesIn(root: string, folders: string[]): string[] {
  const patterns = folders.map((folder) => `${folder}/${TEMPLATES}`)
  return globSync(patterns, { cwd: root, absolute: true, ignore: ['**/node_modules/**'] }).map(textOf)
}

/** Whether templates write the tag, and read the key. */
export function writesTag(templates: string[], key: string): boolean {
  const reading = new RegExp(`(?<![\\w:/-])${key}(?![\\w/-])`, 'i')
  return templates.some((text) => text.includes('og:image') && reading.test(text))
}

export function dependsOn(folder: string, name: string): boolean {
  return new RegExp(`"${name}"\\s*:`).test(textOf(join(folder, 'package.json')))
}
