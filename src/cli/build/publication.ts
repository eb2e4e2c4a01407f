import { existsSync, realpathSync } from 'node:fs'
import { resolve } from 'node:path'
import { pathInside } from '../../node/files/paths.ts'
import type { Data } from './front-matter/values.ts'
import type { Question } from './generators/ask/run.ts'
import type { Generator, Status } from './generators/generator.ts'
import type { Post } from './post.ts'

/** Which posts the site publishes. */
export interface Publication {
  /** Why the posts themselves decide. Undefined if the generator answered. */
  whyUnasked?: string
  statusOf(post: Post, values: Data): Status
}

function byPostsAlone(generator: Generator, drafts: boolean, whyUnasked: string): Publication {
  return {
    whyUnasked,
    statusOf(post, values) {
      const status = generator.statusOf(post, values)
      if (status === 'ignored') return status
      if (drafts) return 'published'
      // Each generator that can be asked has settings under which it publishes a post that is marked as a draft.
      return status === 'draft' && generator.ask ? 'doubtful' : status
    },
  }
}

export function findPublication(generator: Generator, question: Question, mayAsk: boolean): Publication {
  const { name, root, ask } = generator
  const { posts, drafts } = question
  if (!ask) return byPostsAlone(generator, drafts, 'Only Hugo, Jekyll and Eleventy can be asked what they publish')
  if (!mayAsk) return byPostsAlone(generator, drafts, `${name} was not asked what it publishes`)
  const answer = ask(question)
  if (!answer) return byPostsAlone(generator, drafts, `${name} is not installed to say what it publishes`)

  // Plugins make pages that have no file.
  const files = answer.map((file) => resolve(root, file)).filter((file) => existsSync(file))
  const published = new Set(files.map((file) => realpathSync.native(file)))
  const isPublished = (path: string): boolean => published.has(realpathSync.native(path))
  // Such posts may be copied into the site by a later step.
  if (posts.every((path) => pathInside(root, path) === undefined && !isPublished(path)))
    return byPostsAlone(generator, drafts, `These posts are outside the site that ${name} reads`)
  return {
    statusOf(post, values) {
      // Eleventy has no flag for drafts.
      const isWanted = drafts && generator.statusOf(post, values) === 'draft'
      if (isWanted || isPublished(post.path)) return 'published'
      return generator.hostMayPublish?.(post, values) ? 'doubtful' : 'draft'
    },
  }
}
