import { existsSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { attempt } from '../../attempt.ts'
import { escapeId } from '../../url/syntax/escape.ts'
import { type Batch, removeCard } from './card.ts'
import { MARKDOWN } from './find-posts.ts'
import { textOf } from './generators/project-files.ts'
import { readPost } from './post.ts'
import { urlPrefixOf } from './post-links.ts'

const SOURCES = '**/*.{md,mdx,markdown,html,njk,liquid,webc,astro,adoc}'

interface Source {
  path: string
  text: string
}

function mayBeLive(path: string, { generator, publication }: Batch): boolean {
  const post = attempt(() => readPost(path))
  if (!post) return true
  // A built page names its card too, but has no front matter.
  if (!MARKDOWN.test(path)) return post.matter.syntax !== undefined || !path.endsWith('.html')
  return publication.statusOf(post, generator.valuesOf(post)) !== 'draft'
}

/** What stands before a file's name in a link: `/photos` in `/photos/a.jpg`. */
const FOLDER_AT_END = /[^\s"'`()<>[\]=,]*$/

/** Whether a text may link to a card. Any doubt, as about a folder that code computes, counts as a link. */
function mayLink({ path, text }: Source, name: string, links: string[], batch: Batch): boolean {
  const { generator, out } = batch
  const recorded = links.flatMap((link) => (link.endsWith(name) ? link.slice(0, -name.length) : []))
  const folders = [resolve(out), urlPrefixOf(generator, out), batch.urlPrefix ?? [], recorded]
    .flat()
    .map((folder) => basename(folder))
  const isAnotherPicture = (before: string): boolean => {
    const folder = FOLDER_AT_END.exec(before.slice(-200))?.[0] ?? ''
    if (folders.includes(basename(folder))) return false
    // Before a card at the site's root, any name may be the base path.
    if (/^[\p{L}\d_][\p{L}\d_.%-]*$/u.test(basename(folder)) && !folders.includes('')) return true
    const beside = join(dirname(path), folder, name)
    return folder.startsWith('.') && existsSync(beside) && beside !== join(resolve(out), name)
  }
  return !text.split(name).slice(0, -1).every(isAnotherPicture)
}

/** The card of a post that was deleted or moved would publish its title for ever. It stays only if a post names it. */
export async function removeOrphanedCards(posts: string[], batch: Batch): Promise<{ post: string; files: string[] }[]> {
  const orphans = [...batch.ledger].flatMap(([id, { post, formats, links }]) =>
    post && formats.length > 0 && !existsSync(post) ? { id, post, formats, links } : [],
  )
  if (orphans.length === 0) return []
  const others = globSync(SOURCES, { cwd: batch.generator.root, absolute: true, ignore: ['**/node_modules/**'] })
  const sources = [...new Set([...posts, ...others])].map((path) => ({ path, text: textOf(path) }))
  const removed = []
  for (const { id, post, formats, links } of orphans) {
    const names = formats.flatMap((format) => [`/${id}.${format}`, `/${escapeId(id)}.${format}`])
    const linking = sources.filter((source) => names.some((name) => mayLink(source, name, links, batch)))
    if (!linking.some(({ path }) => mayBeLive(path, batch))) removed.push({ post, files: await removeCard(id, batch) })
  }
  return removed
}
