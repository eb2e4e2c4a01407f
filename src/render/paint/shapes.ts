import svgpath from 'svgpath'
import { BLACK } from '../../ops/color.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import { throughMask } from '../../pixels/passes.ts'
import { pixelsOf, type Raster, type Size } from '../../pixels/raster.ts'
import type { Matrix } from '../../text/vector/marks.ts'
import { pathBounds } from '../../text/vector/path-bounds.ts'
import type { Origin, Radii, ShapeOrigin } from '../picture.ts'
import { chartMarks } from './chart.ts'
import { drawOver } from './composite.ts'
import { paintFill } from './fill.ts'
import { lineOf, stroked } from './lines.ts'
import type { Masks } from './masks.ts'

/** The path is stretched to its box, less the half of its stroke that lies outside it. */
function paintPath(masks: Masks, kernels: Kernels, origin: ShapeOrigin & Size): Raster {
  const { width, height, path = '', stroke, scale = 1 } = origin
  const { left, top, right, bottom } = pathBounds(path)
  const thickness = (stroke?.width ?? 0) * scale
  const factor = (side: number, span: number): number => (span > 0 ? (side - thickness) / span : 1)
  const [across, down] = [factor(width, right - left), factor(height, bottom - top)]
  const [x, y] = [right > left ? thickness / 2 : width / 2, bottom > top ? thickness / 2 : height / 2]
  const matrix: Matrix = [across, 0, 0, down, x - left * across, y - top * down]
  const inside = masks.of(origin, [{ kind: 'path', path, paint: BLACK, transform: matrix }])
  const raster = throughMask(kernels, paintFill(kernels, origin, origin.fill), inside)
  if (!stroke || thickness === 0) return raster
  const line = stroked(svgpath(path).matrix(matrix).toString(), thickness, lineOf(stroke.style, thickness))
  const ink = throughMask(kernels, paintFill(kernels, origin, stroke.color), masks.of(origin, [line]))
  drawOver(kernels, raster, ink, 0, 0)
  return raster
}

export function paintShape(masks: Masks, kernels: Kernels, origin: ShapeOrigin & Size): Raster {
  const { width, height, shape, chart, fill, scale = 1 } = origin
  if (shape === 'path') return paintPath(masks, kernels, origin)
  const raster = paintFill(kernels, origin, fill)
  if (chart)
    return throughMask(kernels, raster, masks.of(origin, chartMarks(chart, origin, scale, typeof fill === 'string')))
  if (shape === 'rect') return raster
  const radii: Radii = [0, 1, 2, 3].map(() => [width / 2, height / 2])
  return throughMask(kernels, raster, masks.rounded(origin, { x: 0, y: 0, width, height }, radii))
}

/** Modules are whole pixels of one size, which scanners need; what is left over widens the quiet zone. */
export function paintQr(kernels: Kernels, origin: Extract<Origin, { kind: 'qr' }>): Raster {
  const { width, height, modules } = origin
  const raster = paintFill(kernels, origin, origin.fill)
  const pixels = pixelsOf(raster)
  const side = Math.max(1, Math.floor(width / modules.length))
  const margin = Math.floor((width - side * modules.length) / 2)
  for (let y = 0, at = 0; y < height; y++) {
    const row = modules[Math.floor((y - margin) / side)]
    for (let x = 0; x < width; x++, at++) if (!row?.[Math.floor((x - margin) / side)]) pixels[at] = 0
  }
  return raster
}
