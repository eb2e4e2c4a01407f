import { existsSync, readFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import type { Config } from '../../config/config.ts'
import { OverprintError } from '../../errors.ts'
import { LineError } from '../../line-error.ts'
import { pathInside } from '../../node/files/paths.ts'
import { writeAtomically } from '../../node/files/write.ts'
import { type RenderResult, resultOf } from '../../node/renderer.ts'
import { splitExtension } from '../../ops/formats.ts'
import { type BatchRenderer, cardRequest } from '../batch/renderer.ts'
import type { PostFile } from './find-posts.ts'
import { lineOfKey } from './front-matter/read.ts'
import type { Ledger } from './ledger.ts'
import { type Post, readPost } from './post.ts'
import { type LinkRules, PostLinks } from './post-links.ts'
import type { ProjectPictures } from './project-pictures.ts'
import type { Publication } from './publication.ts'
import { isUntitledPart, type VariableRules, variablesOf } from './variables.ts'

export interface BuildOptions extends VariableRules, LinkRules {
  config: Config
  format: string
  write: boolean
  force: boolean
  publication: Publication
}

export interface Batch extends BuildOptions {
  ledger: Ledger
  /** The ids that the ledger had for each post when the run began. */
  idsByPost: Map<string | undefined, string[]>
  pictures: ProjectPictures
  renderer: BatchRenderer
}

export interface Outcome {
  result: 'rendered' | 'unchanged' | 'own' | 'draft' | 'ignored'
  warnings?: string[]
  /** The files that were deleted. */
  removed?: string[]
  /** The key that names the card, or would, and whether it does. */
  link?: { key: string; isWritten: boolean }
}

/** The first part of a JPEG that depends on what it shows. */
const HUFFMAN_TABLES = Buffer.from([0xff, 0xc4])

/** Deletes the files that the ledger has for a card. The entry stays if its post links to it, for when it is back. */
export async function removeCard(id: string, { ledger, out }: Batch): Promise<string[]> {
  const entry = ledger.get(id)
  if (!entry) return []
  const files = entry.formats
    .map((format) => join(out, `${id}.${format}`))
    .filter((file) => pathInside(out, file) && existsSync(file))
  for (const file of files) await rm(file)
  if (entry.links.length === 0) ledger.delete(id)
  else ledger.set(id, { post: entry.post, formats: [], links: entry.links })
  return files
}

/** A draft has no card. A file that the ledger does not know goes only if it is like the draft's card. */
async function withdraw(
  { path, id }: PostFile,
  batch: Batch,
  variables: () => Record<string, string>,
): Promise<Outcome> {
  const removed: string[] = []
  const isOwnerless = batch.ledger.has(id) && batch.ledger.get(id)?.post === undefined
  for (const each of [...(batch.idsByPost.get(path) ?? []), ...(isOwnerless ? [id] : [])])
    removed.push(...(await removeCard(each, batch)))
  const file = join(batch.out, `${id}.${batch.format}`)
  if (batch.ledger.has(id) || !existsSync(file)) return { result: 'draft', removed }

  const { renderer, preset, format } = batch
  const isItsCard = async (): Promise<boolean> =>
    isCardLike(file, resultOf(await renderer.picture(cardRequest(preset.name, format, variables()))))
  if (!(await isItsCard().catch(() => false)))
    return {
      result: 'draft',
      removed,
      warnings: [`${file} is not on record, so it stays; delete it if it is this draft's card`],
    }
  await rm(file)
  return { result: 'draft', removed: [...removed, file] }
}

/** A renderer's error, at the line of the value that caused it. */
function atItsLine(error: unknown, post: Post, variables: Record<string, string>): unknown {
  if (!(error instanceof OverprintError)) return error
  const { missing, invalidId, parameter = '' } = error.details
  const id = missing ?? invalidId ?? ''
  const isCause = (value: string): boolean =>
    value !== '' && [value, splitExtension(value).id].some((end) => id.endsWith(end))
  const key = Object.keys(variables).find((name) => isCause(variables[name])) ?? parameter
  const hint = error.code === 'not_found' ? ' (pictures are looked for beside the post and in the assets folder)' : ''
  return new LineError(error.summary + hint, lineOfKey(post.text, post.matter, key))
}

/** Whether a file is this card, or a JPEG of its size with its encoder's header, as an earlier card of the post is. */
function isCardLike(file: string, { bytes, format }: RenderResult): boolean {
  const card = Buffer.from(bytes)
  const length = format === 'jpeg' ? card.indexOf(HUFFMAN_TABLES) : -1
  return length > 0
    ? readFileSync(file).subarray(0, length).equals(card.subarray(0, length))
    : readFileSync(file).equals(card)
}

/** Renders a card unless it is as the ledger says. */
async function refresh({ path, id }: PostFile, variables: Record<string, string>, batch: Batch): Promise<Outcome> {
  const { ledger, format, renderer } = batch
  const earlier = ledger.get(id)
  const file = join(batch.out, `${id}.${format}`)
  const request = cardRequest(batch.preset.name, format, variables)
  const inputs = await renderer.fingerprint(request)
  const isCurrent = !batch.force && inputs === earlier?.inputs && existsSync(file)
  const picture = isCurrent ? undefined : resultOf(await renderer.picture(request))
  const isUnknown = !batch.force && !earlier?.formats.includes(format) && existsSync(file)
  if (picture && isUnknown && !isCardLike(file, picture))
    throw new Error(`${file} is not on record as a card, so it stays; move it, or replace it with --force`)
  if (picture) await writeAtomically(file, picture.bytes)
  ledger.set(id, {
    post: path,
    // Without them, the next run tries again.
    inputs: picture?.isDegraded ? undefined : inputs,
    formats: [...new Set([...(earlier?.formats ?? []), format])],
    links: earlier?.links ?? [],
  })
  return picture ? { result: 'rendered', warnings: picture.warnings } : { result: 'unchanged' }
}

export async function buildCard(postFile: PostFile, batch: Batch): Promise<Outcome> {
  const { generator, ledger, pictures } = batch
  const { path, id } = postFile
  const post = readPost(path)
  const values = generator.valuesOf(post)
  const readVariables = (): Record<string, string> =>
    variablesOf(post, values, batch, (name) => pictures.idOf(name, path))
  const status = batch.publication.statusOf(post, values)
  if (status === 'ignored' || isUntitledPart(post, values)) return { result: 'ignored' }

  const recorded = [id, ...(batch.idsByPost.get(path) ?? [])].flatMap((each) => ledger.get(each)?.links ?? [])
  const links = new PostLinks(post, `${id}.${batch.format}`, recorded, batch)
  const isLinked = links.toCard().length > 0
  if (status === 'doubtful' && isLinked) {
    const warning = 'this post looks unpublished but links to its card, which stays; remove the link to delete it'
    return { result: 'draft', warnings: existsSync(join(batch.out, `${id}.${batch.format}`)) ? [warning] : [] }
  }
  if (status !== 'published') {
    if (links.importsCard()) {
      if (!batch.write) throw new Error(`this draft keeps its card, which ${links.key} imports; --write removes both`)
      links.remove()
    }
    return withdraw(postFile, batch, readVariables)
  }

  if (links.hasOwnPicture && !isLinked) return { result: 'own' }
  const variables = readVariables()
  const bundled = isLinked || batch.key ? undefined : generator.bundledPicture?.(post)
  if (bundled && !pictures.draws(variables, bundled)) return { result: 'own' }

  const outcome = await refresh(postFile, variables, batch).catch((error: unknown) => {
    throw atItsLine(error, post, variables)
  })
  if (batch.write) links.write()
  const entry = ledger.get(id)
  if (entry) entry.links = links.toCard()
  return { ...outcome, link: { key: batch.key ?? generator.keyFor(post), isWritten: links.isSettled() } }
}
