import type { View } from '../../pixels/platform.ts'
import type { Raster, Size } from '../../pixels/raster.ts'

/** A file whose header has been read. Its size is the one after any orientation. */
export interface Source extends Size {
  /** About how much memory `decode` holds at once, beside the file and the result. */
  decodeBytes: number
  decode(view: View): Raster | Promise<Raster>
}

export function turned({ width, height }: Size, orientation: number): Size {
  return orientation >= 5 ? { width: height, height: width } : { width, height }
}
