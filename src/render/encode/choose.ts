import { FORMAT_BY_EXTENSION } from '../../ops/formats.ts'
import type { Format, Output, Quality } from '../../ops/ops.ts'
import type { Encoding, SourceFormat } from '../../pixels/platform.ts'
import type { Size } from '../../pixels/raster.ts'
import { lookup } from '../../spelling.ts'
import type { Picture } from '../picture.ts'

/** What decides a picture's encoding, beside whether it is opaque. */
export interface Delivery {
  output: Output
  quality: Quality | undefined
  sourceFormat: SourceFormat | undefined
  hasText: boolean
  /** It has small text in a strong colour. */
  hasFineColor: boolean
  acceptsWebp: boolean
  acceptsAvif?: boolean
}

const AUTO_QUALITY = { best: 90, good: 82, eco: 70, low: 55 }
/** A published JPEG of Cloudinary's had 90, but that is a setting of its account. */
const DEFAULT_QUALITY = 85
/** AVIF looks as good as JPEG at about this share of its quality number. */
const AVIF_SHARE = 0.7
const LEAST_QUALITY = 50
const LOWER_QUALITIES = [74, 64, 56, LEAST_QUALITY]

/** The format's number for a quality on JPEG's scale. */
const qualityIn = (format: Format, level: number): number => Math.round(format === 'avif' ? level * AVIF_SHARE : level)

/** Below these many pixels AVIF's header outweighs its saving; above, it takes seconds to write. */
const [LEAST_AVIF_PIXELS, MOST_AVIF_PIXELS] = [5000, 4_000_000]

/** Whether `f_auto` gains by AVIF at this size. */
export function suitsAvif({ width, height }: Size): boolean {
  return width * height >= LEAST_AVIF_PIXELS && width * height <= MOST_AVIF_PIXELS
}

/** A source keeps its format if that can be written. */
function defaultFormat(source: SourceFormat | undefined, isOpaque: boolean): Format {
  if (source === 'heic' && isOpaque) return 'jpeg'
  return lookup(FORMAT_BY_EXTENSION, source ?? '') ?? 'png'
}

/** Whether an earlier `b_` fills what is still clear at the end. A format that was asked for by name keeps its alpha. */
export function showsBackground(output: Output, format: Format, { steps }: Picture): boolean {
  // next-cloudinary asks for each card as JPEG and as WebP, and its templates set white text on a fade.
  const isFadedWebp = format === 'webp' && steps.some((step) => step.kind === 'effect' && step.name === 'gradient_fade')
  if (output.format === 'auto' || isFadedWebp) return !output.keepsAlpha
  return format === 'jpeg' || (format === 'png' && output.png === 'png24')
}

export function chooseFormat({ output, sourceFormat, acceptsWebp, acceptsAvif }: Delivery, isOpaque: boolean): Format {
  const asked = output.format ?? defaultFormat(sourceFormat, isOpaque)
  if (asked === 'auto' && acceptsAvif) return 'avif'
  if (asked === 'auto') return acceptsWebp ? 'webp' : isOpaque ? 'jpeg' : 'png'
  return asked === 'png' && output.lossy && isOpaque ? 'jpeg' : asked
}

export function chooseEncoding(delivery: Delivery, isOpaque: boolean): Encoding {
  const { output, quality, hasText, hasFineColor } = delivery
  const format = chooseFormat(delivery, isOpaque)
  const { level, chroma } = quality ?? {}
  const stated = typeof level === 'number' ? Math.round(level) : undefined
  const chosen = typeof level === 'string' ? AUTO_QUALITY[level] : DEFAULT_QUALITY
  const png = format === 'png' ? output.png : undefined
  // WebP always halves colour. Making up for that takes four times as long, and shows only on thin, strong strokes.
  const needsColor = format === 'webp' ? hasFineColor : hasText
  return {
    format,
    // Beside f_auto, one number has to look alike in every format.
    quality: stated !== undefined && output.format !== 'auto' ? stated : qualityIn(format, stated ?? chosen),
    // Halved colour smears thin coloured strokes, so text keeps all of it unless a number says otherwise.
    fullChroma: chroma ? chroma === '444' : stated === undefined ? needsColor : stated >= 90,
    isCard: hasText,
    progressive: output.progressive,
    trueColor: output.png === 'png24',
    colors: format === 'gif' || png === 'png8' ? 256 : undefined,
    alpha: format !== 'jpeg' && (png === 'png32' || (png !== 'png24' && !isOpaque)),
  }
}

/** Ever smaller encodings, for `q_auto` to try while a picture is too large for link previews. None ruins it. */
export function smallerEncodings(encoding: Encoding, output: Output, quality: Quality | undefined): Encoding[] {
  const { format, colors, fullChroma } = encoding
  if (format === 'png' || format === 'gif') return colors || output.png ? [] : [{ ...encoding, colors: 256 }]
  return LOWER_QUALITIES.map((level) => ({
    ...encoding,
    quality: qualityIn(format, level),
    fullChroma: fullChroma && (level > LEAST_QUALITY || quality?.chroma === '444'),
  })).filter((smaller) => smaller.quality < encoding.quality)
}
