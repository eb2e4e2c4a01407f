import { basename, relative, sep } from 'node:path'

/** Site generators serve `public` or `static` at the root. */
export function usualUrlPrefix(out: string, root = '.'): string {
  const parts = relative(root, out).split(sep)
  const webRoot = parts.findLastIndex((part) => part === 'public' || part === 'static')
  return `/${(webRoot < 0 && parts[0] === '..' ? [basename(out)] : parts.slice(webRoot + 1)).join('/')}`
}
