import { join } from 'node:path'
import { isFalse, isTrue, merge } from '../front-matter/values.ts'
import { addToHead, type Generator, TWITTER_TAG } from './generator.ts'
import { dataOf, findFile, perFolder, templatesIn, writesTag } from './project-files.ts'

/** Zola hands a template only the keys that it knows, and those under `extra`. */
export const ZOLA_KEY = 'extra.image'

export function detectZola(root: string): Generator | undefined {
  const config = dataOf(findFile(root, ['zola.toml', 'config.toml']))
  if (config.base_url === undefined) return undefined
  const sectionsOf = perFolder(root, (folder) => dataOf(join(folder, '_index.md')))

  return {
    name: 'Zola',
    root,
    author: merge(config.extra, config).author,
    staticFolders: [join(root, 'static')],
    keyFor: () => ZOLA_KEY,
    valuesOf: ({ matter: { data } }) => merge(data.extra, data.taxonomies, data),
    statusOf({ path, matter: { data, syntax } }) {
      if ([data, ...sectionsOf(path)].some(({ draft }) => isTrue(draft))) return 'draft'
      return !syntax || isFalse(data.render) ? 'ignored' : 'published'
    },
    nextSteps(key) {
      const value = `page.${key}`
      const tag = `{% if ${value} %}<meta property="og:image" content="{{ get_url(path=${value}) | safe }}">{% endif %}`
      const templates = templatesIn(root, ['templates', 'themes/*/templates'])
      return writesTag(templates, value) ? [] : [addToHead(tag, TWITTER_TAG)]
    },
  }
}
