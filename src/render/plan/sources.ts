import { OverprintError } from '../../errors.ts'
import { channels } from '../../ops/color.ts'
import type { LayerSource, QrSource, Settled, ShapeSource } from '../../ops/ops.ts'
import type { Image } from '../../pixels/image.ts'
import { luma, type Size, whole } from '../../pixels/raster.ts'
import { pathBounds } from '../../text/vector/path-bounds.ts'
import { type Origin, wholeView } from '../picture.ts'
import type { Surface } from './context.ts'
import { extent } from './geometry.ts'
import { iconSheet } from './icon.ts'
import { Sheet } from './sheet.ts'
import { startText } from './text.ts'
import { vectorSheet } from './vector-sheet.ts'

export const BLANK_SIZE: Size = { width: 1200, height: 630 }
const QUIET_ZONE = 4
const DEFAULT_MODULE = 6

/** Loaded for the first QR code. */
let uqr: typeof import('uqr') | undefined

export function imageSheet(image: Image, { context, density }: Surface, due = density): Sheet {
  // Decoders shrink as they load, so a source pixel costs less than a canvas pixel. A frame is
  // built on all those before it.
  if (!image.vector) context.budget.spendGradually(image, 0.5 * (image.isAnimated ? (image.page ?? 1) : 1))
  const origin: Origin = { kind: 'image', image, view: wholeView(image), width: image.width, height: image.height }
  return new Sheet(origin, image, { context, density: 1 }, density, due)
}

export function blankSheet(surface: Surface): Sheet {
  return vectorSheet(BLANK_SIZE, surface, (pixels) => ({ kind: 'blank', ...pixels }))
}

/** The width of a chart over its height, if only one is given. */
const CHART_RATIO = 3

function startShape(source: Settled<ShapeSource>, beneath: Size, surface: Surface): Sheet {
  const { context, density } = surface
  const { shape, path, chart, stroke, fill } = source
  const bounds = path ? pathBounds(path) : undefined
  const natural = bounds ? { width: bounds.right - bounds.left, height: bounds.bottom - bounds.top } : beneath
  // As any border does, a stroke adds to the stated size.
  const border = Math.ceil(stroke?.width ?? 0)
  if (!(border ? natural.width + natural.height > 0 : natural.width > 0 && natural.height > 0))
    throw new OverprintError('invalid_value', 'The path encloses no area', { parameter: 'l_shape:path' })
  const [width, height] = [extent(source.width, beneath.width), extent(source.height, beneath.height)]
  const ratio = source.ratio ?? (bounds ? natural.width / natural.height : chart ? CHART_RATIO : 1)
  // A straight line has no other side.
  const side = (stated: number | undefined, implied: number | undefined, own: number): number =>
    border + (own === 0 ? 0 : (stated ?? whole(implied && Number.isFinite(implied) ? implied : own)))
  const size = {
    width: side(width, height && height * ratio, natural.width),
    height: side(height, width && width / ratio, natural.height),
  }
  const draw = (pixels: Size, scale: number): Origin =>
    chart || stroke
      ? { kind: 'shape', shape, path, chart, stroke, scale, fill, ...pixels }
      : { kind: 'shape', shape, path, fill, ...pixels }
  // Filling a path visits each of its edges on each row.
  const edges = (path?.length ?? 0) * (stroke?.style ? 40 : stroke ? 4 : 1) + 20 * (chart?.values.length ?? 0)
  if (edges > 0)
    context.budget.spend({ width: edges, height: (stroke ? Math.max(size.width, size.height) : size.height) * density })
  return vectorSheet(size, surface, draw).describe({ kind: chart ? 'chart' : 'shape' })
}

async function startQr(source: Settled<QrSource>, beneath: Size, surface: Surface): Promise<Sheet> {
  const { text, fill, background, size } = source
  const { context, density } = surface
  const fail = (problem: string, expected: string): never => {
    throw new OverprintError('invalid_value', `The QR code ${problem}`, { parameter: 'l_qr', expected })
  }
  if (new TextEncoder().encode(text).length > 2331) fail('has too much text', 'at most 2,331 bytes')
  uqr ??= await import('uqr')
  const { data: modules } = uqr.encode(text.toWellFormed(), { ecc: 'M', border: QUIET_ZONE })
  const side = extent(size, beneath.width) ?? modules.length * DEFAULT_MODULE
  if (side * density < modules.length) fail(`does not fit in ${side} pixels`, `a width of ${modules.length} or more`)
  if (side * density < 2 * modules.length) context.warn('The QR code has under 2 pixels a module and may not scan')
  const brightness = (color: string): number => luma(...(channels(color).slice(0, 3) as [number, number, number]))
  if (
    typeof fill === 'string' &&
    typeof background === 'string' &&
    channels(background)[3] > 0 &&
    Math.abs(brightness(fill) - brightness(background)) < 80
  )
    context.warn('The QR code has too little contrast to scan; set its colour and its background further apart')
  const square = { width: side, height: side }
  const sheet = vectorSheet(square, surface, (pixels) => ({ kind: 'qr', modules, fill, ...pixels }))
  sheet.push({ kind: 'background', fill: background })
  return sheet.describe({ kind: 'qr', text })
}

/** The sheet that a layer starts from; undefined when it has nothing to draw. */
export async function startLayer(
  source: Settled<Exclude<LayerSource, { kind: 'stack' }>>,
  beneath: Size,
  surface: Surface,
  textBounds?: Size,
): Promise<Sheet | undefined> {
  switch (source.kind) {
    case 'empty':
      return undefined
    case 'text':
      return startText(source, beneath, surface, textBounds)
    case 'shape':
      return startShape(source, beneath, surface)
    case 'icon': {
      const sheet = await iconSheet(source, source.fill, { width: Infinity, height: source.size }, surface)
      return sheet.describe({ kind: 'icon', source: source.id })
    }
    case 'qr':
      return startQr(source, beneath, surface)
    default: {
      const asset = surface.context.asset(source)
      const sheet = asset ? imageSheet(await surface.context.open(asset, source.page), surface) : blankSheet(surface)
      return sheet.describe({ kind: 'image', source: source.kind === 'asset' ? source.id : source.url })
    }
  }
}
