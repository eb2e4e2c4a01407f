import { join, relative } from 'node:path'
import { groupBy } from '../../group.ts'
import { LineError } from '../../line-error.ts'
import { cardsAtOnce } from '../batch/options.ts'
import { clearProgress, mapWithProgress } from '../batch/progress.ts'
import { BatchRenderer } from '../batch/renderer.ts'
import { printable, printWarnings } from '../command.ts'
import { type Batch, type BuildOptions, buildCard, type Outcome } from './card.ts'
import { settleNames } from './card-names.ts'
import type { PostFile } from './find-posts.ts'
import { readLedger, writeLedger } from './ledger.ts'
import { removeOrphanedCards } from './orphans.ts'
import { ProjectPictures } from './project-pictures.ts'

function printRemoved(files: string[], post: string, reason: string): void {
  for (const file of files) console.error(printable(`${relative('.', post)}: ${reason}, so ${file} was deleted`))
}

function print(outcome: Outcome | Error, { path, id }: PostFile, { out, format }: Batch): void {
  const name = relative('.', path)
  if (outcome instanceof Error) {
    console.error(printable(`${name}:${outcome instanceof LineError ? outcome.line : 1}: ${outcome.message}`))
    return
  }
  printWarnings(outcome.warnings ?? [], `${name}: `)
  printRemoved(outcome.removed ?? [], path, 'is not published')
  if (outcome.result === 'rendered' && !process.stdout.isTTY) console.log(printable(join(out, `${id}.${format}`)))
}

/** Builds every card that it can. Each written card's path goes to standard output, and faults to standard error. */
export async function buildCards(posts: PostFile[], options: BuildOptions): Promise<(Outcome | Error)[]> {
  const { config, generator, out, format } = options
  const ledger = readLedger(generator.root, out, format)
  const pictures = new ProjectPictures(config.assets, generator)
  const renderer = new BatchRenderer(config, posts.length, (id) => pictures.get(id))
  const idsByPost = groupBy(ledger.keys(), (id) => ledger.get(id)?.post)
  const batch: Batch = { ...options, ledger, pictures, renderer, idsByPost }
  const items = settleNames(posts, ledger, generator.publishableName)

  try {
    const paths = posts.map(({ path }) => path)
    for (const { post, files } of await removeOrphanedCards(paths, batch)) printRemoved(files, post, 'is gone')
    const job = { label: 'Making cards', items, concurrency: cardsAtOnce(config), isQuiet: true }
    const outcomes = await mapWithProgress(job, async (post) => {
      const outcome = await buildCard(post, batch).catch((error: Error) => error)
      clearProgress()
      print(outcome, post, batch)
      return outcome
    })
    await writeLedger(generator.root, out, ledger)
    return outcomes
  } finally {
    await renderer.close()
  }
}
