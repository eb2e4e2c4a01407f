import type { Element } from 'domhandler'
import svgpath from 'svgpath'
import { groupBy } from '../../group.ts'
import {
  emptyBounds,
  IDENTITY,
  include,
  type Mark,
  type Matrix,
  multiply,
  type Paint,
} from '../../text/vector/marks.ts'
import { addPainting, opacityOf } from '../attributes.ts'
import type { Builder, Pending } from '../builder.ts'
import { plainColor } from '../css/color.ts'
import { pixels } from '../css/length.ts'
import { product, readTransform, rotation, scaling, translation } from '../css/transform.ts'
import { lengthOfPieces, piecesOf } from '../path-walk.ts'
import { ELEMENT_BYTES } from '../reading.ts'
import { group, link, type Node, node } from '../tree.ts'
import { readCharacters, type Span } from './characters.ts'
import type { SvgFontChooser } from './fonts.ts'
import { type Cluster, layOutText } from './layout.ts'

/** In ems below the baseline. */
const RULES = { underline: 0.1, 'line-through': -0.32, overline: -0.9 }
const RULE_HEIGHT = 0.06
const PATH_COPIES = 3

/** From a cluster's own space to the text's; undefined for one that falls off its path. */
type Placing = (cluster: Cluster) => Matrix | undefined

const onLine: Placing = ({ x, y }) => translation(x, y)

function onPath(element: Element, { place }: Span, builder: Builder): Placing {
  const { d = '', transform = '', pathLength } = builder.target(element.attribs.href)?.attribs ?? {}
  const matrix = readTransform(transform, place.style.metrics, place.viewport) ?? IDENTITY
  const pieces = piecesOf(svgpath(d).matrix(matrix).toString(), builder.reading)
  const length = lengthOfPieces(pieces)
  const statedLength = Number(pathLength) || length
  const offset = ((pixels(element.attribs.startOffset, place.style.metrics, statedLength) ?? 0) * length) / statedLength
  return ({ x, y, advance }) => {
    const middle = offset + x + advance / 2
    builder.reading.step(pieces.length / 10)
    const piece = middle <= length ? pieces.findLast(({ from }) => from <= middle) : undefined
    return (
      piece && product(translation(piece.x, piece.y), rotation(piece.angle), translation(offset + x - piece.from, y))
    )
  }
}

function gradientOf(paint: Exclude<Paint, string>): Node {
  const [[x1, y1], [x2, y2]] = [paint.from, paint.to]
  const shared = { gradientUnits: 'userSpaceOnUse', gradientTransform: `matrix(${paint.transform ?? IDENTITY})` }
  const stops = paint.stops.map(({ offset, color }) => node('stop', { offset, 'stop-color': plainColor(color) }))
  return paint.kind === 'linear'
    ? node('linearGradient', { ...shared, x1, y1, x2, y2 }, stops)
    : node('radialGradient', { ...shared, fx: x1, fy: y1, cx: x2, cy: y2, r: paint.radius }, stops)
}

/** A coloured glyph's artwork. */
function artworkOf(mark: Mark, builder: Builder): Node {
  builder.reading.hold(ELEMENT_BYTES + (mark.kind === 'path' ? PATH_COPIES * mark.path.length : 0))
  const made =
    mark.kind === 'path' ? node('path', { d: mark.path }) : group(mark.marks.map((each) => artworkOf(each, builder)))
  made.transform = mark.transform
  made.attributes.opacity = opacityOf(mark.opacity?.toString())
  if (mark.kind === 'group') {
    if (mark.clip) link(made, 'clip-path', builder.define(node('clipPath', {}, [node('path', { d: mark.clip })])))
    if (mark.mode && mark.mode !== 'source-over') builder.reading.omit('a blend inside a coloured glyph')
  } else if (typeof mark.paint === 'string') made.attributes.fill = plainColor(mark.paint)
  else link(made, 'fill', builder.define(gradientOf(mark.paint)))
  return made
}

/** Two lines without area that give a path the box of the whole text, over which its gradient runs. */
function cornersOf(clusters: Cluster[]): string {
  const bounds = emptyBounds()
  for (const { x, y, advance, font, size } of clusters)
    include(bounds, x, y - font.ascent * size, x + advance, y + font.descent * size)
  return `M${bounds.left} ${bounds.top}H${bounds.right}M${bounds.left} ${bounds.bottom}H${bounds.right}`
}

function drawSpan(span: Span, clusters: Cluster[], placing: Placing, corners: string, builder: Builder): Node[] {
  const outlines: string[] = []
  const artwork: Node[] = []
  let bold = 0
  function addOutline(path: string, matrix: Matrix): void {
    const outline = svgpath(path)
      .matrix(matrix)
      .round(span.place.style.metrics.em < 4 ? 6 : 3)
      .toString()
    builder.reading.hold(PATH_COPIES * outline.length)
    outlines.push(outline)
  }
  for (const cluster of clusters) {
    const { font, size, glyphs, stretch, advance, character } = cluster
    const placed = placing(cluster)
    if (!placed) continue
    const origin = multiply(placed, rotation(((character.rotate ?? 0) * Math.PI) / 180))
    let pen = 0
    for (const glyph of glyphs) {
      const matrix = product(origin, scaling(size * stretch, size), translation(pen + glyph.x, glyph.y))
      pen += glyph.advance
      for (const mark of font.draw(glyph.id, 0)) {
        if (mark.kind === 'group') artwork.push(group([artworkOf(mark, builder)], matrix))
        else {
          addOutline(mark.path, multiply(matrix, mark.transform ?? IDENTITY))
          bold = Math.max(bold, (mark.stroke ?? 0) * (mark.transform?.[0] ?? 1) * size)
        }
      }
    }
    for (const [name, offset] of Object.entries(RULES))
      if (span.decoration.includes(name)) addOutline(`M0 ${offset * size}h${advance}v${RULE_HEIGHT * size}H0z`, origin)
  }
  if (outlines.length === 0) return artwork
  const letters = node('rect')
  addPainting(letters, span.place, builder)
  const { attributes, links } = letters
  const isStroked = (attributes.stroke ?? 'none') !== 'none'
  const d = outlines.join('') + (links?.fill && !isStroked && !bold && !span.path ? corners : '')
  Object.assign(attributes, { d, 'fill-rule': undefined, 'clip-rule': undefined, 'shape-rendering': undefined })
  if (span.element.name !== 'text') attributes.opacity = opacityOf(span.place.style.own.opacity)
  // A bold that the font lacks.
  if (bold && !isStroked)
    Object.assign(attributes, {
      stroke: attributes.fill ?? 'black',
      'stroke-width': bold,
      'stroke-opacity': attributes['fill-opacity'],
    })
  return [{ ...letters, name: 'path' }, ...artwork]
}

/** Turns a `<text>` into paths, so that no renderer ever looks for a font. */
export async function drawText(
  { node: target, element, place }: Pending,
  chooser: SvgFontChooser,
  builder: Builder,
): Promise<void> {
  const { characters, spans } = readCharacters(element, place, builder)
  if (characters.length === 0) return
  const { reading } = builder
  for (const { inherited, own } of spans.map((span) => span.place.style)) {
    if (/^(tb|vertical|sideways)/.test(inherited['writing-mode'] ?? ''))
      reading.note('has vertical text, which is drawn across')
    if ((inherited['text-shadow'] ?? 'none') !== 'none') reading.omit('the CSS property text-shadow')
    if (/condensed|expanded/.test(inherited['font-stretch'] ?? '')) reading.omit('the CSS property font-stretch')
    if (/wavy|dotted|dashed|double/.test(`${own['text-decoration']} ${own['text-decoration-style']}`))
      reading.note('has a styled underline, which is drawn plain')
    if (own['unicode-bidi']?.includes('override')) reading.note('has a bidi override, which is ignored')
  }
  const clusters = await layOutText(characters, spans, chooser)
  const corners = cornersOf(clusters)
  const paths = new Map<Element, Placing>()
  for (const [span, own] of groupBy(clusters, ({ character }) => character.span)) {
    if (span.path && !paths.has(span.path)) paths.set(span.path, onPath(span.path, span, builder))
    for (const drawn of drawSpan(span, own, (span.path && paths.get(span.path)) ?? onLine, corners, builder))
      target.children.push(drawn)
  }
}
