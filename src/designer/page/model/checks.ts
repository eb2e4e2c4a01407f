// Finds the texts of a card that cannot be read. It uses nothing of the browser.
import type { CardStep } from '../../../card/keys.ts'
import type { Path } from '../../../ops/origin.ts'
import { type Box, sharedArea } from '../../../pixels/raster.ts'
import type { Explanation } from '../../../service/explain.ts'
import { inkArea, inkBox, lossesOf, type Mask, maskOf, type Pixels, sharedInk } from './glyphs.ts'
import { inked, uncovered } from './probes.ts'

/** A feed shows a card about this wide, and smaller text than this cannot be read there. */
const FEED_WIDTH = 500
const LEAST_FEED_SIZE = 10
/** A text is at fault once so much of one letter's ink is lost, or is shared with another text. */
const [MOST_LOST, MOST_SHARED] = [0.6, 0.1]
/** The widest gap between words or lines, in ems. */
const WIDEST_GAP = 0.7
/** No card is likely to have this colour itself. */
const ODD_INK = '#7f01fe'

type Layer = Explanation['layers'][number]

export interface Flag {
  kind: 'Cut text' | 'Overlap' | 'Hidden text' | 'Low contrast' | 'Too small' | 'Not checked'
  /** The start of the text concerned. */
  detail: string
}

export interface Drawing {
  layers: Layer[]
  pixels: Pixels
}

/** What the copies of a card in other inks have shown. */
interface Probed {
  /** The card with every text in `ODD_INK`. */
  recolored: Pixels
  masks: Map<Layer, Mask | undefined>
}

const keyOf = (path: Path): string => `${path.join('.')}.`
const stepOf = ({ origin }: Layer): string => (origin && 'card' in origin ? keyOf(origin.path) : '')
const emOf = ({ size = 0, placement }: Layer): number => size * placement.scale
const lettersIn = ({ lines = [] }: Layer): number => lines.join('').match(/[\p{L}\p{N}]/gu)?.length ?? 0

/** Signs and emoji alone are ornaments, which may be faint or lie beneath the words. */
const isWords = (layer: Layer): boolean => layer.kind === 'text' && lettersIn(layer) > 0

/** The steps whose texts can be told apart in one picture. One whose box meets another's needs a picture of its own. */
function probeGroups(texts: Layer[]): Set<string>[] {
  const meets = (text: Layer): boolean =>
    texts.some((other) => stepOf(other) !== stepOf(text) && sharedArea(other.box, text.box) > 0)
  const crowded = new Set(texts.filter(meets).map(stepOf))
  const free = new Set(texts.map(stepOf).filter((step) => !crowded.has(step)))
  return [free, ...[...crowded].map((step) => new Set([step]))].filter(({ size }) => size > 0)
}

async function probe(steps: CardStep[], texts: Layer[], draw: (steps: CardStep[]) => Promise<Pixels>): Promise<Probed> {
  const masks: Probed['masks'] = new Map()
  for (const group of probeGroups(texts)) {
    const drawIn = (ink: string): Promise<Pixels> =>
      draw(inked(uncovered(steps), (path) => (group.has(keyOf(path)) ? ink : 'transparent')))
    const [black, white] = [await drawIn('black'), await drawIn('white')]
    for (const text of texts) if (group.has(stepOf(text))) masks.set(text, maskOf(text.box, black, white))
  }
  return { masks, recolored: await draw(inked(steps, () => ODD_INK)) }
}

/** How far a box reaches beyond each side of a frame. */
function overhangs(box: Box, frame: Box): number[] {
  return [
    frame.x - box.x,
    frame.y - box.y,
    box.x + box.width - frame.x - frame.width,
    box.y + box.height - frame.y - frame.height,
  ]
}

/** A text's box may be larger than its glyphs. They are cut only if they stop at an edge that the box passes. */
function isCutBy(frame: Box, text: Layer, mask: Mask | undefined): boolean {
  const ofBox = overhangs(text.box, frame)
  if (!mask) return ofBox.some((overhang) => overhang > 0)
  const widestGap = WIDEST_GAP * emOf(text)
  return overhangs(inkBox(mask), frame).some((ofInk, side) =>
    ofBox[side] > widestGap ? ofInk <= 0 && ofInk > -widestGap : ofBox[side] > 0 && ofInk === 0,
  )
}

function isCut(text: Layer, { layers, pixels }: Drawing, mask: Mask | undefined): boolean {
  if (text.lines?.at(-1)?.endsWith('…') && !text.text?.endsWith('…')) return true
  const card = { x: 0, y: 0, width: pixels.width, height: pixels.height }
  const stack = layers
    .slice(0, layers.indexOf(text))
    .findLast((layer) => layer.kind === 'stack' && stepOf(text).startsWith(stepOf(layer)))
  return isCutBy(card, text, mask) || (stack !== undefined && mask !== undefined && isCutBy(stack.box, text, mask))
}

function printsOver(text: Layer, other: Layer, { masks }: Probed): boolean {
  // The same words twice are an effect, such as a hard shadow. And a stack keeps the entries of a list apart.
  if (text.text === other.text || (text.inStack && stepOf(text) === stepOf(other))) return false
  const [own, others] = [masks.get(text), masks.get(other)]
  if (!own || !others || sharedArea(text.box, other.box) === 0) return false
  const smallerLetter = Math.min(inkArea(own) / lettersIn(text), inkArea(others) / lettersIn(other))
  return sharedInk(own, others) > MOST_SHARED * smallerLetter
}

function faultsOf(text: Layer, drawing: Drawing, probed: Probed | undefined): Flag['kind'][] {
  const { layers, pixels } = drawing
  const mask = probed?.masks.get(text)
  const faults: Flag['kind'][] = []
  if (isCut(text, drawing, mask)) faults.push('Cut text')
  if (probed && mask) {
    const { hidden, faint } = lossesOf(mask, pixels, probed.recolored, emOf(text) / 2)
    // The text on top speaks for its own copy beneath.
    const hasCopyOnTop = layers
      .slice(layers.indexOf(text) + 1)
      .some((other) => other.text === text.text && sharedArea(other.box, text.box) > 0)
    if (layers.some((other) => printsOver(text, other, probed))) faults.push('Overlap')
    const mostLost = hasCopyOnTop ? Infinity : (MOST_LOST * inkArea(mask)) / lettersIn(text)
    if (hidden > mostLost) faults.push('Hidden text')
    if (faint > mostLost) faults.push('Low contrast')
  } else if (isWords(text) && faults.length === 0) faults.push('Not checked')
  if ((emOf(text) * FEED_WIDTH) / pixels.width < LEAST_FEED_SIZE) faults.push('Too small')
  return faults
}

function judge(drawing: Drawing, probed: Probed | undefined): Flag[] {
  return drawing.layers.flatMap((layer): Flag[] => {
    if (layer.dropped) return [{ kind: 'Cut text', detail: `${layer.dropped} of a list's entries` }]
    if (layer.kind !== 'text') return []
    const detail = `“${[...(layer.text ?? '')].slice(0, 24).join('')}”`
    return faultsOf(layer, drawing, probed).map((kind) => ({ kind, detail }))
  })
}

/**
 * `drawing` is what `steps` gave, and `draw` gives the same card with other steps, without loss. If it refuses, as a
 * service that needs signatures does, the texts are flagged as not checked.
 */
export async function flagsOf(
  steps: CardStep[],
  drawing: Drawing,
  draw: (steps: CardStep[]) => Promise<Pixels>,
): Promise<Flag[]> {
  const texts = drawing.layers.filter(isWords)
  return judge(drawing, texts.length > 0 ? await probe(steps, texts, draw).catch(() => undefined) : undefined)
}
