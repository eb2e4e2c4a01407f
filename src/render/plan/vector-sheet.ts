import { atScale, type Fill, isLayered } from '../../ops/fills.ts'
import { type Size, scaledSize } from '../../pixels/raster.ts'
import type { Origin } from '../picture.ts'
import type { Surface } from './context.ts'
import { Sheet } from './sheet.ts'

/** A sheet whose origin can be drawn afresh at any density. */
export function vectorSheet(size: Size, surface: Surface, draw: (pixels: Size, density: number) => Origin): Sheet {
  const redraw = (scale: number): Origin => {
    const origin = draw(scaledSize(size, scale), scale)
    if (!('fill' in origin) || !isLayered(origin.fill)) return origin
    surface.context.budget.spendOnFill(origin.fill, origin)
    return { ...origin, fill: atScale(origin.fill, scale) }
  }
  const sheet = new Sheet(redraw(surface.density), size, surface)
  sheet.redraw = redraw
  return sheet
}

export function boxSheet(size: Size, fill: Fill, surface: Surface): Sheet {
  return vectorSheet(size, surface, (pixels) => ({ kind: 'shape', shape: 'rect', fill, ...pixels }))
}
