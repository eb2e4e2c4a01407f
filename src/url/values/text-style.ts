import { excerpt } from '../../errors.ts'
import type { Border, TextStyle } from '../../ops/ops.ts'
import { checkId } from '../../ops/refs.ts'
import { NUMBER } from '../../ops/scope.ts'
import { WEIGHTS } from '../../ops/weights.ts'
import { isOneOf, lookup, nearest } from '../../spelling.ts'
import { decode } from '../syntax/escape.ts'
import { isPresetsOwn } from './expression.ts'
import { border, type Reader, word } from './readers.ts'

const ALIGNMENTS = ['left', 'center', 'right', 'start', 'end', 'justify'] as const
const SWITCHES = ['underline', 'strikethrough', 'stroke', 'balance'] as const
/** Words that widely copied URLs carry and that say nothing. */
const FILLERS = ['normal', 'none', 'style', 'weight', 'text', 'align', 'font', 'decoration']
const NUMERIC = {
  letter_spacing: { key: 'letterSpacing', min: -1000, max: 1000 },
  line_spacing: { key: 'lineSpacing', min: -1000, max: 1000 },
  min_size: { key: 'minSize', min: 1, max: 4000 },
  max_lines: { key: 'maxLines', min: 1, max: 1000 },
} as const
export const FONT_FILE = /\.([ot]t[fc]|woff2?)$/i
const MAX_SIZE = 4000
/** The registered OpenType features that are a designer's to switch. The others make a script readable. */
const FEATURES =
  'aalt afrc c2pc c2sc calt case chws clig cpsp cswh dlig dnom expt frac fwid halt hist hkna hlig hojo hwid jp04 jp78 jp83 jp90 kern liga lnum locl mgrk nalt nlck numr onum ordn ornm palt pcap pkna pnum pwid qwid rand ruby salt sinf smcp smpl subs sups swsh titl tnum trad twid unic zero'.split(
    ' ',
  )
const NUMBERED_FEATURE = /^(ss|cv)\d\d$/
const AXIS = /^[a-z][a-z\d]{3}$/i
/** Other axes have tags in capitals. */
const REGISTERED_AXES = ['wght', 'wdth', 'opsz', 'slnt', 'ital']

export const STYLE_OPTIONS: Record<string, { meaning: string; example: string }> = {
  weight: { meaning: `100 to 900, or ${Object.keys(WEIGHTS).join(', ')}`, example: 'black' },
  italic: { meaning: 'Italic; slanted by computation if the family has none', example: 'italic' },
  alignment: { meaning: `${ALIGNMENTS.join(', ')}; aligns the lines to each other`, example: 'center' },
  underline: { meaning: 'A line under the text', example: 'underline' },
  strikethrough: { meaning: 'A line through the text', example: 'strikethrough' },
  stroke: { meaning: "Outlines the glyphs with the component's `bo_`", example: 'bold_stroke_bo_6px_solid_black' },
  letter_spacing: { meaning: 'Pixels added between letters', example: 'letter_spacing_5' },
  line_spacing: { meaning: 'Pixels added between lines', example: 'line_spacing_-10' },
  antialias: { meaning: '`none` gives hard edges for pixel fonts; other values are smooth', example: 'antialias_none' },
  min_size: { meaning: 'The smallest size that `fl_text_fit` may choose', example: 'min_size_20' },
  max_lines: { meaning: 'Ends the text with an ellipsis after this many lines', example: 'max_lines_1' },
  balance: { meaning: 'Evens the lengths of the lines', example: 'balance' },
  lang: { meaning: 'A language tag, for direction, line breaks, Han forms and other local glyphs', example: 'lang_ja' },
  features: {
    meaning: 'The tag of an OpenType feature, such as `tnum` or `ss01`, switches it on; `no_liga` switches one off',
    example: 'no_kern',
  },
  axis: { meaning: 'Sets an axis of a variable font, as in `axis_wdth_75`', example: 'axis_wght_550' },
}

function readWord(style: Partial<TextStyle>, text: string): boolean {
  const italic = /^(.*?)(italics?|oblique)$/.exec(text)
  const weight = lookup(WEIGHTS, italic ? italic[1] : text)
  if (italic && (weight || !italic[1])) style.italic = true
  else if (isOneOf(ALIGNMENTS, text)) style.align = text
  else if (isOneOf(SWITCHES, text)) style[text] = true
  else if (NUMBER.test(text) && Number(text) >= 100 && Number(text) <= 1000) style.weight = Math.round(Number(text))
  else if (!weight) return FILLERS.includes(text)
  if (weight) style.weight = weight
  return true
}

const isFeature = (tag: string): boolean => FEATURES.includes(tag) || NUMBERED_FEATURE.test(tag)

function readAxis(style: Partial<TextStyle>, [name = '', value = '']: string[], reader: Reader): void {
  if (!AXIS.test(name) || !NUMBER.test(value) || Math.abs(Number(value)) > 32767)
    reader.fail({ expected: 'a tag of four letters and a number after axis_, as in axis_wdth_75' })
  const tag = REGISTERED_AXES.includes(name.toLowerCase()) ? name.toLowerCase() : name.toUpperCase()
  // As a weight it also chooses among static files.
  if (tag === 'wght') style.weight = Math.min(1000, Math.max(1, Math.round(Number(value))))
  else style.axes = { ...style.axes, [tag]: Number(value) }
}

export function readStyleWords(style: Partial<TextStyle>, words: string[], reader: Reader): void {
  for (let at = 0; at < words.length; at++) {
    const text = words[at].toLowerCase()
    const pair = `${text}_${words[at + 1]}`
    const numeric = lookup(NUMERIC, pair)
    if (numeric) {
      at += 2
      const value = NUMBER.test(words[at] ?? '') ? Number(words[at]) : Number.NaN
      if (!(value >= numeric.min && value <= numeric.max))
        reader.fail({ expected: `a number from ${numeric.min} to ${numeric.max} after ${pair}_` })
      style[numeric.key] = numeric.key === 'maxLines' ? Math.floor(value) : value
    } else if (text === 'lang') {
      style.lang = (words[++at] ?? '').toLowerCase()
      if (!/^[a-z]{2,3}(-[a-z\d]{2,8}){0,3}$/.test(style.lang))
        reader.fail({ expected: 'a language tag such as ja or zh-Hant after lang_' })
    } else if (text === 'axis') {
      readAxis(style, words.slice(at + 1), reader)
      at += 2
    } else if (isFeature(text)) {
      style.features = { ...style.features, [text]: true }
    } else if (text === 'no' && isFeature(words[at + 1]?.toLowerCase() ?? '')) {
      style.features = { ...style.features, [words[++at].toLowerCase()]: false }
    } else if (text === 'antialias' || text === 'hinting') {
      // Glyphs are never hinted, and every smooth mode is the same gray one.
      if (words[++at] === 'none' && text === 'antialias') style.aliased = true
    } else if (!readWord(style, text)) {
      const match = nearest(text, [...Object.keys(WEIGHTS), ...ALIGNMENTS, ...SWITCHES, 'italic', ...FEATURES])
      reader.warn(`Unknown text style "${excerpt(text, 30)}"${match ? `; did you mean ${match}?` : ''}`)
    }
  }
}

export function readFamily(name: string): Pick<TextStyle, 'family' | 'file'> {
  const family = name.replace(/@google$/i, '')
  return FONT_FILE.test(family) ? { family, file: checkId(family.replaceAll(':', '/')) } : { family }
}

/** So that the order in which a style was written is no part of a picture's identity. */
export function inKeyOrder(style: TextStyle): TextStyle {
  const ordered: Record<string, unknown> = {}
  for (const key of Object.keys(style).sort()) ordered[key] = style[key as keyof TextStyle]
  return ordered as unknown as TextStyle
}

/** Reads `<family>_<size>[_<option>...]`. One SDK writes the stroke's border inside the style. */
export function readTextStyle(text: string, reader: Reader): { style: TextStyle; border?: Border; isPresets: boolean } {
  const [, before = text, inlineBorder, after = ''] = /^(.*?)_bo_([\d.]+px_solid_[^_]+)(.*)$/s.exec(text) ?? []
  const written = (before + after).split('_').filter(Boolean)
  const words = written.map((piece) => word(piece, reader))
  // A file name may hold underscores and digits, so its extension marks where it ends.
  const familyEnd = words.findIndex((piece) => FONT_FILE.test(piece))
  const sizeAt = words.findIndex((piece, at) => at > Math.max(0, familyEnd) && NUMBER.test(piece))
  const size = Number(words[sizeAt])
  if (!(size >= 1 && size <= MAX_SIZE))
    reader.fail({ expected: `a font and a size from 1 to ${MAX_SIZE}, as in l_text:Arial_48:Hello` })

  const style: TextStyle = { ...readFamily(decode(words.slice(0, sizeAt).join('_'))), size, weight: 400, italic: false }
  readStyleWords(style, words.slice(sizeAt + 1), reader)
  return {
    style: inKeyOrder(style),
    border: inlineBorder ? border(inlineBorder, reader) : undefined,
    isPresets: written.slice(0, sizeAt).every((piece) => isPresetsOwn(piece, reader)),
  }
}
