import type { Warn } from '../../errors.ts'
import type { Settled, Span, SpanLook, TextStyle } from '../../ops/ops.ts'
import type { FontChain, FontFile, FontLibrary } from '../fonts/library.ts'
import { hanLanguage } from '../unicode/language.ts'
import { type Breaks, headingBreaks, plainBreaks } from '../unicode/phrases.ts'
import { type Cell, type ChainFor, SOFT_HYPHEN, toParagraphs } from './cells.ts'
import { type Fitted, fitText, type TextBox } from './fit.ts'
import { warnOfFlaws } from './flaws.ts'
import { type EmOf, fullEm, Typesetter, wrappedEm } from './typesetter.ts'
import { Wrapper } from './wrap.ts'

export interface TextBlock extends Fitted {
  text: string
  /** The family or file that was used. */
  font: string
}

export interface Fonts {
  library: FontLibrary
  /** The file that a text or a span names, by its id. */
  file(id: string): FontFile | undefined
}

interface Preparation {
  style: TextStyle
  /** A height may cut the text short. */
  mayBeCut: boolean
  keepsTrailingSpaces: boolean
  /** It breaks between phrases, where Cloudinary breaks between any two CJK characters. */
  isHeading: boolean
  /** That of wrapped text by default. */
  emOf?: EmOf
  /** The size for a font's optical axis, where fitting has left the stated one. */
  opticalSize?: number
}

const noBreaks = async (): Promise<Breaks> => new Map()

/** Chooses fonts and shapes. */
export async function prepareText(
  spans: Settled<Span>[],
  preparation: Preparation,
  fonts: Fonts,
  warn: Warn,
): Promise<Typesetter> {
  const { style, mayBeCut, keepsTrailingSpaces, isHeading, emOf = wrappedEm, opticalSize = style.size } = preparation
  const text = spans.map((span) => span.text).join('')
  const han = hanLanguage(text, style.lang)
  const open = ({ family, file }: Pick<TextStyle, 'family' | 'file'>): Promise<FontChain> =>
    fonts.library.chain((file && fonts.file(file)) || family, { ...style, size: opticalSize }, han, warn)
  const chain = await open(style)
  const ofSpans = new Map<SpanLook['font'], FontChain>()
  for (const { font } of spans) if (font) ofSpans.set(font, await open(font))
  const chainFor: ChainFor = (look) => (look?.font && ofSpans.get(look.font)) || chain
  const paragraphs = await toParagraphs(spans, style, chainFor, warn, (paragraph) =>
    isHeading ? headingBreaks(paragraph, han) : plainBreaks(paragraph),
  )

  const cellsOf = async (mark: string, isNeeded: boolean): Promise<Cell[]> =>
    isNeeded ? (await toParagraphs([{ text: mark }], style, chainFor, warn, noBreaks))[0].cells : []
  const endings = {
    ellipsis: await cellsOf('\u2026', mayBeCut || style.maxLines !== undefined),
    hyphen: await cellsOf('-', text.includes(SOFT_HYPHEN)),
  }
  const shaping = {
    lang: style.lang ?? han ?? 'en',
    ligatures: !style.letterSpacing,
    keepsTrailingSpaces,
  }
  const wrappers = paragraphs.map((paragraph) => new Wrapper(paragraph, shaping, endings))
  for (const { whole } of wrappers) warnOfFlaws(whole.glyphs, style, chain.family, warn)
  const isOptical = wrappers.some(({ runs, cells }) => runs.some(({ from }) => cells[from].font.face.hasAxis('opsz')))
  const again = (size: number): Promise<Typesetter> =>
    prepareText(spans, { ...preparation, opticalSize: size }, fonts, warn)
  return new Typesetter(text, style, wrappers, chain, emOf, isOptical ? again : undefined)
}

/** From styled text to placed glyphs: choose fonts, shape, break, fit. */
export async function layOut(spans: Settled<Span>[], box: TextBox, fonts: Fonts, warn: Warn): Promise<TextBlock> {
  const { style } = box
  // None of these is Cloudinary's, so a URL written for it keeps its breaks.
  const isHeading = Boolean(box.fit || style.balance || style.lang || style.maxLines)
  const emOf = Number.isFinite(box.width) || box.isPadded ? wrappedEm : fullEm
  const options = { style, mayBeCut: Number.isFinite(box.height), keepsTrailingSpaces: box.untrimmed, isHeading, emOf }
  const typesetter = await prepareText(spans, options, fonts, warn)
  const fitted = fitText(typesetter, box)
  const optical = fitted.size < style.size ? await typesetter.forOpticalSize?.(fitted.size) : undefined
  return { text: typesetter.text, font: typesetter.font, ...(optical ? fitText(optical, box) : fitted) }
}
