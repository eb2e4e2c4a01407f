import { join } from 'node:path'
import { pathFrom } from '../../../node/files/paths.ts'
import { asText, isFalse, isTrue, merge, valueAt } from '../front-matter/values.ts'
import { usualUrlPrefix } from '../paths.ts'
import { addToHead, type Generator, TWITTER_TAG } from './generator.ts'
import { ZOLA_KEY } from './zola.ts'

/** For a project that has none of the known generators' files: what most of them agree on. */
export function otherGenerator(root: string): Generator {
  return {
    name: 'the site',
    root,
    staticFolders: [join(root, 'public'), join(root, 'static')],
    keyFor: ({ matter: { syntax, data } }) =>
      syntax === 'toml' && (data.extra || data.taxonomies) ? ZOLA_KEY : 'image',
    valuesOf: ({ matter: { data } }) => merge(data.params, data.extra, data.taxonomies, data),
    statusOf({ path }, values) {
      const isDraft =
        isTrue(valueAt(values, 'draft')) ||
        isFalse(valueAt(values, 'published')) ||
        asText(valueAt(values, 'status'))?.toLowerCase() === 'draft' ||
        pathFrom(root, path).split('/').includes('_drafts')
      return isDraft ? 'draft' : 'published'
    },
    urlOf: (folder) => usualUrlPrefix(folder),
    whyUnpublished: () => undefined,
    nextSteps: (key) => [
      addToHead(`<meta property="og:image" content="(the site's address, then the post's ${key})">`, TWITTER_TAG),
    ],
  }
}
