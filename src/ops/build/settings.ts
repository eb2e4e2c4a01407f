import type { Warn } from '../../errors.ts'
import type { BLENDS } from '../effects.ts'
import type { FlagName, Flags } from '../flags.ts'
import type * as Ops from '../ops.ts'
import type { Piece } from './markup.ts'

export const ANGLE_MODES = ['hflip', 'vflip', 'auto_right', 'auto_left', 'ignore', 'exif', 'auto'] as const

export interface Angle {
  degrees?: Ops.Amount
  modes: (typeof ANGLE_MODES)[number][]
}

export interface Gravity extends Pick<Ops.ResizeOp, 'fallback' | 'autoFocus'> {
  name: Ops.Compass | Ops.Neighbour | Ops.FaceGravity | 'xy_center' | 'auto'
  align?: Ops.Alignment
}

/** With `isPresets`, a preset named the file and the request did not. */
export interface NamedImage<R = Ops.ImageRef> {
  ref: R
  isPresets: boolean
}

export interface TextContent {
  kind: 'text'
  pieces: Piece[]
  style: Ops.TextStyle
  isPresets: boolean
  /** These three hold unless the layer has its own. */
  border?: Ops.Border
  fill?: Ops.Color
  background?: Ops.Color
}

/** What a layer draws, before its other settings are applied. */
export type Content =
  | ({ kind: 'image' } & NamedImage)
  | TextContent
  | { kind: 'shape'; shape: Ops.ShapeSource['shape']; path?: string; chart?: Ops.Chart }
  | (Ops.Icon & { size: number })
  | { kind: 'qr'; pieces: Piece[] }
  | { kind: 'stack'; direction: Ops.StackSource['direction']; clips?: true }
  | Ops.EmptySource

/** What one component of a URL, or one step of a card, can say. */
export interface Values {
  layer?: Content
  underlay?: Content
  width?: Ops.Length
  height?: Ops.Length
  aspectRatio?: Ops.Amount
  crop?: Ops.CropMode
  gravity?: Gravity
  x?: Ops.Length
  y?: Ops.Length
  zoom?: Ops.Amount
  dpr?: number
  angle?: Angle
  radius?: Ops.Amount[] | 'max'
  border?: Ops.Border
  opacity?: Ops.Amount
  color?: Ops.Fill
  background?: Ops.Fill | Ops.AutoBackground
  effect?: Ops.Effect | keyof typeof BLENDS
  gap?: Ops.StackSource['gap']
  padding?: Ops.Padding
  align?: Ops.StackSource['align']
  justify?: Ops.StackSource['justify']
  grow?: number
  /** A string is the text whose direction decides. */
  mirror?: boolean | string
  flags?: Flags
  quality?: Ops.StatedQuality
  format?: Ops.Format | 'auto'
  defaultImage?: NamedImage<Ops.AssetRef>
  page?: number
}

export type Key = keyof Values

/** Where in the chain a component or a step stands. */
export interface Position {
  /** How many layers it is in, with stacks and without. */
  depth: number
  /** Inside a condition that waits for the picture's size. */
  undecided: boolean
  /** `fl_relative` was set in another component of this layer. */
  relative?: true
  /** Collects the `d_` of the layer being read. */
  standIns?: Ops.AssetRef[]
}

/** How a front end words its messages. */
export interface Wording {
  isUrl: boolean
  /** A key with a value, as `c_fill` or `crop: fill`. */
  spell(key: Key, value: string): string
  /** The value of this key, as it was typed. */
  typed(key: Key): string
  fail(key: Key, problem: string, expected?: string): never
}

/** Each value is taken by the action that it steers; what is left over is reported. */
export class Settings {
  readonly wording: Wording
  readonly #values: Values

  /** It changes `values` as they are taken. */
  constructor(values: Values, wording: Wording) {
    this.wording = wording
    this.#values = values
    values.flags &&= { ...values.flags }
  }

  peek<K extends Key>(key: K): Values[K] {
    return this.#values[key]
  }

  take<K extends Key>(key: K): Values[K] {
    const value = this.#values[key]
    if (value !== undefined) this.#values[key] = undefined
    return value
  }

  /** The flag's argument, an empty string if it has none, or undefined if it is not set. */
  takeFlagArgument(name: FlagName): string | undefined {
    const { flags } = this.#values
    const value = flags?.[name]
    if (flags && value !== undefined) flags[name] = undefined
    return value
  }

  takeFlag(name: FlagName): true | undefined {
    return this.takeFlagArgument(name) === undefined ? undefined : true
  }

  written(key: Key): string {
    return this.wording.spell(key, this.wording.typed(key))
  }

  reportLeftovers(warn: Warn): void {
    const report = (written: string): void =>
      warn(`${written} has no effect in its ${this.wording.isUrl ? 'component' : 'step'}`, 'idle')
    for (const name in this.#values) {
      const key = name as Key
      const value = this.#values[key]
      if (key === 'flags' || value === undefined) continue
      const isDefault = key === 'gravity' ? this.#values.gravity?.name === 'center' : /^[xy]$/.test(key) && value === 0
      if (!isDefault) report(this.written(key))
    }
    const flags = this.#values.flags ?? {}
    for (const name in flags) if (flags[name as FlagName] !== undefined) report(this.wording.spell('flags', name))
  }
}
