// Most licences ask that their notice go with each copy, and a bundle is a copy.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { type BuildOptions, type BuildResult, build, type SameShape } from 'esbuild'

const PACKAGE_FOLDER = /^(?:.*\/)?node_modules\/(?:@[^/]+\/)?[^/]+/
const NOTICE_FILE = /^(licen[cs]e|copying|notice)/i

const bundledFolders = new Set<string>()

export function notePackagesOf(bundledPaths: string[]): void {
  for (const path of bundledPaths) {
    const [folder] = PACKAGE_FOLDER.exec(path.replaceAll('\\', '/')) ?? []
    if (folder) bundledFolders.add(folder)
  }
}

/** esbuild's `build`, which also notes the packages that it takes in. */
export async function bundle<T extends BuildOptions>(options: SameShape<BuildOptions, T>): Promise<BuildResult<T>> {
  const result = await build({ ...(options as BuildOptions), metafile: true })
  notePackagesOf(Object.keys(result.metafile.inputs))
  return result as BuildResult<T>
}

function noticeOf(folder: string): string {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const files = readdirSync(folder).filter((file) => NOTICE_FILE.test(file))
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim())
  if (texts.length === 0 && !license) throw new Error(`${name} is bundled, and states no licence`)
  const stated = `By ${author?.name ?? author ?? 'its authors'}. The package has no licence file.`
  return `${name} ${version} (${license})\n\n${texts.join('\n\n') || stated}\n`
}

/** Call it after the last `bundle`. */
export function writeNotices(file: string): void {
  const notices = [...new Set([...bundledFolders].map(noticeOf))].sort()
  writeFileSync(
    file,
    ['The code in this folder includes these packages. See also the *.LICENSE files.\n', ...notices].join(
      `\n${'='.repeat(80)}\n\n`,
    ),
  )
}
