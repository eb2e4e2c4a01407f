import { existsSync, lstatSync, realpathSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, posix, relative, resolve } from 'node:path'
import { pathInside } from '../../node/files/paths.ts'
import { statOf } from '../../node/files/stat.ts'
import { readProject } from '../../node/project/project.ts'
import { batchConfig, FORMAT_FLAG, readFormat } from '../batch/options.ts'
import { defineCommand, readPairs, UsageError } from '../command.ts'
import { loadConfig, PROCESS_FLAGS, SOURCE_FLAGS } from '../settings.ts'
import { addCards } from '../site/add-cards.ts'
import { BuiltFolder } from '../site/built-folder.ts'
import { defaultCacheFolders } from '../site/cards/cache.ts'
import { precachedHashes } from '../site/precache.ts'
import { printReport } from '../site/report.ts'
import { checkDefaults } from '../site/site-run.ts'

function readBase(text: string | undefined): URL {
  const example = 'such as https://example.com or https://example.com/blog/'
  if (!text) throw new UsageError(`Give --base URL, the address at which the folder is published, ${example}`)
  const url = /^https?:\/\//i.test(text) && URL.parse(text)
  if (!url || url.search || url.hash || url.username || url.password)
    throw new UsageError(`--base takes an http or https address with no query or password, ${example}`)
  return new URL(url.origin + url.pathname.replace(/\/*$/, '/'))
}

/** Where a path leads, even if its end does not exist yet. */
function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path))
}

function isInside(folder: string, path: string): boolean {
  return pathInside(realpathSync(folder), realPathOf(resolve(path))) !== undefined
}

function checkOut(root: string, out: string): string {
  const parts = out.split(/[\\/]/).filter(Boolean)
  if (parts.length === 0 || parts.some((part) => part.startsWith('.')) || isAbsolute(out))
    throw new UsageError(`--out takes the name of a folder inside the built one, such as img/cards, not "${out}"`)
  for (let depth = 1; depth <= parts.length; depth++) {
    const path = join(root, ...parts.slice(0, depth))
    if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === false)
      throw new UsageError(`${path} is a file or a link, so the cards cannot go there; name another folder with --out`)
  }
  return posix.join(...parts)
}

function findPage(folder: BuiltFolder, page: string, isDryRun: boolean): string {
  if (!isDryRun) throw new UsageError('--page goes with --dry-run')
  const addresses = [page, `${page.replace(/\/$/, '')}/index.html`, `${page}.html`]
  const names = [relative(folder.root, page), ...addresses.map((address) => folder.fileAt(address, folder.base.href))]
  const name = folder.pages.find((each) => names.includes(each))
  if (!name) throw new UsageError(`--page names ${page}, which is no page in the built folder`)
  return name
}

export const command = defineCommand({
  usage: 'site <built folder> --base URL [options]',
  example: "site public --base https://example.com --preset article --var 'author=The team'",
  arguments: [1, 1],
  flags: {
    base: { value: 'URL', meaning: 'The address at which the folder is published, with its path if it has one' },
    preset: { value: 'NAME', meaning: 'For pages that choose none; basic by default' },
    var: { value: 'NAME=VALUE', repeats: true, meaning: 'A value for pages that have none of their own' },
    replace: {
      value: 'IMAGE',
      repeats: true,
      meaning: "A theme's default og:image, to give way to cards: its URL, path or file name, or a glob",
    },
    out: { short: 'o', value: 'DIR', meaning: 'Where the cards go, inside the built folder; og by default' },
    ...FORMAT_FLAG,
    cache: { value: 'DIR', meaning: 'node_modules/.cache/overprint by default, or else ~/.cache/overprint' },
    'dry-run': { meaning: 'List what would happen to each page, and write nothing' },
    page: {
      value: 'PAGE',
      meaning: 'With --dry-run: say where each value of this page comes from. Its file, path or URL',
    },
    ...PROCESS_FLAGS,
    ...SOURCE_FLAGS,
  },
  async run(flags, [root]) {
    const { preset = 'basic', replace = [], 'dry-run': isDryRun = false } = flags
    const base = readBase(flags.base)
    if (!statOf(root)?.isDirectory()) throw new UsageError(`There is no folder ${root}; build the site first`)
    const extension = readFormat(flags.format)
    const out = checkOut(root, flags.out ?? 'og')
    const cacheFolder = (flags.cache ? [flags.cache] : defaultCacheFolders()).find((path) => !isInside(root, path))
    if (!cacheFolder) throw new UsageError(`The cache would be published; give --cache a folder outside ${root}`)

    const config = batchConfig(loadConfig(flags))
    const { options } = readProject(config)
    const variables = readPairs(flags.var)
    checkDefaults(preset, variables, options)
    const folder = new BuiltFolder(resolve(root), base)
    if (folder.pages.length === 0)
      throw new UsageError(`${root} has no .html files; give the folder that the generator writes`)

    const only = flags.page === undefined ? undefined : findPage(folder, flags.page, isDryRun)
    const run = { folder, config, options, preset, variables, replace, out, extension, cacheFolder, isDryRun, only }
    const report = await addCards({ ...run, precached: precachedHashes(folder) })
    printReport(report, isDryRun)
    return report.outcomes.some((outcome) => 'error' in outcome) ? 1 : 0
  },
})
