import type { Point, Size } from '../../../pixels/raster.ts'
import type { Wrapped } from '../../../text/layout/wrap.ts'
import type { Item } from './items.ts'

export type Axis = keyof Size

/** The most that an item may take, which may be infinite. */
export interface Room extends Size {
  /** On these axes it takes all of it. */
  fills?: Partial<Record<Axis, boolean>>
  /** For asking how low an item can get: without its list entries, or with one line of each text as well. */
  without?: 'entries' | 'lines'
  /** For asking how long an item would be on this axis with no least and no most. */
  unbounded?: Axis
}

/** An item with its size worked out, which is never more than its room. */
export interface Laid extends Size {
  item: Item
  /** How much had to go for it to fit: entries, characters, whole words and pixels. 0 if nothing did. */
  loss: number
  /** It takes neither room nor a gap. */
  isEmpty?: boolean
  /** Asked for late, as is the baseline, since most layouts are only tried for their size and their loss. */
  children?(): (Laid & Point)[]
  dropped?: number
  /** From its top to the baseline of its first line. Its bottom edge by default. */
  baseline?(): number | undefined
  /** For a text: its size, and its lines. Those are asked for late, since an ellipsis takes time to place. */
  text?: { size: number; lines(): Wrapped }
}

/** The widths that an item can live with. */
export interface Widths {
  /** With nothing wrapped or dropped. */
  natural: number
  /** With no word broken. */
  wrapped: number
  /** With no picture shrunk. */
  least: number
}

/** How large an item may be on an axis, and whether it is exactly that. */
export function limitOf({ stated }: Item, room: Room, axis: Axis): { length: number; isFull: boolean } {
  if (room.fills?.[axis]) return { length: room[axis], isFull: true }
  return { length: Math.min(room[axis], stated[axis] ?? Infinity), isFull: stated[axis] !== undefined }
}
