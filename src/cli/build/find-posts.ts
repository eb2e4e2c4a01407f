import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { glob } from 'tinyglobby'
import { pathFrom } from '../../node/files/paths.ts'
import { statOf } from '../../node/files/stat.ts'
import { UsageError } from '../command.ts'

export interface PostFile {
  /** Absolute. */
  path: string
  /** The card's path below the output folder, with forward slashes and no extension. */
  id: string
}

export const MARKDOWN = /\.(md|mdx|markdown)$/i
const IGNORE = ['**/node_modules/**']

async function expand(pattern: string): Promise<{ root: string; files: string[] }> {
  const stats = statOf(pattern)
  if (stats?.isFile()) return { root: dirname(resolve(pattern)), files: [resolve(pattern)] }
  const parts = pattern.split('/')
  const firstMagic = stats ? parts.length : parts.findIndex((part) => /[*?[{(!]/.test(part))
  if (firstMagic < 0) throw new UsageError(`There is no file or folder ${pattern}`)
  const root = resolve(parts.slice(0, firstMagic).join('/') || (isAbsolute(pattern) ? '/' : '.'))
  const found = await glob(parts.slice(firstMagic).join('/') || '**', { cwd: root, ignore: IGNORE })
  return { root, files: found.map((name) => join(root, name)) }
}

function commonFolder(folders: string[]): string {
  let common = folders[0]
  while (folders.some((folder) => relative(common, folder).split(sep)[0] === '..')) common = dirname(common)
  return common
}

/** Cards mirror the folders below the arguments' common root, so posts of the same name stay apart. */
export async function findPosts(patterns: string[]): Promise<{ folder: string; posts: PostFile[] }> {
  const found = await Promise.all(patterns.map(expand))
  const root = commonFolder(found.map((each) => each.root))
  const files = [...new Set(found.flatMap((each) => each.files))].filter((file) => MARKDOWN.test(file)).sort()
  if (files.length === 0) throw new UsageError(`No Markdown or MDX files match ${patterns.join(' ')}`)
  const all = new Set(files)
  const stemOf = (file: string): string => file.replace(MARKDOWN, '')
  const posts = files.map((file) => {
    // Beside hello.md, the card of hello.mdx keeps that extension in its name.
    const rival = ['.md', '.mdx', '.markdown'].map((known) => stemOf(file) + known).find((other) => all.has(other))
    const stem = rival === undefined || rival === file ? stemOf(file) : file
    return { path: file, id: pathFrom(root, stem) }
  })
  return { folder: commonFolder([...new Set(files.map(dirname))]), posts }
}
