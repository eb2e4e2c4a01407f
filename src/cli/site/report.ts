import { excerpt, OverprintError } from '../../errors.ts'
import { groupBy } from '../../group.ts'
import type { Choice } from '../../page/choose.ts'
import { counted, printable, someOf, table } from '../command.ts'
import type { FileSkip } from './skips.ts'

export type Outcome = { name: string; warnings?: string[] } & (
  | { card: string; isRendered: boolean; isChanged: boolean; choice: Choice }
  | { skip: FileSkip }
  | { error: Error }
)

export interface Report {
  outcomes: Outcome[]
  /** The cards that no page uses any more. */
  removed: string[]
  notes: string[]
}

/** A fault of the set-up shows on every page, so each message is given once. */
function problemLines(outcomes: Outcome[]): string[] {
  const problems = outcomes.flatMap((outcome) => {
    const error = 'error' in outcome ? [outcome.error] : []
    const messages = [
      ...(outcome.warnings ?? []).map((warning) => `warning: ${warning}`),
      ...error.map((cause) => (cause instanceof OverprintError ? cause.summary : cause.message)),
    ]
    return messages.map((message) => ({ message, name: outcome.name }))
  })
  return [...groupBy(problems, ({ message }) => message)].map(([message, pages]) => {
    const names = pages.map(({ name }) => name)
    return `${someOf(names, 3)}: ${message}`
  })
}

function planLine(outcome: Outcome): string {
  if ('error' in outcome) return `${outcome.name}: fails`
  if ('skip' in outcome) return `${outcome.name}: skipped, ${outcome.skip}`
  const { name, card, choice, isChanged } = outcome
  return `${name}: ${isChanged ? 'gets' : 'keeps'} ${card} (${choice.preset.name}: ${choice.alt})`
}

function sourceTable({ preset, presetSource, values }: Choice): string {
  const rows = Object.entries(preset.variables).flatMap(([name, variable]) => {
    const { text, source } = values[name] ?? { text: variable.default, source: 'the default' }
    return text || values[name] ? [[name, excerpt(text ?? ''), source]] : []
  })
  return table([['preset', preset.name, presetSource], ...rows], '  ')
}

function closingCount({ outcomes, removed }: Report): string {
  const cards = outcomes.filter((outcome) => 'card' in outcome)
  const changed = cards.filter(({ isChanged }) => isChanged)
  const rendered = changed.filter(({ isRendered }) => isRendered).length
  const skips = outcomes.filter((outcome) => 'skip' in outcome)
  const reasons = [...groupBy(skips, ({ skip }) => skip)].sort(([a], [b]) => (a < b ? -1 : 1))
  const details = (parts: string[], count: number): string => (count > 0 ? ` (${parts.join(', ')})` : '')
  const sources = [`${rendered} rendered`, `${changed.length - rendered} from the cache`]
  const byReason = reasons.map(([reason, pages]) => `${pages.length} ${reason}`)
  return [
    `${counted(changed.length, 'page')} updated${details(sources, changed.length)}`,
    `${cards.length - changed.length} unchanged`,
    `${skips.length} skipped${details(byReason, skips.length)}`,
    `${outcomes.filter((outcome) => 'error' in outcome).length} failed`,
    ...(removed.length > 0 ? [`${counted(removed.length, 'old card')} removed`] : []),
  ].join(', ')
}

/** A dry run lists what would happen to each file on standard output, and for a single page where its values are from. */
export function printReport(report: Report, isDryRun: boolean): void {
  const outcomes = report.outcomes.toSorted((a, b) => (a.name < b.name ? -1 : 1))
  const plan = isDryRun ? [...outcomes.map(planLine), ...report.removed.map((name) => `${name}: removed`)] : []
  for (const line of plan) console.log(printable(line))
  if (isDryRun && outcomes.length === 1 && 'choice' in outcomes[0]) console.log(sourceTable(outcomes[0].choice))
  for (const line of [...problemLines(outcomes), ...report.notes]) console.error(printable(line))
  console.error(`${isDryRun ? 'Dry run, nothing written: ' : ''}${closingCount(report)}`)
}
