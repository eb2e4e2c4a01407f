import { readdirSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import picomatch from 'picomatch'
import { pathFrom } from '../../../node/files/paths.ts'
import { statOf } from '../../../node/files/stat.ts'
import { firstDate, isFuture, isPast } from '../front-matter/dates.ts'
import { asText, type Data, firstValue, isFalse, isTrue, merge, valueAt } from '../front-matter/values.ts'
import { askHugo } from './ask/hugo.ts'
import { addToHead, type Generator } from './generator.ts'
import { dataOf, findFile, perFolder, templatesIn, writesTag } from './project-files.ts'

const inAnyFormat = (name: string): string[] => ['toml', 'yaml', 'yml', 'json'].map((format) => `${name}.${format}`)
const PUBLISH_DATES = ['publishDate', 'pubDate', 'published', 'date']
/** What Hugo's Open Graph template takes from a page's folder. */
const FEATURED = /(feature|cover|thumbnail).*\.(jpe?g|png|gif|webp|avif|tiff?|bmp)$/i
const isIndex = (path: string): boolean => /^_?index\./.test(basename(path))

function readConfig(root: string): Data | undefined {
  const folder = join(root, 'config', '_default')
  const own = findFile(root, inAnyFormat('hugo'))
  const split = findFile(folder, [...inAnyFormat('hugo'), ...inAnyFormat('config')])
  const plain = findFile(root, inAnyFormat('config'))
  const config = merge(dataOf(split), dataOf(own ?? plain))
  const has = (name: string): boolean => statOf(join(root, name))?.isDirectory() === true
  const hasBaseUrl = Object.keys(config).some((key) => key.toLowerCase() === 'baseurl')
  // Many programs have a config.json, even with a baseUrl, so it takes two signs.
  const signs = [hasBaseUrl, plain?.endsWith('.toml'), has('archetypes'), has('layouts') || has('themes')]
  if (!own && !split && !(plain && signs.filter(Boolean).length >= 2)) return undefined
  return { ...config, params: merge(dataOf(findFile(folder, inAnyFormat('params'))), valueAt(config, 'params')) }
}

/** What a `cascade` hands down to the page at this path. Of its targets, only `path` is followed. */
function cascaded(cascade: unknown, pagePath: string): Data {
  const applying = [cascade].flat().filter((rule) => {
    const target = firstValue(rule, ['target', '_target'])
    const glob = asText(valueAt(target, 'path'))
    return target === undefined || (glob !== undefined && picomatch.isMatch(pagePath, glob, { nocase: true }))
  })
  // The first rule wins.
  return merge(...applying.reverse().flatMap((rule) => [valueAt(rule, 'params'), rule]))
}

export function detectHugo(root: string): Generator | undefined {
  const config = readConfig(root)
  if (!config) return undefined
  const folderAt = (key: string, usual: string): string[] =>
    [valueAt(config, key) ?? usual].flat().map((name) => join(root, String(name)))
  const [content] = folderAt('contentDir', 'content')
  const sectionsOf = perFolder(root, (folder) => dataOf(join(folder, '_index.md')))

  return {
    name: 'Hugo',
    root,
    author: firstValue(config, ['params.author', 'author']),
    staticFolders: [...folderAt('staticDir', 'static'), ...folderAt('publishDir', 'public')],
    ignoresCase: true,
    keyFor: () => 'images',
    valuesOf({ path, matter: { data } }) {
      const pagePath = `/${pathFrom(content, path)}`.replace(/(\/_?index)?\.\w+$/, '')
      const above = [config, ...sectionsOf(path)]
      const inherited = above.map((section) => cascaded(valueAt(section, 'cascade'), pagePath))
      const values = merge(...inherited, valueAt(data, 'params'), data)
      return merge({ date: firstDate(values, [...PUBLISH_DATES, 'lastmod', 'modified']) }, values)
    },
    ask: askHugo,
    statusOf({ path }, values) {
      const isDraft =
        [values, ...sectionsOf(path)].some((data) => isTrue(valueAt(data, 'draft'))) ||
        isFalse(valueAt(values, 'published')) ||
        isFuture(firstDate(values, PUBLISH_DATES)) ||
        isPast(firstDate(values, ['expiryDate', 'unpublishDate']))
      const isResource = !isIndex(path) && findFile(dirname(path), ['index.md'])
      const isUnrendered = ['never', 'link', 'false'].includes(asText(valueAt(values, 'build.render')) ?? '')
      if (isResource || isUnrendered || isTrue(valueAt(values, 'headless'))) return 'ignored'
      return isDraft ? 'draft' : 'published'
    },
    // absURL drops the path of baseURL from a URL that starts with a slash.
    linkFor: (_, { url }, isFinal) => (isFinal ? url : url.slice(1)),
    bundledPicture({ path }) {
      const name = isIndex(path) ? readdirSync(dirname(path)).find((each) => FEATURED.test(each)) : undefined
      return name && join(dirname(path), name)
    },
    nextSteps(key) {
      const templates = templatesIn(root, ['layouts', 'themes/*/layouts'])
      const usesBuiltIn = key === 'images' && templates.some((text) => /opengraph(\.html)?"/.test(text))
      const lines =
        key === 'images'
          ? ['{{ template "_internal/opengraph.html" . }}', '{{ template "_internal/twitter_cards.html" . }}']
          : [
              `{{ with .Params.${key.replace(/^params\./, '')} }}<meta property="og:image" content="{{ absURL . }}">{{ end }}`,
            ]
      const hasAddress = /^https?:/.test(asText(valueAt(config, 'baseURL')) ?? '')
      return [
        ...(usesBuiltIn || writesTag(templates, `Params.${key}`) ? [] : [addToHead(...lines)]),
        ...(hasAddress ? [] : ["Set baseURL to the site's whole address, as og:image must be absolute."]),
      ]
    },
  }
}
