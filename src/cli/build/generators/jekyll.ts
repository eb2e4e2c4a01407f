import { join } from 'node:path'
import picomatch from 'picomatch'
import { pathFrom, pathInside } from '../../../node/files/paths.ts'
import { isFuture } from '../front-matter/dates.ts'
import { asText, type Data, firstValue, isFalse, merge, valueAt } from '../front-matter/values.ts'
import { dateInName, type Post, titleInName } from '../post.ts'
import { askJekyll } from './ask/jekyll.ts'
import { addToHead, type Generator, TWITTER_TAG } from './generator.ts'
import { dataOf, dependsOn, findFile, templatesIn, textOf, writesTag } from './project-files.ts'

/** Jekyll copies no file or folder whose name starts like this. */
const HIDDEN = /(?<=^|\/)[_.#~]+/g

/** `posts` or `drafts`, another collection's name, or `pages`. */
function typeOf(path: string): string {
  return (/(?:^|\/)_(posts|drafts)\//.exec(path) ?? /(?:^|\/)_([^/]+)\//.exec(path))?.[1] ?? 'pages'
}

/** The config's `defaults` for a file. The longer a scope's path, the more it counts. */
function defaultsFor(config: Data, path: string): Data {
  const scopeOf = (rule: unknown, key: string): string => asText(valueAt(rule, `scope.${key}`)) ?? ''
  const applying = [config.defaults].flat().filter((rule) => {
    const folder = scopeOf(rule, 'path').replace(/^\.?\/|\/$/g, '')
    const isBelow = folder === '' || picomatch.isMatch(path, [folder, `${folder}/**`])
    return isBelow && ['', typeOf(path)].includes(scopeOf(rule, 'type'))
  })
  applying.sort((a, b) => scopeOf(a, 'path').length - scopeOf(b, 'path').length)
  return merge(...applying.map((rule) => valueAt(rule, 'values')))
}

const isScheduled = ({ path }: Post, values: Data): boolean => isFuture(values.date ?? dateInName(path))

const words = (value: unknown): unknown => (typeof value === 'string' ? value.split(/,?\s+/) : value)

export function detectJekyll(root: string): Generator | undefined {
  const file = findFile(root, ['_config.yml', '_config.yaml', '_config.toml'])
  const gemfile = textOf(join(root, 'Gemfile'))
  const hasGem = (name: string): boolean => new RegExp(`^\\s*gem\\s+["']${name}["']`, 'm').test(gemfile)
  // Hexo's config has the same name.
  if ((!file && !hasGem('jekyll') && !hasGem('github-pages')) || dependsOn(root, 'hexo')) return undefined
  const config = dataOf(file)
  const source = join(root, asText(config.source) ?? '')
  const authors = dataOf(findFile(join(source, '_data'), ['authors.yml', 'authors.yaml', 'authors.json']))
  const named = (author: unknown): unknown =>
    Array.isArray(author) ? author.map(named) : (asText(valueAt(authors, String(author))) ?? author)

  return {
    name: 'Jekyll',
    root,
    author: config.author && named(config.author),
    staticFolders: [join(root, asText(config.destination) ?? '_site'), source],
    keyFor: () => 'image',
    valuesOf({ path, matter: { data } }) {
      const inner = pathFrom(source, path)
      const title = typeOf(inner) === 'pages' ? undefined : titleInName(path)
      const values = merge({ title }, defaultsFor(config, inner), data)
      const author = firstValue(values, ['author', 'authors'])
      return merge(values, {
        author: author && named(author),
        tags: values.tag ?? words(values.tags),
        categories: words(values.categories),
      })
    },
    ask: askJekyll,
    // GitHub's own build publishes future posts by default. The same gem does not when it is run anywhere else.
    hostMayPublish: (post, values) =>
      hasGem('github-pages') && config.future === undefined && !isFalse(values.published) && isScheduled(post, values),
    statusOf(post, values) {
      const { path, matter } = post
      const type = typeOf(pathFrom(source, path))
      // Front matter is what makes any other file a page, so none may be added.
      const isPage = type === 'posts' ? dateInName(path) : type === 'drafts' || matter.syntax
      if (!isPage) return 'ignored'
      if (type === 'drafts' || isFalse(values.published)) return 'draft'
      if (type === 'posts') return isScheduled(post, values) ? 'draft' : 'published'
      // A collection makes no pages unless the config says so.
      return type === 'pages' ? 'published' : 'doubtful'
    },
    publishableName: (name) => name.replace(HIDDEN, ''),
    whyUnpublished(folder) {
      const inner = pathInside(source, folder)
      if (inner === undefined) return "Jekyll publishes only what is in the site's folder"
      return inner.match(HIDDEN) ? 'Jekyll copies no folder that starts with _ or a dot, and empties _site' : undefined
    },
    nextSteps(key) {
      const templates = templatesIn(source, ['_layouts', '_includes'])
      // The default theme calls the plugin.
      const usesPlugin = config.theme === 'minima' || templates.some((text) => /\{%-?\s*seo\b/.test(text))
      const tag = `{% if page.${key} %}<meta property="og:image" content="{{ page.${key} | absolute_url }}">{% endif %}`
      const isDone = (usesPlugin && key === 'image') || writesTag(templates, `page.${key}`)
      return [
        ...(isDone ? [] : [addToHead(tag, TWITTER_TAG)]),
        ...(asText(config.url) ? [] : ["Set url in _config.yml to the site's address, as og:image must be absolute."]),
      ]
    },
  }
}
