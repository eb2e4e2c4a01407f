import type { Kernels } from '../../pixels/kernels.ts'
import { packColor, pixelsOf, type Raster, reframe } from '../../pixels/raster.ts'
import type { Mark } from '../../text/vector/marks.ts'
import { cornerInFrame, type FrameStep, type Radii } from '../picture.ts'
import { mix, over, withAlphaScaled } from './blend.ts'
import { paintFill } from './fill.ts'
import { hasRoundDots, lineOf, roundedPath, stroked } from './lines.ts'
import type { Masks } from './masks.ts'

/** With square corners, each side begins and ends on a dash. */
function dashesOf({ radii, border, style, sides, size: { width, height } }: FrameStep): Mark[] {
  const half = border / 2
  if (radii.some(([across]) => across > 0)) {
    const middle: Radii = radii.map(([across, down]) => (across ? [across + half, down + half] : [0, 0]))
    const box = { x: half, y: half, width: width - border, height: height - border }
    const saved = middle.reduce((sum, [across, down]) => sum + (across + down) * (1 - Math.PI / 4), 0)
    const length = Math.floor(2 * (box.width + box.height) - saved)
    return [stroked(roundedPath(box, middle), border, lineOf(style, border, length, true))]
  }
  const end = hasRoundDots(style, border) ? half : 0
  const across = (y: number): Mark => stroked(`M${end} ${y}H${width - end}`, border, lineOf(style, border, width))
  const down = (x: number): Mark => stroked(`M${x} ${end}V${height - end}`, border, lineOf(style, border, height))
  return [across(half), down(width - half), across(height - half), down(half)].filter(
    (_, side) => !sides || sides[side],
  )
}

/** The border's colour at each pixel of the frame. */
function inkOf(masks: Masks, kernels: Kernels, step: FrameStep): (at: number) => number {
  const ink = packColor(step.color)
  if (!step.style || !step.border) return () => ink
  const dashes = masks.of(step.size, dashesOf(step))
  const beneath = step.fill && pixelsOf(paintFill(kernels, step.size, step.fill))
  return (at) => over(withAlphaScaled(ink, dashes[at] / 255), beneath ? beneath[at] : 0)
}

/** Picture and border share each edge pixel by coverage, so no seam shows and neither shines through the other. */
export function paintFrame(masks: Masks, kernels: Kernels, source: Raster, step: FrameStep): Raster {
  const { radii, border, size, sides } = step
  const { x, y } = cornerInFrame(step, source)
  const raster = border ? reframe(source, { x: -x, y: -y, ...size }) : source
  const inner = masks.rounded(size, { x, y, width: source.width, height: source.height }, radii)
  const [right, bottom] = sides ? [size.width - source.width - x, size.height - source.height - y] : [x, y]
  const grown: Radii = radii.map(([across, down], corner) =>
    across ? [across + [x, right, right, x][corner], down + [y, y, bottom, bottom][corner]] : [0, 0],
  )
  const outer = border ? masks.rounded(size, { x: 0, y: 0, ...size }, grown) : inner
  const pixels = pixelsOf(raster)
  const inkAt = inkOf(masks, kernels, step)
  function blendEdge(from: number, to: number): void {
    for (let at = from; at < to; at++) {
      const inside = inner[at]
      if (inside === 0 && outer[at] === 0) {
        pixels[at] = 0
        continue
      }
      const ink = inkAt(at)
      const own = ((pixels[at] >>> 24) * inside) / 255
      const ring = ((ink >>> 24) * Math.max(0, outer[at] - inside)) / 255
      pixels[at] = own + ring > 0 ? mix(pixels[at], ink, ring / (own + ring)) | ((own + ring + 0.5) << 24) : 0
    }
  }
  // The shape is convex, so what it wholly covers of a row is one run, which stays as it is.
  for (let start = 0; start < pixels.length; start += size.width) {
    const row = inner.subarray(start, start + size.width)
    blendEdge(start, start + row.indexOf(255))
    blendEdge(start + row.lastIndexOf(255) + 1, start + size.width)
  }
  return raster
}
