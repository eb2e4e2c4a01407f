import type { BLENDS, EffectName } from './effects.ts'
import type { Color, Fill, Gradient } from './fills.ts'
import type { Postfix } from './formula.ts'
import type { OpOrigin } from './origin.ts'

/** Arithmetic on the picture's size, which is known only once its source is loaded. */
export interface Formula {
  formula: Postfix
  /** As it was written, for messages. */
  parameter: string
  min: number
  max: number
  /** A result out of range is clamped, not refused. */
  clamps?: true
}

export type Amount = number | Formula

/** Pixels, or a multiple of another length. */
export type Length = Amount | { times: number }

/** `T` once its formulas are worked out. */
export type Settled<T> = T extends Formula ? number : T extends object ? { [K in keyof T]: Settled<T[K]> } : T

export type { Color, Fill, Gradient }
export type AutoBackground = { auto: 'border' | 'predominant'; contrast: boolean; palette?: Color[] }

export const COMPASS = [
  'north_west',
  'north',
  'north_east',
  'west',
  'center',
  'east',
  'south_west',
  'south',
  'south_east',
] as const
export const NEIGHBOUR = ['below', 'above', 'after', 'before'] as const
export type Compass = (typeof COMPASS)[number]
export type Neighbour = (typeof NEIGHBOUR)[number]
/** The largest face, or all of them. */
export type FaceGravity = 'face' | 'faces'
export type CropGravity = Compass | FaceGravity | 'xy_center' | 'auto'
export type Alignment = 'start' | 'center' | 'end'

export const CROP_MODES = [
  'scale',
  'fit',
  'limit',
  'mfit',
  'fill',
  'lfill',
  'pad',
  'lpad',
  'mpad',
  'crop',
  'thumb',
  'auto',
  'fill_pad',
  'auto_pad',
] as const
export type CropMode = (typeof CROP_MODES)[number]

export interface ResizeOp {
  kind: 'resize'
  mode: CropMode
  /** Only a card's own steps have one. */
  origin?: OpOrigin
  width?: Length
  height?: Length
  ratio?: Amount
  gravity?: CropGravity
  /** What a face gravity becomes where there is no face; `north` by default. */
  fallback?: Compass | 'auto'
  /** `auto` keeps only the largest face, or looks for none. */
  autoFocus?: 'face' | 'none'
  x?: Length
  y?: Length
  zoom?: Amount
  background?: Fill | AutoBackground
  /** Multiples refer to the picture under this layer. */
  relative?: true
  /** Formulas refer to the picture under this layer. */
  measuresBeneath?: true
  /** A side that is not given keeps its length. */
  stretch?: true
  /** The quarter turn to make when the box and the picture differ in orientation. */
  turn?: 90 | -90
}

export interface Effect {
  name: EffectName
  levels: Amount[]
  modes: string[]
  colors: Color[]
  /** Per cent positions of `colors`, where given. */
  positions: (number | null)[]
}

export interface EffectOp extends Effect {
  kind: 'effect'
  color?: Color
  x?: Length
  y?: Length
  width?: Length
  height?: Length
}

export interface Border {
  width: Amount
  color: Color
  /** Solid by default. */
  style?: 'dashed' | 'dotted'
  /** Which sides have it; all by default. */
  sides?: Sides<boolean>
}

export interface FrameOp {
  kind: 'frame'
  radius?: Amount[] | 'max'
  border?: Border
}

export interface TextStyle {
  family: string
  /** The id of a font file, when `family` names one. */
  file?: string
  size: number
  weight: number
  italic: boolean
  align?: 'left' | 'center' | 'right' | 'start' | 'end' | 'justify'
  underline?: true
  strikethrough?: true
  stroke?: true
  letterSpacing?: number
  lineSpacing?: number
  /** A multiple of the size. The font's own by default. */
  lineHeight?: number
  aliased?: true
  minSize?: number
  maxLines?: number
  balance?: true
  lang?: string
  /** OpenType features that are switched on or off, by tag. */
  features?: Record<string, boolean>
  /** Places on a variable font's axes, by tag. */
  axes?: Record<string, number>
}

/** How a stretch of a text differs from the rest. */
export interface SpanLook {
  bold?: true
  italic?: true
  color?: Fill
  weight?: number
  font?: Pick<TextStyle, 'family' | 'file'>
  /** A multiple of the text's size. */
  scale?: number
  underline?: true
  strikethrough?: true
  /** Its lengths are multiples of the text's size, so that they shrink with it. */
  highlight?: { fill?: Fill; radius: number; padding: [down: number, across: number] }
  /** Is drawn in place of its text. */
  icon?: Icon
}

export interface Span extends SpanLook {
  text: string | Formula
}

export type Sides<T> = [top: T, right: T, bottom: T, left: T]
export type Padding = Sides<Amount>

export interface TextSource {
  kind: 'text'
  spans: Span[]
  style: TextStyle
  fill: Fill
  background?: Fill
  stroke?: Border
  /** The box to wrap in, with its padding. A multiple is possible only in a stack. */
  width?: Length
  height?: Length
  fit?: true
  untrimmed?: true
  padding?: Padding
}

export const STACK_ALIGNMENTS = ['start', 'center', 'end', 'stretch'] as const
export const STACK_JUSTIFICATIONS = ['start', 'center', 'end', 'between'] as const

/** Its items are among its layer's ops. */
export interface StackSource {
  kind: 'stack'
  direction: 'row' | 'column'
  width?: Length
  height?: Length
  /** Supplies the side that is not given. */
  ratio?: Amount
  padding?: Padding
  /** Between rows, and between columns. */
  gap: [Amount, Amount]
  wrap?: true
  align: (typeof STACK_ALIGNMENTS)[number] | 'baseline'
  justify: (typeof STACK_JUSTIFICATIONS)[number] | 'around' | 'evenly'
  background?: Fill
  /** Shadows, blurs and negative margins are cut off at its edges too. */
  clips?: true
}

export const CHARTS = ['line', 'area', 'bar'] as const

export interface Chart {
  kind: (typeof CHARTS)[number]
  values: number[]
  /** Of the line. */
  thickness: number
  /** Between bars. A share of their width by default. */
  gap?: number
  /** Of a bar's far end. */
  radius: number
}

export interface ShapeSource {
  kind: 'shape'
  shape: 'rect' | 'ellipse' | 'path' | 'chart'
  path?: string
  chart?: Chart
  /** Follows a path, half on either side of it. */
  stroke?: Border
  fill: Fill
  width?: Length
  height?: Length
  ratio?: Amount
}

/** One of Iconify's, as `lucide:star`. */
export interface IconRef {
  kind: 'icon'
  id: string
}

export interface Icon extends IconRef {
  /** What its outlines enclose is painted too. */
  filled?: true
  /** Of its strokes, in the units of its set. */
  thickness?: number
}

export interface IconSource extends Icon {
  /** Its height. */
  size: number
  fill: Fill
}

export interface QrSource {
  kind: 'qr'
  text: string
  fill: Fill
  background: Fill
  size?: Length
}

/** With a size, one side of which is zero, it still has a place in a stack. */
export interface EmptySource {
  kind: 'empty'
  width?: Length
  height?: Length
}

/** The delivery types that need a signature. Each has the folder of its name, at the top of the assets. */
export const PROTECTED_TYPES = ['private', 'authenticated'] as const
export type ProtectedType = (typeof PROTECTED_TYPES)[number]

export interface AssetRef {
  kind: 'asset'
  id: string
  extension?: string
  /** The folder to look in first. */
  protection?: ProtectedType
  /** What to say was expected if there is no such file. */
  hint?: string
}
export type ImageRef = AssetRef | { kind: 'remote'; url: string }
export type SourceRef = ImageRef | IconRef | { kind: 'font'; id: string }
export type LayerSource =
  (ImageRef & { page?: number }) | TextSource | ShapeSource | IconSource | QrSource | StackSource | EmptySource

export type Blend = 'normal' | 'cutter' | keyof typeof BLENDS

export interface Placement {
  gravity: Compass | Neighbour | 'xy_center'
  align?: Alignment
  x?: Length
  y?: Length
}

/** Which entry of which `for_` a layer was made for. */
export interface ListEntry {
  loop: number
  index: number
}

/** The room that a layer takes, as in flexbox. */
export interface Spacing {
  margin?: Sides<Amount | 'auto'>
  minWidth?: Length
  maxWidth?: Length
  minHeight?: Length
  maxHeight?: Length
}

export interface Shadow {
  x: number
  y: number
  /** Twice the sigma, as in CSS. */
  blur: number
  spread: number
  color: Color
  inset?: true
}

/** What is drawn round a finished layer, and takes no room. */
export interface Look {
  /** The topmost first. */
  shadow?: Shadow[]
  /** Sigmas. */
  blur?: number
  backdropBlur?: number
}

export interface LayerOp {
  kind: 'layer'
  under?: true
  source: LayerSource
  ops: Op[]
  placement: Placement
  blend: Blend
  /** What a layer that leaves the picture does. `contain` clips too, but first wraps and shortens text, and warns of it. */
  overflow: 'grow' | 'clip' | 'contain' | 'refuse'
  tiled?: true
  dpr?: number
  /** Left and right change places in its placement, its padding and its layout. */
  mirrored?: true
  /** Scales all the lengths in a stack, but not what its shares refer to. */
  zoom?: number
  spacing?: Spacing
  look?: Look
  /** A picture that would vanish on this colour is reversed, or put on a plate. */
  legibleOn?: Color
  /** Set when a stack places it. */
  item?: { grow: number; entry?: ListEntry }
  /** It is centred on the largest face, or on each. Its placement's gravity serves only as a fallback. */
  onFaces?: {
    gravity: FaceGravity
    hasFallback?: true
    /** Multiples refer to the face. */
    relative?: true
  }
  /** It is no part of the picture's identity. */
  origin?: OpOrigin
}

export interface Quality {
  level: number | 'best' | 'good' | 'eco' | 'low'
  chroma?: '420' | '444'
}

/** As it is written: its level may wait for the picture's size. */
export type StatedQuality = { level: Amount | Quality['level']; chroma?: Quality['chroma'] }

export type Op =
  | ResizeOp
  | EffectOp
  | FrameOp
  | LayerOp
  | { kind: 'flip'; axis: 'horizontal' | 'vertical' }
  | { kind: 'rotate'; degrees: Amount }
  | { kind: 'opacity'; percent: Amount }
  | { kind: 'background'; fill: Fill }
  | { kind: 'overlay'; fill: Fill }
  | { kind: 'assign'; name: string; value: Formula }
  | ({ kind: 'quality' } & StatedQuality)
  | { kind: 'if'; test: Postfix; whenTrue: Op[]; whenFalse: Op[] }

export type Format = 'jpeg' | 'png' | 'webp' | 'avif' | 'gif'
/** An SVG is written only for `e_vectorize`. */
export type WrittenFormat = Format | 'svg'

/** Settings of the whole picture, wherever in the URL they stand. */
export interface Output {
  format?: Format | 'auto'
  quality?: Quality
  dpr?: number
  progressive?: boolean
  png?: 'png8' | 'png24' | 'png32'
  lossy?: true
  /** The picture is delivered inside an SVG. */
  inSvg?: true
  /** `f_auto` keeps transparency even after a `b_`. */
  keepsAlpha?: true
  ignoreOrientation?: true
  /** The one frame or page of the base that is wanted, from 1. */
  page?: number
  /** The base is searched for faces even if no op needs them. */
  reportsFaces?: true
}

export function unbounded(formula: Postfix, parameter: string): Formula {
  return { formula, parameter, min: -Number.MAX_VALUE, max: Number.MAX_VALUE }
}

export function isOnFaces(gravity: string | undefined): gravity is FaceGravity {
  return gravity === 'face' || gravity === 'faces'
}

export function isShadow(op: Op): boolean {
  return op.kind === 'effect' && op.name === 'shadow'
}

export function isChart({ source }: LayerOp): boolean {
  return source.kind === 'shape' && source.chart !== undefined
}

export function sourceKey(ref: SourceRef): string {
  if (ref.kind === 'remote') return `remote:${ref.url}`
  return ref.kind !== 'asset'
    ? `${ref.kind}:${ref.id}`
    : `${ref.protection ?? 'asset'}:${ref.extension ?? ''}:${ref.id}`
}
