// Adding pictures and fonts to the project. Only `overprint design` can.
import * as yaml from 'yaml'
import { attempt } from '../../../attempt.ts'
import { BUILT_IN_PRESETS } from '../../../card/built-in.ts'
import { SAMPLES, shortNamedSamples } from '../../../card/samples.ts'
import { cardUrl } from '../../../client/card-url.ts'
import { lookup } from '../../../spelling.ts'
import { language } from './draft.ts'
import { project, refreshProject, sampleValues } from './project.ts'
import { describeFault, faultOf, request, requestPicture, token } from './service.ts'
import { chosen, definition, notice } from './state.ts'
import { storedCard, storedNames } from './storage.ts'

export interface UploadedFont {
  kind: 'font'
  family: string
  /** Undefined for a variable font, which has many. */
  weight?: number
  italic: boolean
  file: string
}

export type Uploaded = { kind: 'picture'; id: string } | UploadedFont

const MOST_NAMED_CARDS = 8

/** A draft need not be valid, and one that is not must not stop an upload. */
const contentOf = (text: string): unknown => attempt(() => JSON.parse(JSON.stringify(yaml.parseDocument(text).toJS())))

/** The samples that unsaved work draws under their short names. The server knows only the saved cards. */
function samplesInDrafts(): string[] {
  const samples = project.value?.assets.flatMap((file) => (file.startsWith(SAMPLES) ? file.slice(SAMPLES.length) : []))
  const drafts = storedNames().flatMap((name) => storedCard(name) ?? [])
  const stored = drafts.map((draft) => [contentOf(draft.text), draft.chosen])
  return shortNamedSamples(samples ?? [], [definition.value, chosen.value, stored])
}

async function send(file: File, id: string | undefined): Promise<Uploaded> {
  if (!token) throw new Error('Only "overprint design" can add files. Put it in the assets or fonts folder')
  const query = new URLSearchParams(samplesInDrafts().map((sample) => ['keep', sample]))
  if (id !== undefined) query.set('id', id)
  const response = await request(`/design/files/${encodeURIComponent(file.name)}?${query}`, {
    method: 'PUT',
    body: file,
  })
  return response.json()
}

/** The picture of each card of the project's own, with its sample values. */
async function drawSavedCards(): Promise<Map<string, string | undefined>> {
  const pictures = new Map<string, string | undefined>()
  for (const [name, preset] of language.value.presets) {
    if (lookup(BUILT_IN_PRESETS, name) && !project.value?.cards.includes(name)) continue
    const url = cardUrl({ preset: name, variables: sampleValues(preset) })
    pictures.set(name, await requestPicture(url).catch(() => undefined))
  }
  return pictures
}

/** A family's new face takes over the weights and slants that it suits best, in every card that names the family. */
async function describeChanges(before: Map<string, string | undefined>, fonts: UploadedFont[]): Promise<string[]> {
  const after = await drawSavedCards()
  const changed = [...before].flatMap(([name, picture]) => (picture && picture !== after.get(name) ? name : []))
  if (changed.length === 0) return []
  const others = changed.length - MOST_NAMED_CARDS
  const names = changed.slice(0, MOST_NAMED_CARDS).join(', ') + (others > 0 ? ` and ${others} more` : '')
  const files = fonts.map(({ file }) => file).join(', ')
  return [`That changes how these cards are drawn: ${names}. To have them back as they were, delete ${files}`]
}

function describe(uploaded: Uploaded): string {
  if (uploaded.kind === 'picture') return `the picture ${uploaded.id}`
  const { family, weight, italic } = uploaded
  return ['the font', family, weight, italic && 'italic'].filter(Boolean).join(' ')
}

/**
 * Gives those that were added. One notice tells of them all, and of each that was refused.
 * With an `id`, such as `blog/template`, a picture is stored under just that, or refused.
 */
export async function uploadAll(files: File[], id?: string): Promise<Uploaded[]> {
  const mayHaveFonts = token && files.some(({ type }) => !type.startsWith('image/'))
  const before = mayHaveFonts ? await drawSavedCards() : undefined
  const added: Uploaded[] = []
  const problems: string[] = []
  for (const file of files)
    try {
      added.push(await send(file, id))
    } catch (error) {
      const problem = describeFault(faultOf(error))
      problems.push(problem.includes(file.name) ? problem : `${file.name}: ${problem}`)
    }
  const fonts = added.filter((uploaded) => uploaded.kind === 'font')
  if (before && fonts.length > 0) problems.unshift(...(await describeChanges(before, fonts)))
  // After the comparison, since a new picture may change the sample values.
  if (added.length > 0) await refreshProject()
  const lines = added.length > 0 ? [`Added ${added.map(describe).join(', ')}`, ...problems] : problems
  // An edit, such as the one that puts a file on the card, takes away a fault's notice unless that has `actions`.
  notice.value = { text: lines.join('\n'), isFault: problems.length > 0, actions: added.length > 0 ? [] : undefined }
  return added
}
