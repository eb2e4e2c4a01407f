import { existsSync } from 'node:fs'
import { pathFrom } from '../../node/files/paths.ts'
import type { PostFile } from './find-posts.ts'
import type { Ledger } from './ledger.ts'

/**
 * Runs with other arguments see other common folders. So a card that a post links to keeps its name, and a name
 * that is another post's gets more of the post's folders before it.
 */
export function settleNames(
  posts: PostFile[],
  ledger: Ledger,
  publishable = (name: string): string => name,
): PostFile[] {
  const linked = new Map([...ledger].filter(([, { links }]) => links.length > 0).map(([id, { post }]) => [post, id]))
  const given = new Set<string>()
  return posts.map(({ path, id: wanted }) => {
    const isTaken = (id: string): boolean => {
      const owner = ledger.get(id)?.post ?? path
      return given.has(id) || (owner !== path && existsSync(owner))
    }
    let id = publishable(linked.get(path) ?? wanted)
    const folders = pathFrom('.', path)
      .split('/')
      .slice(0, -id.split('/').length)
      .filter((name) => name !== '..')
    while (isTaken(id)) id = folders.length > 0 ? publishable(`${folders.pop()}/${id}`) : `${id}_`
    given.add(id)
    return { path, id }
  })
}
