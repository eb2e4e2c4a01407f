import { computed, signal } from '@preact/signals'
import type { PresetDefinition } from '../../../card/definition.ts'
import type { CardStep } from '../../../card/keys.ts'
import { cardUrl } from '../../../client/card-url.ts'
import type { Path } from '../../../ops/origin.ts'
import type { Size } from '../../../pixels/raster.ts'
import type { Explanation } from '../../../service/explain.ts'
import { lookup } from '../../../spelling.ts'
import { type Draft, draftOf, type Format, language, pathInText, sentAs, type Values } from './draft.ts'
import { withLine } from './fault-line.ts'
import { type Fault, faultOf, request, requestPicture } from './service.ts'
import { format, name, reading, values } from './state.ts'
import { type AnyStep, keyOf } from './steps.ts'

export type Drawn = Explanation['layers'][number] & { path?: Path }

export interface Preview {
  explanation: Explanation
  layers: Drawn[]
  /** A data URL. */
  picture: string
}

/** The preset of the service that the draft is an unchanged copy of, if any. */
export function twinOf({ card }: Draft): string | undefined {
  const text = JSON.stringify(card)
  return [...language.value.presets.values()].find((each) => JSON.stringify(sentAs(each)) === text)?.name
}

/** How a card is asked for. With a `body` it is a POST. */
interface Address {
  path: string
  body?: string
  draft: Draft
}

function draftAddress([draft, given, format]: Wanted, more: CardStep[] = []): Address {
  const card = { ...draft.card, steps: [...draft.card.steps, ...more] }
  const values = Object.fromEntries(Object.entries(given).filter(([name]) => lookup(draft.preset.variables, name)))
  return { path: '/draft', body: JSON.stringify({ card, values, format }), draft }
}

const initOf = ({ body }: Address): RequestInit => (body ? { method: 'POST', body } : {})
const pictureOf = (address: Address): Promise<string> => requestPicture(address.path, initOf(address))

async function explain(address: Address): Promise<Omit<Preview, 'picture'>> {
  const explanation: Explanation = await (await request(`/explain${address.path}`, initOf(address))).json()
  const placeOf = ({ origin }: Drawn): Path | undefined =>
    origin && 'card' in origin ? pathInText(address.draft, origin) : undefined
  return { explanation, layers: explanation.layers.map((layer) => ({ ...layer, path: placeOf(layer) })) }
}

/** Sends the card itself, which the service's rules for an unsigned URL apply to. */
async function askFor<T>(job: Wanted, ask: (address: Address) => Promise<T>): Promise<T> {
  const [draft, variables, format] = job
  try {
    return await ask(draftAddress(job))
  } catch (error) {
    // Where it wants a signature for that, the service still draws its open presets.
    const preset = faultOf(error).code === 'signature_required' ? twinOf(draft) : undefined
    if (!preset) throw error
    return ask({ path: cardUrl({ preset, variables, format }), draft })
  }
}

/** An explanation always renders, and the request for the picture that follows it shares that render. */
export function render(...job: Wanted): Promise<Preview> {
  return askFor(job, async (address) => {
    const [explained, picture] = await Promise.all([explain(address), pictureOf(address)])
    return { ...explained, picture }
  })
}

/** The picture alone, without its boxes. */
export const renderPicture = (...job: Wanted): Promise<string> => askFor(job, pictureOf)

/** What was asked for ahead of the edit that is being made. */
let ahead: { body: Address['body']; picture: Promise<string> } | undefined

function pictureAt(address: Address): Promise<string> {
  const picture = ahead && ahead.body === address.body ? ahead.picture : pictureOf(address)
  ahead = undefined
  return picture
}

export const preview = signal<Preview | undefined>(undefined)
/** Of the preview, or the usual one until that has come. */
export const pictureSize = (): Size => preview.value?.explanation.output ?? { width: 1200, height: 630 }
/** What the stage shows: the preview, or for a moment a smaller one that came sooner. */
export const shownPicture = signal<string | undefined>(undefined)
/** From an edit until its picture has come. */
export const awaitsPicture = signal(false)
/** From an edit until the picture's boxes have come too. */
export const isRendering = signal(false)
const renderFault = signal<Fault | undefined>(undefined)
export const fault = computed(() => reading.value.fault ?? renderFault.value)

/** The first box of each step; a repeated one has several. */
const drawnByKey = computed(
  () => new Map(preview.value?.layers.toReversed().map((layer) => [keyOf(layer.path), layer])),
)

export function drawnAt(path: Path | undefined): Drawn | undefined {
  return path && drawnByKey.value.get(keyOf(path))
}

/** A new colour can mean a new backdrop, whose cost goes with its pixels. */
const SKETCH: CardStep[] = [{ dpr: 0.5 }]
const PAINT_MS = 40

function paintsIn(steps: AnyStep[] = []): unknown[] {
  // A text is inked over the backdrop, whatever its colours.
  const others = steps.filter((step) => step.text === undefined)
  return others.flatMap((step) => [step.colors, step.color, step.background, ...paintsIn(step.items as AnyStep[])])
}

function colorsOf([{ card }, given]: Wanted): string {
  const steering = Object.entries(card.variables).filter(([, { type, choices }]) => type === 'color' || choices)
  const paints = paintsIn(card.steps as AnyStep[]).filter(Boolean)
  return JSON.stringify([steering.map(([name, variable]) => given[name] ?? variable.default), paints])
}

type Wanted = [Draft, Values, Format]
let wanted: Wanted | undefined
let shownColors = ''

interface Shown {
  address: Address
  picture: string
}

/** Undefined if a newer edit made the full picture needless. */
async function showPicture(job: Wanted): Promise<Shown | undefined> {
  const hasNewColors = colorsOf(job) !== shownColors
  shownColors = colorsOf(job)
  if (hasNewColors && preview.peek()) {
    // A sketch may be refused where the picture is not, as when a QR code gets too small.
    const sketch = await pictureAt(draftAddress(job, SKETCH)).catch(() => undefined)
    if (sketch) shownPicture.value = sketch
    if (wanted) return undefined
  }
  const shown = await askFor(job, async (address) => ({ address, picture: await pictureAt(address) }))
  shownPicture.value = shown.picture
  return shown
}

/**
 * Has the service start on the card that an edit is about to give, while its YAML is written, read and checked.
 * The answer is used only if the checked card is the same.
 */
export function renderAhead(guess: () => PresetDefinition, given = values.value): void {
  if (awaitsPicture.value || !reading.value.draft) return
  try {
    const job: Wanted = [draftOf(guess(), name.value), given, format.value]
    const address = draftAddress(job, colorsOf(job) === shownColors ? [] : SKETCH)
    ahead = { body: address.body, picture: pictureOf(address) }
    ahead.picture.catch(() => {})
  } catch {
    // The edit's own check will name the fault.
  }
}

function showFault(error: unknown): undefined {
  renderFault.value = withLine(faultOf(error))
}

/** The picture gets to the screen first. Its boxes cost a second render, which a newer edit makes needless. */
async function showBoxes({ address, picture }: Shown, isLatest: () => boolean): Promise<void> {
  if (preview.peek()) await new Promise((resolve) => setTimeout(resolve, PAINT_MS))
  if (!isLatest()) return
  const explained = await explain(address)
  if (isLatest()) preview.value = { ...explained, picture }
}

let runs = 0

/** One picture at a time, always of the newest state, so that fast typing builds no queue. */
async function renderAll(): Promise<void> {
  const run = ++runs
  const isLatest = (): boolean => run === runs
  isRendering.value = true
  awaitsPicture.value = true
  let shown: Shown | undefined
  while (wanted) {
    const job = wanted
    wanted = undefined
    shown = await showPicture(job).catch(showFault)
    if (shown) renderFault.value = undefined
  }
  awaitsPicture.value = false
  if (shown) await showBoxes(shown, isLatest).catch((error) => isLatest() && showFault(error))
  if (isLatest()) isRendering.value = false
}

/** Also for when the card is the same, and a file that it names has changed. */
export function redraw(): void {
  const { draft } = reading.value
  wanted = draft && [draft, values.value, format.value]
  queueMicrotask(() => wanted && !awaitsPicture.peek() && renderAll())
}

export function clearPreview(): void {
  preview.value = undefined
  shownPicture.value = undefined
  renderFault.value = undefined
}
