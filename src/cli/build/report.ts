import { largestGroup } from '../../group.ts'
import { pathFrom, pathInside } from '../../node/files/paths.ts'
import { counted, printable } from '../command.ts'
import type { BuildOptions, Outcome } from './card.ts'
import type { Generator } from './generators/generator.ts'

export function summary(outcomes: (Outcome | Error)[], { generator, publication }: BuildOptions): string {
  const results = outcomes.map((outcome) => (outcome instanceof Error ? 'failed' : outcome.result))
  const count = (result: (typeof results)[number]): number => results.filter((each) => each === result).length
  const withheld = publication.whyUnasked
    ? counted(count('draft'), 'draft')
    : `${count('draft')} that ${generator.name} does not publish`
  const counts = [
    `${count('rendered')} rendered`,
    `${count('unchanged')} unchanged`,
    `${count('own')} with an image of their own`,
    ...(count('draft') > 0 ? [withheld] : []),
    ...(count('ignored') > 0 ? [`${count('ignored')} skipped as no post`] : []),
    `${count('failed')} failed`,
  ].join(', ')
  return publication.whyUnasked
    ? `${counts}\n${publication.whyUnasked}, so each post's front matter and folder decided.`
    : counts
}

function obstacleTo({ name, root, staticFolders, whyUnpublished }: Generator, out: string): string | undefined {
  if (whyUnpublished) return whyUnpublished(out)
  const isStatic = staticFolders.some((folder) => pathInside(folder, out) !== undefined)
  return isStatic ? undefined : `${name} publishes only what is in ${pathFrom(root, staticFolders[0])}/`
}

/** What is left to do before the pages have an og:image. Undefined if the project's files show nothing. */
export function nextSteps(
  outcomes: (Outcome | Error)[],
  { generator, out, urlPrefix }: BuildOptions,
): string | undefined {
  const links = outcomes.flatMap((outcome) => (outcome instanceof Error ? [] : (outcome.link ?? [])))
  // Where posts differ, the advice is for most of them.
  const [key] = largestGroup(links, (link) => link.key) ?? []
  if (!key) return undefined

  const unwritten = links.filter(({ isWritten }) => !isWritten).length
  // With a prefix of their own, users publish the cards themselves.
  const obstacle = urlPrefix === undefined ? obstacleTo(generator, out) : undefined
  const steps = [
    ...(unwritten > 0 ? [`Run this again with --write, to set ${key} in ${counted(unwritten, 'post')}.`] : []),
    ...(obstacle ? [`Get ${out} published: ${obstacle}.`] : []),
    ...generator.nextSteps(key),
  ]
  const lines = [`For ${generator.name} to show the cards:`, ...steps.flatMap((step) => `- ${step}`.split('\n'))]
  return steps.length > 0 ? lines.map(printable).join('\n') : undefined
}
