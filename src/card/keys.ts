// The one table of a step's keys. The types, the JSON Schema, the checks, the designer's fields and docs/keys.md come from it.
import { CHARTS, CROP_MODES, STACK_ALIGNMENTS, STACK_JUSTIFICATIONS } from '../ops/ops.ts'
import * as set from './values/assignments.ts'
import * as look from './values/look.ts'
import * as measure from './values/numbers.ts'
import * as paint from './values/paint.ts'
import * as spans from './values/spans.ts'
import { qrText } from './values/text.ts'
import type { ValueType } from './values/type.ts'
import * as word from './values/words.ts'

export const LAYER_KINDS = ['stack', 'text', 'image', 'qr', 'shape', 'path', 'icon', 'chart'] as const
export type LayerKind = (typeof LAYER_KINDS)[number]
/** A step with no content changes the picture so far. */
export type StepKind = LayerKind | 'adjust' | 'raw'

export const SECTIONS = ['', 'Size and place', 'Look', 'Logic'] as const

export interface Row {
  type: ValueType<unknown, unknown>
  meaning: string
  /** What holds when the key is left out. */
  fallback?: string
  /** Its name in the designer, if that is not the key's own. */
  label?: string
  /** Where the designer shows it, if not at the top. */
  section?: (typeof SECTIONS)[number]
  /** For other kinds the designer keeps it under "More" until it is set. */
  usualOn?: StepKind[]
}

type Rows = Record<string, Row>

const PAINTED: StepKind[] = ['text', 'shape', 'path', 'qr', 'icon', 'chart', 'stack']
const LAYERS: StepKind[] = [...LAYER_KINDS]

/** These decide whether, and how often, a step is read. */
export const CONTROL = {
  when: {
    type: set.condition,
    meaning: 'Only if this holds',
    fallback: 'always',
    label: 'Only when',
    section: 'Logic',
  },
  each: {
    type: word.list,
    meaning: 'Once for each entry of a list, which is `$item`; `$index` counts from 0',
    fallback: 'once',
    label: 'Repeat for',
    section: 'Logic',
    usualOn: LAYERS,
  },
} satisfies Rows

/** These are read before the step's other keys. */
export const PREPARATION = {
  variables: {
    type: set.variables,
    meaning: 'Sets variables for this step and those after it',
    section: 'Logic',
    usualOn: [],
  },
  colors: { type: set.colors, meaning: 'Sets variables to colours', label: 'Colours', usualOn: [] },
  locale: {
    type: word.locale,
    meaning: 'Of the [filters](cards.md#filters) in it',
    fallback: "the card's, or en-US",
    section: 'Logic',
    usualOn: [],
  },
  preset: { type: word.presets, meaning: 'Runs another card before the other keys', section: 'Logic', usualOn: [] },
} satisfies Rows

/** Each is the setting of its name, from which the op builders take it. */
export const SETTINGS = {
  color: {
    type: paint.fill,
    meaning: 'The colour of text, a shape or an effect. A stack passes it to all that is in it',
    fallback: 'black',
    label: 'Colour',
    usualOn: PAINTED,
  },
  background: {
    type: paint.background,
    meaning: 'Fills a box, padding and what is transparent',
    fallback: 'none',
    usualOn: ['text', 'stack', 'qr', 'adjust'],
  },
  pattern: {
    type: look.pattern,
    meaning: "Lies over the background, a shape's colour, or the image so far",
    section: 'Look',
    usualOn: ['stack', 'shape', 'adjust'],
  },
  crop: {
    type: word.choice(CROP_MODES, { aliases: { cover: 'fill', contain: 'fit' } }),
    meaning: 'How an image meets its width and height',
    fallback: 'scale',
    usualOn: ['image', 'adjust'],
  },
  quality: {
    type: measure.quality,
    meaning: 'Of the final encoding',
    fallback: '85',
    usualOn: ['adjust'],
  },
  width: {
    type: measure.size,
    meaning: 'Text wraps at it. A layer with 0 draws nothing',
    fallback: 'auto',
    section: 'Size and place',
  },
  height: {
    type: measure.size,
    meaning: 'Text with a width loses lines to stay within it',
    fallback: 'auto',
    section: 'Size and place',
  },
  aspectRatio: {
    type: measure.ratio,
    meaning: 'Width over height, for the side that is not given',
    section: 'Size and place',
    usualOn: [],
  },
  x: {
    type: measure.offset,
    meaning: "Inwards from the gravity's edge",
    fallback: '0',
    section: 'Size and place',
    usualOn: LAYERS,
  },
  y: {
    type: measure.offset,
    meaning: "Inwards from the gravity's edge",
    fallback: '0',
    section: 'Size and place',
    usualOn: LAYERS,
  },
  gravity: {
    type: word.gravity,
    meaning: 'Where a layer goes, or which part a crop keeps',
    fallback: 'center',
    section: 'Size and place',
    usualOn: LAYERS,
  },
  zoom: {
    type: measure.amount(0.01, 100),
    meaning: 'Of the crops `thumb`, `auto` and `crop`. On a stack that is no item, it scales all that is in it',
    fallback: '1',
    section: 'Size and place',
    usualOn: ['stack'],
  },
  dpr: {
    type: measure.density,
    meaning: 'Pixel density: the same image with more pixels',
    fallback: '1',
    label: 'Density',
    section: 'Size and place',
    usualOn: [],
  },
  radius: { type: measure.radius, meaning: 'Rounds the corners', fallback: '0', section: 'Look' },
  opacity: { type: measure.opacity, meaning: 'In per cent', fallback: '100', section: 'Look' },
  angle: { type: measure.angle, meaning: 'Turns clockwise, or flips', fallback: '0', section: 'Look' },
  effect: {
    type: word.effect,
    meaning: 'One of the [effects](reference.md#effects)',
    fallback: 'none',
    section: 'Look',
    usualOn: ['image', 'adjust'],
  },
  border: {
    type: look.border,
    meaning: 'Outside the stated size; or the stroke of a path, or of text with `style: stroke`',
    section: 'Look',
  },
  flags: {
    type: word.flags,
    meaning: "A URL's [flags](reference.md#flags)",
    fallback: 'none',
    section: 'Logic',
    usualOn: [],
  },
  format: {
    type: word.format,
    meaning: 'Of the output, where the URL has no extension',
    fallback: 'png',
    section: 'Logic',
    usualOn: [],
  },
  defaultImage: {
    type: word.storedImage,
    meaning: 'Stands in for an image that is missing',
    label: 'Stand-in picture',
    section: 'Logic',
    usualOn: [],
  },
} satisfies Rows

export const LAYER_SETTINGS = {
  grow: {
    type: measure.number(0, 1e15),
    meaning: "An item's share of its stack's spare room",
    fallback: '0',
    section: 'Size and place',
  },
  mirror: {
    type: word.mirror,
    meaning: 'Swaps left and right if this text runs right to left',
    fallback: 'never',
    label: 'Mirror for',
    section: 'Logic',
  },
} satisfies Rows

/** The compiler of a layer reads these itself. */
export const LAYER = {
  under: { type: word.onOrOff, meaning: 'Goes beneath the image', section: 'Size and place', usualOn: [] },
  overflow: {
    type: word.choice(['grow', 'clip'], { aliases: { hidden: 'clip' } }),
    meaning:
      'What hangs over the card grows it, or is cut off as it stands. A stack with `clip` cuts off shadows and blurs in it too',
    fallback: 'stay on the card',
    section: 'Logic',
  },
} satisfies Rows

/** As in flexbox. Outside a stack, a margin is space round the layer. */
export const SPACING = {
  margin: { type: measure.margin, meaning: 'Space outside the edges', fallback: '0', section: 'Size and place' },
  minWidth: {
    type: measure.limit,
    meaning: 'It is no narrower, while there is room',
    section: 'Size and place',
    usualOn: [],
  },
  maxWidth: {
    type: measure.limit,
    meaning: 'It is no wider, and text wraps at it',
    section: 'Size and place',
    usualOn: ['text', 'stack'],
  },
  minHeight: {
    type: measure.limit,
    meaning: 'It is no lower, while there is room',
    section: 'Size and place',
    usualOn: [],
  },
  maxHeight: { type: measure.limit, meaning: 'It is no taller', section: 'Size and place', usualOn: [] },
} satisfies Rows

/** These reach beyond a layer and take no room. */
export const LOOK = {
  shadow: {
    type: look.shadow,
    meaning: 'As `box-shadow`. On text without a box, a path, an icon or a chart, as `text-shadow`',
    fallback: 'none',
    section: 'Look',
  },
  blur: { type: measure.number(0, 500), meaning: "Pixels, as CSS's `blur()`", fallback: '0', section: 'Look' },
  backdropBlur: {
    type: measure.number(0, 500),
    meaning: 'Blurs what lies behind its box',
    fallback: '0',
    section: 'Look',
    usualOn: ['stack', 'shape'],
  },
} satisfies Rows

const padding = {
  type: measure.padding,
  meaning: 'Space inside the edges, which counts towards the size',
  fallback: '0',
} satisfies Row

/** A text has these, and a stack passes them to all that is in it. */
export const INHERITED = {
  font: { type: word.font, meaning: 'One of the [fonts](fonts.md)', fallback: 'Inter' },
  size: { type: measure.number(0, 4000), meaning: 'In pixels', fallback: '48' },
  weight: { type: word.weight, meaning: 'Of the font', fallback: '400' },
  lineHeight: { type: measure.lineHeight, meaning: 'From one line to the next', fallback: "the font's" },
  letterSpacing: { type: measure.letterSpacing, meaning: 'Added between letters', fallback: '0' },
} satisfies Rows

/** Each is the field of its name in a text's style. */
export const TEXT_STYLE = {
  italic: { type: word.onOrOff, meaning: 'Slanted by computation if the family has no italic' },
  align: {
    type: word.choice(['left', 'center', 'right', 'start', 'end', 'justify']),
    meaning: 'Aligns the lines to each other',
    fallback: 'auto',
  },
  balance: { type: word.onOrOff, meaning: 'Evens the lengths of the lines', label: 'Balance lines' },
  minSize: {
    type: measure.number(1, 4000),
    meaning: 'The smallest size that `fit` may choose',
    fallback: '12',
    label: 'Least size',
  },
  maxLines: {
    type: measure.number(1, 1000, Math.floor),
    meaning: 'Ends the text with an ellipsis after so many lines',
    fallback: 'any',
    label: 'Most lines',
  },
  lineSpacing: {
    type: measure.number(-1000, 1000),
    meaning: 'Pixels added between lines',
    fallback: '0',
    usualOn: [],
  },
  lang: {
    type: word.language,
    meaning: 'For direction, line breaks, Han forms and other local glyphs',
    fallback: 'auto',
    label: 'Language',
    usualOn: [],
  },
} satisfies Rows

/** The settings that only these kinds of layer have. */
export const BOX_SETTINGS = {
  stack: {
    align: {
      type: word.choice([...STACK_ALIGNMENTS, 'baseline'], { aliases: word.FLEX_WORDS }),
      meaning: 'Where the items lie across the direction',
      fallback: 'start',
    },
    justify: {
      type: word.choice([...STACK_JUSTIFICATIONS, 'around', 'evenly'], {
        aliases: { ...word.FLEX_WORDS, ...word.SPACE_WORDS },
      }),
      meaning: 'Where the items lie along the direction',
      fallback: 'start',
    },
    gap: { type: measure.gap, meaning: 'Space between the items', fallback: '0' },
    padding,
  },
  text: { padding },
} satisfies Record<string, Rows>

export function settingRows(
  kind: LayerKind,
): typeof SETTINGS & typeof LAYER_SETTINGS & Partial<typeof BOX_SETTINGS.stack> {
  return { ...SETTINGS, ...LAYER_SETTINGS, ...((kind === 'stack' || kind === 'text') && BOX_SETTINGS[kind]) }
}

/** For each kind of layer, the keys that say what it draws. */
export const KINDS = {
  stack: {
    stack: {
      type: word.choice(['row', 'column'], { takesEmpty: true }),
      meaning: 'A layer that lays its `items` out, as CSS flexbox does',
      label: 'Direction',
    },
    wrap: { type: word.onOrOff, meaning: 'Starts a new row or column when one is full' },
  },
  text: {
    text: { type: spans.text, meaning: 'A text layer' },
    marks: { type: spans.marks, meaning: 'Styles the marks of a `markdown` variable', section: 'Look', usualOn: [] },
    fit: {
      type: word.onOrOff,
      meaning: 'Takes the largest size, up to `size`, at which its box or its whole stack fits',
      label: 'Shrink to fit',
    },
    style: {
      type: word.styleWords,
      meaning: 'More [style words](reference.md#text-styles)',
      fallback: 'none',
      label: 'Style words',
      section: 'Look',
    },
  },
  image: {
    image: { type: word.image, meaning: 'An image layer', label: 'Picture' },
    objectPosition: {
      type: word.side,
      meaning: 'The part that its crop keeps, wherever the layer goes',
      fallback: 'center',
      label: 'Keep',
    },
    legibleOn: {
      type: paint.color,
      meaning:
        'A logo that would vanish on this colour turns white or black, or if it has colours gets a plate round it',
      section: 'Look',
      usualOn: [],
    },
  },
  qr: { qr: { type: qrText, meaning: 'A QR code', label: 'Content' } },
  shape: {
    shape: { type: word.choice(['rect', 'ellipse'], { takesEmpty: true }), meaning: 'A shape in `color`' },
  },
  path: { path: { type: word.path, meaning: 'A shape from an SVG path' } },
  icon: {
    icon: { type: word.icon, meaning: 'An [icon](cards.md#icons) in `color`' },
    size: { ...INHERITED.size, meaning: "An icon's height" },
    thickness: {
      type: measure.number(0, 12),
      meaning: "Of an outlined icon's lines, where Lucide's own is 2",
      fallback: "the set's",
    },
    filled: { type: word.onOrOff, meaning: 'Paints the inside of an outlined icon' },
  },
  chart: {
    chart: {
      type: word.choice(CHARTS, { takesEmpty: true }),
      meaning: 'A chart in `color`, scaled to its box from zero',
    },
    values: { type: word.numbers, meaning: 'What a chart shows' },
    thickness: { type: measure.number(0, 200), meaning: "Of a chart's line", fallback: '4' },
    gap: {
      type: measure.number(0, 4000),
      meaning: "Between a chart's bars",
      fallback: 'a quarter of a bar',
    },
  },
} satisfies Record<LayerKind, Rows>

/** All the keys of a kind of step, but for `steps`, `items` and `raw`. */
export function rowsOf(kind: StepKind): Rows {
  if (kind === 'raw') return CONTROL
  if (kind === 'adjust') return { ...PREPARATION, ...SETTINGS, ...CONTROL }
  const own: Partial<Record<LayerKind, Rows>> = {
    text: { ...INHERITED, ...TEXT_STYLE, ...BOX_SETTINGS.text },
    stack: { ...BOX_SETTINGS.stack, ...INHERITED },
  }
  return {
    ...KINDS[kind],
    ...own[kind],
    ...PREPARATION,
    ...SETTINGS,
    ...SPACING,
    ...LOOK,
    ...CONTROL,
    ...LAYER_SETTINGS,
    ...LAYER,
  }
}

export function kindOf(step: object): StepKind {
  return 'raw' in step ? 'raw' : (LAYER_KINDS.find((key) => key in step) ?? 'adjust')
}

/** What may be typed for these rows. */
export type Typed<R> = { [K in keyof R]?: R[K] extends { type: ValueType<infer In, unknown> } ? In : never }
/** What they compile to. */
export type Read<R> = { [K in keyof R]?: R[K] extends { type: ValueType<infer _In, infer Out> } ? Out : never }

type Adjustment = Typed<typeof CONTROL & typeof PREPARATION & typeof SETTINGS>
type RawStep = { raw: string } & Typed<typeof CONTROL>
type OwnKeys<K extends LayerKind> = Typed<(typeof KINDS)[K]> &
  Required<Typed<Pick<(typeof KINDS)[K], K & keyof (typeof KINDS)[K]>>> &
  (K extends 'text' | 'stack' ? Typed<typeof INHERITED & (typeof BOX_SETTINGS)[K]> : unknown) &
  (K extends 'text' ? Typed<typeof TEXT_STYLE> : unknown) &
  (K extends 'stack' ? { items?: (CardLayer | RawStep)[] } : unknown)

type LayerKeys<K extends LayerKind> = OwnKeys<K> &
  Adjustment &
  Typed<typeof LAYER & typeof LAYER_SETTINGS & typeof SPACING & typeof LOOK>
/** `at` overrides keys, by the names of the card's sizes. */
type Sized<Keys> = Keys & { at?: Record<string, Partial<Keys>> }

export type CardLayer = { [K in LayerKind]: Sized<LayerKeys<K>> }[LayerKind] & { steps?: CardStep[] }

/** A step of a card. `raw` is components as a URL spells them. */
export type CardStep = Sized<Adjustment> | CardLayer | Sized<RawStep>
