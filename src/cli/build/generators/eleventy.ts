import { basename, join, posix, resolve } from 'node:path'
import picomatch from 'picomatch'
import { pathFrom, pathInside } from '../../../node/files/paths.ts'
import { isFalse, isTrue, merge, valueAt } from '../front-matter/values.ts'
import { usualUrlPrefix } from '../paths.ts'
import { askEleventy } from './ask/eleventy.ts'
import { addToHead, type Generator, TWITTER_TAG } from './generator.ts'
import {
  codeOf,
  dataOf,
  dependsOn,
  findFile,
  perFolder,
  stringOption,
  templatesIn,
  writesTag,
} from './project-files.ts'

const CONFIGS = ['.eleventy', 'eleventy.config'].flatMap((name) =>
  ['js', 'mjs', 'cjs', 'ts'].map((extension) => `${name}.${extension}`),
)
/** These tags only gather pages into collections. */
const COLLECTION_TAGS = ['all', 'post', 'posts', 'nav']
const STRING = /["'`]([^"'`]*)["'`](?:\s*:\s*["'`]([^"'`]*)["'`])?/g

/** The folders that the config copies, each with its URL. The input folder is no part of that. */
function passedThrough(code: string, root: string, input: string): [folder: string, url: string][] {
  const calls = [...code.matchAll(/addPassthroughCopy\(\s*(\{[^}]*\}|["'`][^"'`]*["'`])/g)]
  return calls.flatMap(([, argument]) =>
    [...argument.replace(/([{,]\s*)(\w+)\s*:/g, '$1"$2":').matchAll(STRING)].map(([, from, to]): [string, string] => {
      const folder = resolve(root, picomatch.scan(from).base)
      return [folder, to ?? pathInside(input, folder) ?? pathFrom(root, folder)]
    }),
  )
}

export function detectEleventy(root: string): Generator | undefined {
  const file = findFile(root, CONFIGS)
  if (!file && !dependsOn(root, '@11ty/eleventy')) return undefined
  const code = codeOf(file)
  const input = resolve(root, stringOption(code, 'input') ?? /setInputDirectory\(["'](.*?)["']/.exec(code)?.[1] ?? '')
  const output = resolve(root, stringOption(code, 'output') ?? '_site')
  const copied = [...passedThrough(code, root, input), [output, ''] as const]
  const dataFiles = (stem: string): unknown[] => [dataOf(`${stem}.json`), dataOf(`${stem}.11tydata.json`)]
  const folderData = perFolder(root, (folder) => dataFiles(join(folder, basename(folder))))
  const siteData = dataOf(findFile(join(input, '_data'), ['metadata.json', 'site.json']))

  const suggestedUrl = (folder: string): string => usualUrlPrefix(folder, pathInside(input, folder) ? input : root)

  function copiedTo(folder: string): string | undefined {
    for (const [from, to] of copied) {
      const inner = pathInside(from, folder)
      if (inner !== undefined) return posix.join('/', to, inner)
    }
    return undefined
  }

  return {
    name: 'Eleventy',
    root,
    author: siteData.author,
    staticFolders: [...copied.filter(([, to]) => posix.join('/', to) === '/').map(([from]) => from), input, root],
    keyFor: () => 'image',
    valuesOf({ path, matter: { data } }) {
      const layers = [...folderData(path).flat(), ...dataFiles(path.replace(/\.\w+$/, '')), data]
      const values = merge(...layers)
      const tags = [...new Set(layers.flatMap((layer) => valueAt(layer, 'tags') ?? []))]
      // "Last Modified" and "git Created" differ from one checkout to the next.
      const date = /^(git )?(created|last modified)$/i.test(String(values.date)) ? undefined : values.date
      const subjects = tags.filter((tag) => !COLLECTION_TAGS.includes(String(tag)))
      return merge({ ...values, date, tags: subjects.length > 0 ? subjects : undefined })
    },
    ask: askEleventy,
    statusOf({ path }, values) {
      if (/(^|\/)_(includes|layouts|data)\//.test(pathFrom(root, path))) return 'ignored'
      // Eleventy has no drafts of its own. These are the ways to hold a post back that its docs give.
      return isTrue(values.draft) || isFalse(values.permalink) ? 'draft' : 'published'
    },
    urlOf: (folder) => copiedTo(folder) ?? suggestedUrl(folder),
    whyUnpublished(folder) {
      if (copiedTo(folder)) return undefined
      const copy = JSON.stringify({ [pathFrom(root, folder)]: suggestedUrl(folder) })
      return `Eleventy copies only what its config names, as eleventyConfig.addPassthroughCopy(${copy}) would`
    },
    nextSteps(key) {
      const tag = `{% if ${key} %}<meta property="og:image" content="https://example.com{{ ${key} | url }}">{% endif %}`
      const templates = templatesIn(root, ['**/_includes', '**/_layouts'])
      return writesTag(templates, key) ? [] : [addToHead(tag, TWITTER_TAG)]
    },
  }
}
