// The layers that can be added, and where they go.
import type { CardLayer } from '../../../../card/keys.ts'
import type { Path } from '../../../../ops/origin.ts'
import { type Box, type Size, sharedArea } from '../../../../pixels/raster.ts'
import { pictureSize, preview } from '../preview.ts'
import { pictures } from '../project.ts'
import { definition, draft, edit } from '../state.ts'
import { type AnyStep, childrenOf, indexOf, isInStack, selected, sibling } from '../steps.ts'
import { type Document, insertNode, nodeOf } from './document.ts'
import { onlySize } from './keys.ts'
import { ACCENT, declare } from './variables.ts'

const MARGIN = 72

/** The card's own variable of this name, so that a new layer matches the rest. */
function own(name: string, otherwise?: string): string | undefined {
  const isSet = draft.value?.preset.variables[name] ?? draft.value?.preset.program().names.assigned.has(name)
  return isSet ? `$${name}` : otherwise
}

/** A stack passes its own font and colour on. */
function text(inStack: boolean): CardLayer {
  return { text: 'New text', size: 56, ...(!inStack && { font: own('font'), color: own('ink') }) }
}

function chips(_: boolean, document: Document): AnyStep {
  const list = declare(document, { type: 'list', default: '', maxItems: 6, example: ['design', 'open source'] })
  const accent = own('accent', ACCENT)
  const look = { color: `contrast:${accent}`, background: accent, padding: [8, 22], radius: 'max' }
  const chip = { each: `$${list}`, text: '$(item)', font: own('font'), size: 28, weight: 600, ...look }
  return { stack: 'row', gap: 12, items: [chip] }
}

function records(_: boolean, document: Document): AnyStep {
  const example = [
    { name: 'First entry', detail: 'And a line on it' },
    { name: 'Second entry', detail: 'And another' },
  ]
  const list = declare(
    document,
    { type: 'list', fields: ['name', 'detail'], default: [], maxItems: 4, example },
    'entries',
  )
  const lines = [
    { text: '$(item.name)', size: 32, weight: 600 },
    { text: '$(item.detail)', size: 26 },
  ]
  return { stack: 'row', gap: 48, items: [{ each: `$${list}`, stack: 'column', items: lines }] }
}

interface Starter {
  step(inStack: boolean, document: Document): AnyStep
  /** Where it would be on an empty card, and about how large. */
  usual?: [gravity: string, width: number, height: number]
}

const STARTERS = {
  text: { step: text, usual: ['center', 260, 60] },
  picture: {
    step: () => {
      const image = pictures.value.find((id) => /logo/i.test(id)) ?? pictures.value[0] ?? 'blank'
      return { image, width: 280, height: 120, crop: 'fit' }
    },
    usual: ['north_west', 280, 120],
  },
  shape: {
    step: () => ({ shape: 'rect', width: 240, height: 120, radius: 16, color: own('accent', ACCENT) }),
    usual: ['center', 240, 120],
  },
  icon: { step: () => ({ icon: 'star', size: 64, color: own('accent', ACCENT) }), usual: ['north_east', 64, 64] },
  layout: { step: () => ({ stack: 'column', width: '100%', height: '100%', padding: MARGIN, gap: 28, items: [] }) },
  stack: {
    step: (inStack) => ({ stack: inStack ? 'row' : 'column', gap: 16, items: inStack ? [] : [text(false)] }),
    usual: ['west', 260, 60],
  },
  tags: { step: chips, usual: ['south_west', 340, 50] },
  list: { step: records, usual: ['south_west', 460, 72] },
  chart: {
    step: () => ({ chart: 'area', values: [3, 5, 4, 8, 7, 11], width: 420, height: 180, color: own('accent', ACCENT) }),
    usual: ['south_east', 420, 180],
  },
  'QR code': { step: () => ({ qr: 'https://example.com', width: 180 }), usual: ['south_east', 180, 180] },
} satisfies Record<string, Starter>

export type Addition = keyof typeof STARTERS
export const ADDITIONS = Object.keys(STARTERS) as Addition[]

const PLACES = ['north_west', 'south_west', 'west', 'north_east', 'south_east', 'east', 'north', 'south', 'center']

function boxAt(gravity: string, size: Size, card: Size): Box {
  const along = (near: string, far: string, room: number): number =>
    gravity.includes(near) ? MARGIN : gravity.includes(far) ? room - MARGIN : room / 2
  return {
    ...size,
    x: along('west', 'east', card.width - size.width),
    y: along('north', 'south', card.height - size.height),
  }
}

/** Its usual place if that is free, or else the one at which it covers least. */
function freePlace([usual, width, height]: NonNullable<Starter['usual']>): AnyStep {
  const output = pictureSize()
  const layers = preview.value?.explanation.layers ?? []
  // A stack is only the room round its items, and a layer that fills much of the card is a backdrop.
  const isBackdrop = (box: Box): boolean => 4 * box.width * box.height > output.width * output.height
  const taken = layers.filter(({ kind, box }) => kind === 'text' || (kind !== 'stack' && !isBackdrop(box)))
  const covered = (gravity: string): number =>
    taken.reduce((sum, { box }) => sum + sharedArea(box, boxAt(gravity, { width, height }, output)), 0)
  const [gravity] = [usual, ...PLACES].toSorted((a, b) => covered(a) - covered(b))
  if (gravity === 'center') return {}
  return {
    gravity,
    x: /west|east/.test(gravity) ? MARGIN : undefined,
    y: /north|south/.test(gravity) ? MARGIN : undefined,
  }
}

/** In the selected stack, after the selected item, or else on top of the card. */
function placeForNew(): Path {
  const row = selected.value
  if (row?.kind === 'stack') return [...row.path, 'items', childrenOf([...row.path, 'items']).length]
  return row && isInStack(row.path) ? sibling(row.path, indexOf(row.path) + 1) : ['steps', childrenOf(['steps']).length]
}

export function add(kind: Addition, more: AnyStep = {}): void {
  const { step, usual }: Starter = STARTERS[kind]
  const path = usual ? placeForNew() : ['steps', childrenOf(['steps']).length]
  const place = usual && !isInStack(path) ? freePlace(usual) : {}
  const when = onlySize() ? `$size == '${onlySize()}'` : undefined
  edit((document) => {
    if (definition.value.transform !== undefined) throw new Error('turn the transform into layers first')
    const { items, ...keys } = step(isInStack(path), document)
    insertNode(document, path, nodeOf(document, { when, ...keys, ...place, ...more, items }))
    return path
  })
}
