import { foldName } from '../../ops/refs.ts'
import { someOf } from '../command.ts'
import { type Judgement, STATUSES, type Verdict } from './judge.ts'
import { type Exposed, NEED_KINDS, type Need, type SurveyedUrl } from './needs.ts'
import { cloudOf } from './originals.ts'
import type { FileLine, Scan } from './scan.ts'

/** The URLs that share something. */
export interface Group {
  count: number
  /** Where the first of them is. */
  first: FileLine
}

export interface Cause extends Group {
  message: string
}

export interface Report {
  summary: Record<'files' | 'urls' | Verdict['status'], number>
  exposed: (Group & Exposed)[]
  refusals: Cause[]
  warnings: Cause[]
  missing: Record<Need['kind'], (Group & Omit<Need, 'kind'>)[]>
  notes: string[]
  urls: Verdict[]
}

/** The commonest first. Of the items with one key, the first stands for all. */
function countBy<U extends { places: FileLine[] }, T>(
  urls: U[],
  itemsOf: (url: U) => T[],
  keyOf: (item: T) => string,
): (T & Group)[] {
  const groups = new Map<string, T & Group>()
  for (const url of urls)
    for (const [key, item] of new Map(itemsOf(url).map((each) => [keyOf(each), each]))) {
      const group = groups.get(key) ?? { ...item, count: 0, first: url.places[0] }
      group.count++
      groups.set(key, group)
    }
  return [...groups.values()].sort((a, b) => b.count - a.count)
}

/** Ids that Cloudinary keeps apart and one folder may not. */
function clashes(surveys: SurveyedUrl[]): string[] {
  const cloudsById = new Map<string, Set<string>>()
  const spellings = new Map<string, Set<string>>()
  for (const survey of surveys)
    for (const { ref } of survey.isTemplate ? [] : survey.reading.files) {
      if (ref.kind === 'remote') continue
      cloudsById.set(ref.id, (cloudsById.get(ref.id) ?? new Set<string>()).add(cloudOf(survey)))
      spellings.set(foldName(ref.id), (spellings.get(foldName(ref.id)) ?? new Set<string>()).add(ref.id))
    }
  const shared = [...cloudsById].filter(([, clouds]) => clouds.size > 1).map(([id]) => id)
  const twins = [...spellings.values()].filter((ids) => ids.size > 1).map((ids) => [...ids].join(' and '))
  return [
    shared.length > 0 && `Several clouds use these ids, and Overprint has one file for each: ${someOf(shared)}`,
    twins.length > 0 && `These ids are one name to macOS and Windows: ${someOf(twins)}`,
  ].filter((note) => note !== false)
}

function lastingTies(surveys: SurveyedUrl[]): string[] {
  const tied = surveys.filter(({ reading }) =>
    reading.files.some(({ ref }) => ref.kind === 'remote' && new URL(ref.url).hostname.endsWith('.cloudinary.com')),
  )
  const places = tied.map(({ places: [{ file, line }] }) => `${file}:${line}`)
  return tied.length > 0
    ? [`These URLs fetch from Cloudinary, and need it until they name an id: ${someOf(places)}`]
    : []
}

export function buildReport({ files, notes }: Scan, surveys: SurveyedUrl[], { urls, causes }: Judgement): Report {
  const causeOf = ({ message }: { message: string }): string => causes.get(message) ?? message
  const counts = STATUSES.map((status) => [status, urls.filter((verdict) => verdict.status === status).length])
  const missing = NEED_KINDS.map((kind) => [
    kind,
    countBy(
      urls,
      (verdict) => verdict.missing.filter((need) => need.kind === kind).map(({ name, remedy }) => ({ name, remedy })),
      ({ name }) => (kind === 'fonts' ? name.toLowerCase() : name),
    ),
  ])
  function otherWarnings({ warnings, missing }: Verdict): { message: string }[] {
    const isListed = (warning: string): boolean => missing.some(({ remedy }) => remedy === warning)
    return warnings.filter((warning) => !isListed(warning)).map((message) => ({ message }))
  }
  return {
    summary: { files, urls: urls.length, ...Object.fromEntries(counts) },
    exposed: countBy(
      surveys,
      ({ exposed }) => exposed,
      ({ name }) => name,
    ),
    refusals: countBy(urls, ({ errors }) => errors, causeOf),
    warnings: countBy(urls, otherWarnings, causeOf),
    missing: Object.fromEntries(missing),
    notes: [...notes, ...clashes(surveys), ...lastingTies(surveys)],
    urls,
  }
}
