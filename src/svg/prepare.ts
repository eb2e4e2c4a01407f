// Node draws the result with librsvg, which sharp brings and which draws more than the Worker's resvg.
import { OverprintError } from '../errors.ts'
import type { SourceContext, SvgTools } from '../pixels/image.ts'
import type { Size } from '../pixels/raster.ts'
import { Builder } from './builder.ts'
import { StyleSheet } from './css/sheet.ts'
import { estimateWorkload, type Workload } from './draw/workload.ts'
import { boundsOf, nominalSize, viewBoxOf } from './geometry.ts'
import { type Embedded, embedPictures } from './pictures.ts'
import type { Reading } from './reading.ts'
import { SvgFontChooser } from './text/fonts.ts'
import { drawText } from './text/outlines.ts'
import type { Node } from './tree.ts'
import { readXml } from './xml.ts'

const MAX_SIDE = 2 ** 30

/** An SVG in the plain form that both runtimes' renderers draw alike. */
export interface Prepared {
  /** In CSS pixels, and not rounded. */
  size: Size
  /** What the percentages in `definitions` are of. */
  viewport: Size
  content: Node
  definitions: Node[]
  pictures: Embedded[]
  hasText: boolean
  workload: Workload
}

export async function prepare(
  file: Uint8Array,
  reading: Reading,
  tools: SvgTools,
  context: SourceContext,
): Promise<Prepared> {
  const source = await readXml(file, reading)
  const { isStated, ...size } = nominalSize(source.root)
  const { width, height } = viewBoxOf(source.root.attribs.viewBox) ?? size
  const viewport = { width, height }
  const sheet = new StyleSheet(source.styles, size, reading)
  const builder = new Builder(source, sheet, size, reading)
  const content = builder.build()
  const chooser = new SvgFontChooser(context.fonts, sheet.fontFaces, reading)
  // A text's paint may be a pattern that holds another text, which then joins the list.
  for (const text of builder.texts) await drawText(text, chooser, builder)
  const inner: SourceContext = {
    ...context,
    hold: (bytes) => reading.hold(bytes),
    warn: (warning) => reading.note(`has a flaw: ${warning}`),
  }
  const pictures = await embedPictures(builder, (embedded) => tools.openEmbedded(embedded, inner))
  for (const finish of builder.afterLayout) finish()
  const bounds = isStated ? undefined : boundsOf(content)
  if (bounds && (bounds.right > size.width + 1 || bounds.bottom > size.height + 1))
    reading.note(`states no size, so it is cut off at ${size.width}x${size.height} as in a browser; give it a viewBox`)
  const { definitions, features, texts } = builder
  const hasText = texts.length > 0 || pictures.some(({ image }) => image.vector?.fontsVersion !== undefined)
  const workload = estimateWorkload(content, size, viewport, reading)
  if (!(Math.max(size.width, size.height) < MAX_SIDE && Math.min(size.width, size.height) > 1 / MAX_SIDE))
    throw new OverprintError(
      'unsupported',
      `${reading.name} states a size of ${size.width}x${size.height}, which cannot be drawn`,
    )
  for (const feature of tools.renderer.lacks)
    if (features.has(feature)) reading.note(`uses ${feature}, which may be drawn wrongly`)
  return { size, viewport, content, definitions, pictures, hasText, workload }
}
