import { basename, dirname, relative, sep } from 'node:path'
import { foldersUp, pathInside } from '../../node/files/paths.ts'

/** The folders from just below `root` down to that of the file. */
export function foldersBetween(root: string, file: string): string[] {
  return foldersUp(dirname(file))
    .filter((folder) => pathInside(root, folder))
    .reverse()
}

/** Site generators serve `public` or `static` at the root. */
export function usualUrlPrefix(out: string, root = '.'): string {
  const parts = relative(root, out).split(sep)
  const webRoot = parts.findLastIndex((part) => part === 'public' || part === 'static')
  return `/${(webRoot < 0 && parts[0] === '..' ? [basename(out)] : parts.slice(webRoot + 1)).join('/')}`
}
