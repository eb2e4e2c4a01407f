import { channels } from '../../ops/color.ts'
import type { Fill, Icon } from '../../ops/ops.ts'
import type { Asset } from '../../pixels/platform.ts'
import { type Size, scaledSize } from '../../pixels/raster.ts'
import { wholeView } from '../picture.ts'
import type { Surface } from './context.ts'
import type { Sheet } from './sheet.ts'
import { boxSheet, vectorSheet } from './vector-sheet.ts'

/** The icon's SVG in a colour. An icon that has colours of its own keeps them. */
function inked(asset: Asset, ink: string, { filled, thickness }: Icon): Asset {
  async function read(): Promise<Uint8Array> {
    const svg = new TextDecoder().decode(await asset.read())
    const solid = filled ? svg.replaceAll('fill="none"', 'fill="currentColor"') : svg
    const drawn =
      thickness === undefined ? solid : solid.replace(/stroke-width="[\d.]+"/g, `stroke-width="${thickness}"`)
    return new TextEncoder().encode(drawn.replaceAll('currentColor', ink))
  }
  return { name: asset.name, size: asset.size, fingerprint: `${asset.fingerprint} ${ink} ${filled} ${thickness}`, read }
}

/** The icon, as large as it can be in a box. */
export async function iconSheet(icon: Icon, fill: Fill, box: Size, surface: Surface): Promise<Sheet> {
  const { context } = surface
  const ink = typeof fill === 'string' ? fill.slice(0, 7) : '#000000'
  const image = await context.open(inked(context.asset(icon) as Asset, ink, icon))
  const natural = image.vector?.size ?? image
  const size = scaledSize(natural, Math.min(box.width / natural.width, box.height / natural.height))
  const sheet = vectorSheet(size, surface, (pixels) => ({ kind: 'image', image, view: wholeView(pixels), ...pixels }))
  if (typeof fill !== 'string') {
    const gradient = boxSheet(size, fill, surface)
    gradient.push({ kind: 'composite', layer: sheet.seal(), x: 0, y: 0, blend: 'cutter' }, 2)
    return gradient
  }
  // Fading the whole, and not its ink, keeps strokes from showing where they cross.
  const [, , , alpha] = channels(fill)
  if (alpha < 255) sheet.push({ kind: 'opacity', percent: alpha / 2.55 })
  return sheet
}
