import { dirname, posix, resolve } from 'node:path'
import { pathFrom } from '../../../node/files/paths.ts'
import { isTrue, merge } from '../front-matter/values.ts'
import { addToHead, type Generator, TWITTER_TAG } from './generator.ts'
import { codeOf, dependsOn, findFile, stringOption, templatesIn, writesTag } from './project-files.ts'

const asScript = (name: string): string[] =>
  ['mjs', 'js', 'ts', 'mts', 'cjs'].map((extension) => `${name}.${extension}`)

export function detectAstro(root: string): Generator | undefined {
  const file = findFile(root, asScript('astro.config'))
  if (!file && !dependsOn(root, 'astro')) return undefined
  const config = codeOf(file)
  const [site, base = ''] = ['site', 'base'].map((name) => stringOption(config, name))
  const computesBase = /[{,]\s*base\s*[:,}]/.test(config) && stringOption(config, 'base') === undefined
  const source = resolve(root, stringOption(config, 'srcDir') ?? 'src')
  const publicFolder = resolve(root, stringOption(config, 'publicDir') ?? 'public')
  const schemas = codeOf(findFile(source, [...asScript('content.config'), ...asScript('content/config')]))
  /** What the collections' schemas say of a key, up to the end of its line or the next key. */
  const typesOf = (key: string): string[] =>
    [...schemas.matchAll(new RegExp(`\\b${key.split('.').at(-1)}["']?\\s*:\\s*((?:z\\s*)?[^,\\n]*)`, 'g'))].map(
      ([, type]) => type.replace(/\s/g, ''),
    )
  const isImport = (key: string): boolean => typesOf(key).some((type) => /\bimage\(\)/.test(type))
  const isText = (key: string): boolean =>
    typesOf(key).length > 0 && typesOf(key).every((type) => /^z\.(string|url)\(/.test(type)) && !isImport(key)
  // `image` is often a picture that the page shows, which Astro imports.
  const usualKey = isText('image') && typesOf('ogImage').length === 0 ? 'image' : 'ogImage'
  // The glob loader takes names that start with an underscore, unless its pattern leaves them out.
  const loadsUnderscores = /\bglob\(/.test(schemas) && !/\[[!^]_\]|![*/]*_/.test(schemas)

  return {
    name: 'Astro',
    root,
    staticFolders: [publicFolder],
    isImport,
    keyFor: () => usualKey,
    valuesOf: ({ matter }) => merge(matter.data),
    statusOf({ path }, values) {
      const inner = pathFrom(source, path)
      const isHidden = /(^|\/)_/.test(inner) && (inner.startsWith('pages/') || !loadsUnderscores)
      if (isTrue(values.draft)) return 'draft'
      return isHidden ? 'doubtful' : 'published'
    },
    linkFor(key, card, isFinal) {
      if (isImport(key)) return pathFrom(dirname(card.post), card.file).replace(/^(?!\.\.\/)/, './')
      if (isFinal) return card.url
      // Astro leaves it to each link to name the base.
      const url = posix.join('/', base, card.url)
      const mustBeWhole = typesOf(key).some((type) => type.includes('.url('))
      return mustBeWhole && site && URL.canParse(site) ? new URL(url, site).href : url
    },
    whyUnwritable(key, isFinal) {
      if (computesBase && !isFinal && !isImport(key))
        return "Astro's config computes its base; give the cards' whole path with --url-prefix"
      if (typesOf(key).length === 0 && /\.strict\(\)|\bstrictObject\(/.test(schemas))
        return `the collection's schema is strict; add ${key}: z.string().optional() to it`
      if (typesOf(key).some((type) => type.startsWith('z.object(')))
        return `the collection's schema takes an object for ${key}; choose another with --key`
      return undefined
    },
    nextSteps(key) {
      const value = `post.data.${key}`
      const url = `new URL(${value}${isImport(key) ? '.src' : ''}, Astro.site)`
      const tag = `{${value} && <meta property="og:image" content={${url}} />}`
      const isUndeclared = schemas !== '' && typesOf(key).length === 0
      const templates = templatesIn(source, ['layouts', 'components', 'pages'])
      return [
        ...(isUndeclared
          ? [`Add ${key}: z.string().optional() to the collection's schema, which drops other keys.`]
          : []),
        ...(writesTag(templates, key) ? [] : [addToHead(tag, TWITTER_TAG)]),
        ...(site ? [] : ["Set site in Astro's config to the site's address, as og:image must be absolute."]),
      ]
    },
  }
}
