import { dirname, isAbsolute, relative, resolve, sep } from 'node:path'

/** The relative path, with forward slashes. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/')
}

/** As `pathFrom`, but undefined if the path is outside the folder. */
export function pathInside(folder: string, path: string): string | undefined {
  const inner = pathFrom(folder, path)
  return isAbsolute(inner) || inner.split('/')[0] === '..' ? undefined : inner
}

/** A folder and those above it, nearest first. */
export function foldersUp(folder: string): string[] {
  const here = resolve(folder)
  return dirname(here) === here ? [here] : [here, ...foldersUp(dirname(here))]
}
