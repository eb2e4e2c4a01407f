// The ways to come by a card.
import * as yaml from 'yaml'
import { BUILT_IN_PRESETS } from '../../../card/built-in.ts'
import { cardText } from '../../../card/card-text.ts'
import type { MergedDefinition, PresetDefinition } from '../../../card/definition.ts'
import { cardFromUrl, stepsFromTransform } from '../../../card/from-url/from-url.ts'
import { mergeParts, ownSteps } from '../../../card/inherit.ts'
import type { CardStep } from '../../../card/keys.ts'
import { SIZE } from '../../../card/sizes.ts'
import { lookup } from '../../../spelling.ts'
import { splitUrl } from '../../../url/syntax/address.ts'
import { parseCardAddress } from '../../../url/syntax/card-address.ts'
import { draftOf, language } from './draft.ts'
import { nodeOf, renameKey, setKey } from './edits/document.ts'
import { USUAL_SIZES } from './edits/sizes.ts'
import { clearPreview, renderPicture } from './preview.ts'
import { project } from './project.ts'
import { mount, request, served, token } from './service.ts'
import { definition, edit, name, notice, type OpenCard, pickSize, type Saved, show, takeFile, text } from './state.ts'
import { storedCard, storedNames } from './storage.ts'

export function textOf(card: PresetDefinition): string {
  const document = new yaml.Document({})
  for (const [key, value] of Object.entries(card))
    if (value !== undefined) {
      const flow = key === 'sizes' || Object.keys(value).length === 0
      document.set(key, Object.assign(nodeOf(document, value), { flow }))
    }
  return document.toString({ lineWidth: 0 })
}

/** The designer has every built-in card to start from, also those that the config turns off. */
export const presetNames = (): string[] => [
  ...new Set([...(token ? Object.keys(BUILT_IN_TEXTS) : []), ...Object.keys(served.value.presets)]),
]

/** The steps that a transformation comes to, if these are nothing but its components. */
function withoutRaw(steps: CardStep[]): CardStep[] {
  const chains = steps.flatMap((step) => ('raw' in step && Object.keys(step).length === 1 ? [step.raw] : []))
  return chains.length === steps.length ? stepsFromTransform(chains.join('/'), language.value) : steps
}

/** A preset as a card of its own. One that starts as a built-in card does keeps that card's comments. */
export function presetText(preset: string): string {
  const flat: MergedDefinition =
    lookup(served.value.presets, preset) ?? mergeParts([{ name: preset, definition: BUILT_IN_PRESETS[preset] }])
  const startsWith = (steps: unknown[] = []): boolean =>
    JSON.stringify(flat.steps.slice(0, steps.length)) === JSON.stringify(steps)
  const root = Object.keys(BUILT_IN_TEXTS).find((each) => startsWith(BUILT_IN_PRESETS[each].steps))
  if (root) return cardText(BUILT_IN_TEXTS[root], flat)
  const { signed: _, variables, defaults = {}, steps, ...settings } = flat
  const stated = Object.keys(defaults).length > 0 ? defaults : undefined
  return textOf({ ...settings, variables, defaults: stated, steps: withoutRaw(steps) })
}

function open(card: OpenCard): void {
  clearPreview()
  show(card)
}

/** The name that the command was given, while no card has taken it. Otherwise one that no file or draft has. */
function freeName(preferred: string): string {
  if (name.value && text.value === undefined) return name.value
  const taken = [...storedNames(), ...(project.value?.cards ?? []), ...Object.keys(served.value.presets)]
  return (
    [preferred, ...taken.map((_, at) => `${preferred}-${at + 2}`)].find((each) => !taken.includes(each)) ?? preferred
  )
}

export async function readFile(card: string): Promise<Saved> {
  return (await request(`/design/cards/${encodeURIComponent(card)}`)).json()
}

/** Opens the unsaved work, the file or the preset of this name. False if there is none. */
export async function openNamed(card: string): Promise<boolean> {
  const stored = storedCard(card)
  const saved = project.value?.cards.includes(card) ? await readFile(card) : undefined
  if (stored) {
    open(stored)
    if (saved && saved.version !== stored.saved?.version)
      notice.value = {
        text: `This is unsaved work on ${card}, whose file has changed since.`,
        isFault: true,
        actions: [{ label: 'Load the file', run: () => takeFile(saved) }],
      }
  } else if (saved) open({ name: card, text: saved.text, saved })
  else if (presetNames().includes(card)) open({ name: card, text: presetText(card) })
  else return false
  return true
}

export function startFromPreset(preset: string, more: Partial<OpenCard> = {}): void {
  open({ name: freeName(`my-${preset}`), text: presetText(preset), ...more })
}

export function startBlank(): void {
  open({ name: freeName('card'), text: textOf({ sizes: USUAL_SIZES, background: 'white', steps: [] }) })
}

export function startFromPicture(image: string): void {
  const title = { text: '$(title)', size: 88, weight: 700, width: '84%', height: '56%', fit: true, balance: true }
  open({
    name: freeName('card'),
    text: textOf({
      image,
      sizes: USUAL_SIZES,
      variables: { title: { maxLength: 200, example: 'Your title here' } },
      steps: [title],
    }),
  })
}

/** A URL's layers may grow the picture, and a card's do not. They keep that only if it makes a difference. */
async function withoutNeedlessGrowth(card: PresetDefinition): Promise<PresetDefinition> {
  const steps = card.steps?.map((step) =>
    'overflow' in step && step.overflow === 'grow' ? { ...step, overflow: undefined } : step,
  )
  const held: PresetDefinition = JSON.parse(JSON.stringify({ ...card, steps }))
  const pictureOf = async (each: PresetDefinition): Promise<string> => renderPicture(draftOf(each, ''), {}, 'png')
  const [grown, kept] = await Promise.all([card, held].map(pictureOf)).catch(() => [])
  return grown !== undefined && grown === kept ? held : card
}

/** Takes a picture's URL or a card's. Throws if it is neither. */
export async function startFromUrl(pasted: string): Promise<void> {
  const whole = pasted.trim().replace(/[\r\n]/g, '')
  const { origin, path, query } = splitUrl(whole)
  const own = origin === location.origin && path.startsWith(`${mount}/`) ? path.slice(mount.length) : path
  const card = parseCardAddress(own, query)
  if (card && presetNames().includes(card.name)) {
    startFromPreset(card.name, {
      chosen: Object.fromEntries(card.pairs),
      format: card.extension === 'jpg' ? 'jpg' : 'png',
    })
    pickSize(Object.fromEntries(card.pairs)[SIZE])
  } else {
    const { definition: read, format } = cardFromUrl(origin ? own : whole, language.value)
    open({
      name: freeName('card'),
      text: textOf(await withoutNeedlessGrowth(read)),
      format: format === 'png' ? 'png' : 'jpg',
    })
  }
}

export function transformToSteps(): void {
  const steps = withoutRaw(ownSteps(definition.value))
  edit((document) => {
    renameKey(document, 'transform', 'steps')
    setKey(document, ['steps'], steps)
  })
}
