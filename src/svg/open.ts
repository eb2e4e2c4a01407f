// The way into this folder. It is loaded when the first SVG is opened.
import { excerpt, OverprintError } from '../errors.ts'
import { enforce } from '../limits.ts'
import type { Image, SourceContext, SvgTools, Vector } from '../pixels/image.ts'
import type { Asset } from '../pixels/platform.ts'
import { whole } from '../pixels/raster.ts'
import { costOf, type Outline, outlineOf } from './draw/cost.ts'
import { draw } from './draw/draw.ts'
import { sourcePixelsOf } from './pictures.ts'
import { type Prepared, prepare } from './prepare.ts'
import { Reading } from './reading.ts'

/** What is cached of an SVG. It keeps none of the file. */
export interface SvgHeader {
  outline: Outline
  vector: Omit<Vector, 'cost'>
  /** Each follows the file's name in a warning. */
  caveats: string[]
}

/** Refuses a view that is over the limits by itself. The closure may be cached, so it keeps no file. */
function costing(outline: Outline, { name, fingerprint }: Asset, { renderer, limits }: SvgTools): Vector['cost'] {
  return (view) => {
    try {
      const cost = costOf(outline, view, renderer)
      enforce(limits, 'decodeBytes', cost.bytes - outline.readBytes, `The memory to draw ${excerpt(name)}`)
      enforce(limits, 'renderBytes', cost.bytes, `The memory to draw ${excerpt(name)}`)
      enforce(limits, 'workPixels', cost.work, `The work to draw ${excerpt(name)}`)
      return cost
    } catch (error) {
      if (error instanceof OverprintError) Object.assign(error.details, { source: fingerprint, sourceName: name })
      throw error
    }
  }
}

/** What was read is given beside the header, for the first drawing. */
export async function probeSvg(
  name: string,
  file: Uint8Array,
  tools: SvgTools,
  context: SourceContext,
): Promise<{ header: SvgHeader; prepared: Prepared }> {
  const reading = new Reading(name, tools.limits, context.hold)
  const prepared = await prepare(file, reading, tools, context)
  const outline = outlineOf(prepared, reading.bytes)
  const vector = {
    size: prepared.size,
    sourcePixels: prepared.pictures.reduce((sum, { image }) => sum + sourcePixelsOf(image), 0),
    fontsVersion: prepared.hasText ? context.fonts.version : undefined,
  }
  // Copied, since a piece of a string keeps the whole of it alive.
  return { header: { outline, vector, caveats: structuredClone([...reading.caveats]) }, prepared }
}

export function svgImage(
  asset: Asset,
  header: SvgHeader,
  kept: Prepared | undefined,
  tools: SvgTools,
  context: SourceContext,
): Image {
  const { outline, caveats } = header
  const vector = { ...header.vector, cost: costing(outline, asset, tools) }
  const { limits } = tools
  const name = excerpt(asset.name)
  for (const caveat of caveats) context.warn(`${name} ${caveat}`)
  /** The picture may be cached, so what only drawing shows is kept with the header. */
  function note(caveat: string): void {
    if (!caveats.includes(caveat)) caveats.push(caveat)
    context.warn(`${name} ${caveat}`)
  }
  return {
    format: 'svg',
    width: whole(vector.size.width),
    height: whole(vector.size.height),
    decodeBytes: 0,
    fingerprint: asset.fingerprint,
    fileBytes: 0,
    upright: true,
    vector,

    async decode(view) {
      // The render has counted a second reading already, as a part of the cost.
      const prepared =
        kept ?? (await prepare(await asset.read(), new Reading(asset.name, limits, () => {}), tools, context))
      kept = undefined
      return draw(prepared, outline, view, { ...tools, borrow: context.borrow, note }).catch((error: unknown) => {
        if (error instanceof OverprintError) throw error
        throw new OverprintError('unsupported', `${name} ${tools.renderer.failure}`)
      })
    },
  }
}
