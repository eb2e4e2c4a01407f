import { unsupported } from '../errors.ts'
import { ANGLE_MODES, type Angle } from '../ops/build/settings.ts'
import { FORMAT_BY_EXTENSION, outputFormat } from '../ops/formats.ts'
import {
  type Amount,
  CROP_MODES,
  type CropMode,
  type Format,
  type Length,
  STACK_ALIGNMENTS,
  STACK_JUSTIFICATIONS,
  type StatedQuality,
} from '../ops/ops.ts'
import { HUGE } from '../ops/ranges.ts'
import { assetRef } from '../ops/refs.ts'
import { isOneOf } from '../spelling.ts'
import { decode } from './syntax/escape.ts'
import { readEffect } from './values/effect.ts'
import { isPresetsOwn, VARIABLE } from './values/expression.ts'
import { readFlags } from './values/flags.ts'
import { GRAVITIES, readGravity } from './values/gravity.ts'
import { readLayer } from './values/layer-source.ts'
import * as value from './values/readers.ts'
import { amount, constant, oneOf, type Reader, word } from './values/readers.ts'

export interface Parameter<T = unknown> {
  /** The word for it in messages. */
  name: string
  meaning: string
  /** The values that it takes. */
  expected: string
  example: string
  parse(text: string, reader: Reader): T
}

const COLORS =
  'a colour name, rgb: and 3, 4, 6 or 8 hex digits, contrast:<colour>, mix:<colour>:<colour>:<per cent>, or gradient:<degrees>:<colour>:<colour>'
const SIZES = 'pixels above 0, a multiple such as 0.5, or an expression'
const OFFSETS = 'pixels, a fraction such as 0.1, or an expression'

export function readWidth(text: string, reader: Reader): Length | undefined {
  const [head, step = '100', fallback] = text.split(':')
  if (head !== 'auto') return value.size(text, reader)
  const hinted = reader.hint('Width')
  const multiple = step.startsWith('breakpoints') ? 100 : constant(step, reader, 1, HUGE)
  if (hinted) return Math.ceil(hinted / multiple) * multiple
  return fallback ? constant(fallback, reader, 1, HUGE) : undefined
}

function readCropMode(text: string, reader: Reader): CropMode {
  if (text.startsWith('imagga')) throw unsupported(reader.parameter, reader.parameter)
  return oneOf(CROP_MODES, word(text, reader), reader)
}

export function readAngle(text: string, reader: Reader): Angle {
  const parts = word(text, reader).split('.')
  const modes = parts.filter((part) => isOneOf(ANGLE_MODES, part))
  const degrees = parts.filter((part) => !isOneOf(ANGLE_MODES, part)).join('.')
  return { modes, degrees: degrees || modes.length === 0 ? amount(degrees, reader, -HUGE, HUGE) : undefined }
}

export function readQuality(text: string, reader: Reader): StatedQuality {
  const parts = text.split(':').filter((part) => part !== 'sensitive')
  const chroma = parts.slice(1).find((part) => part === '420' || part === '444')
  const [head, named, ...more] = parts.filter((part, at) => at === 0 || part !== chroma)
  if (more.length > 0 || (head !== 'auto' && named !== undefined)) reader.fail()
  if (head !== 'auto') return { level: amount(head ?? '', reader, 1, 100), chroma }
  return { level: oneOf(['best', 'good', 'eco', 'low'], named ?? 'good', reader, 'auto:'), chroma }
}

export function readFormat(text: string, reader: Reader): Format | 'auto' {
  if (/^auto(:image|:animated)?$/.test(text)) return 'auto'
  const format = outputFormat(text, reader.warn)
  return format ?? (oneOf(['auto', ...Object.keys(FORMAT_BY_EXTENSION)], text, reader) as Format)
}

export function readDensity(text: string, reader: Reader): number {
  return text === 'auto' ? Math.min(8, Math.ceil(reader.hint('DPR') ?? 1)) : constant(text, reader, 0.1, 8)
}

/** A string is the text whose direction decides. */
function readMirror(text: string, reader: Reader): boolean | string {
  if (text === 'true' || text === 'false') return text === 'true'
  if (/^!.*!$/s.test(text)) return decode(text.slice(1, -1))
  return VARIABLE.test(text) ? word(text, reader) : reader.fail()
}

const row = (stack: string, first = ''): string =>
  `l_stack:row,b_white,${stack}/l_logo,w_70,${first}fl_layer_apply/l_text:Inter_28:Text,b_gold,fl_layer_apply/fl_layer_apply`

/** The one declaration of each parameter. The parser, its errors and the reference read it. */
export const PARAMETERS = {
  w: {
    name: 'width',
    meaning: 'Width. `auto[:step[:fallback]]` follows the Width client hint',
    expected: SIZES,
    example: 'w_160',
    parse: readWidth,
  },
  h: { name: 'height', meaning: 'Height', expected: SIZES, example: 'h_0.5', parse: value.size },
  ar: {
    name: 'aspect ratio',
    meaning: 'Width over height; supplies the side that is not given',
    expected: 'a ratio such as 16:9 or 1.5',
    example: 'ar_1:1,c_fill',
    parse: (text, reader): Amount => amount(text, reader, 1e-4, 1e4),
  },
  c: {
    name: 'crop mode',
    meaning: 'How the image meets w and h; `scale` by default',
    expected: `one of ${CROP_MODES.join(', ')}`,
    example: 'c_fill,w_140,h_140',
    parse: readCropMode,
  },
  g: {
    name: 'gravity',
    meaning: 'Which part a crop keeps, or where a layer goes; `center` by default',
    expected: `one of ${GRAVITIES.join(', ')}`,
    example: 'l_logo,w_60,g_south_east',
    parse: readGravity,
  },
  x: {
    name: 'x',
    meaning: "Horizontal offset, inwards from the gravity's edge",
    expected: OFFSETS,
    example: 'l_logo,w_60,g_west,x_40',
    parse: value.offset,
  },
  y: {
    name: 'y',
    meaning: "Vertical offset, inwards from the gravity's edge",
    expected: OFFSETS,
    example: 'l_logo,w_60,g_south,y_20',
    parse: value.offset,
  },
  z: {
    name: 'zoom',
    meaning: 'Zoom of `c_thumb`, `c_auto` and `c_crop`; below 1 shows more round a face or subject',
    expected: 'a number from 0.01 to 100',
    example: 'c_thumb,w_140,h_140,g_auto,z_1.6',
    parse: (text, reader): Amount => amount(text, reader, 0.01, 100),
  },
  dpr: {
    name: 'dpr',
    meaning: 'Pixel density: the same image with more pixels. `auto` follows the DPR client hint',
    expected: 'a number from 0.1 to 8, or auto',
    example: 'w_120/l_text:Inter_24:Sharp,co_white/dpr_2.0',
    parse: readDensity,
  },
  a: {
    name: 'angle',
    meaning: 'Turns clockwise, or mirrors; join several with dots. `exif` and `auto` ask for what is done anyway',
    expected: `degrees, or ${ANGLE_MODES.join(', ')}`,
    example: 'a_hflip.10',
    parse: readAngle,
  },
  r: {
    name: 'radius',
    meaning: 'Rounds corners, clockwise from the top left as in CSS',
    expected: 'one to four radii joined by colons, or max',
    example: 'r_50:0',
    parse: value.radius,
  },
  bo: {
    name: 'border',
    meaning: 'Adds a border on every side, or sets the stroke of text',
    expected: '<width>px_solid_<colour>',
    example: 'bo_8px_solid_gold,r_24',
    parse: value.border,
  },
  o: {
    name: 'opacity',
    meaning: 'Opacity',
    expected: 'a number from 0 to 100',
    example: 'o_40',
    parse: (text, reader): Amount => amount(text, reader, 0, 100),
  },
  co: {
    name: 'color',
    meaning: 'Colour of text, a shape or an effect',
    expected: COLORS,
    example: 'l_text:Inter_64_black:Colour,co_gradient:90:gold:white',
    parse: value.fill,
  },
  b: {
    name: 'background',
    meaning: 'Fills padding and transparent areas, or a box behind text',
    expected: `${COLORS}; or auto with a pad mode`,
    example: 'c_pad,w_320,h_260,b_auto',
    parse: value.background,
  },
  e: {
    name: 'effect',
    meaning: 'An effect or a blend mode; the last one in a component applies',
    expected: '<name>[:<argument>...]',
    example: 'e_sepia:90',
    parse: readEffect,
  },
  l: {
    name: 'layer',
    meaning: 'A layer above the image',
    expected:
      'an id, text:<font>_<size>:<text>, fetch:<base64 URL>, shape:<shape>, qr:<text>, stack:row or stack:column',
    example: 'l_logo,w_90',
    parse: readLayer,
  },
  u: {
    name: 'underlay',
    meaning: 'A layer beneath the image',
    expected: 'the same as l_',
    example: 'r_max/u_shape:rect,co_gold,w_1.0,h_0.5',
    parse: readLayer,
  },
  gap: {
    name: 'gap',
    meaning: 'Space between the items of a stack',
    expected: 'pixels, or two joined by a colon: between rows, then between columns',
    example: row('gap_40'),
    parse: value.gap,
  },
  pad: {
    name: 'padding',
    meaning: 'Space inside the edges of a stack or a text',
    expected: 'one to four lengths in pixels, joined by colons, clockwise from the top as in CSS',
    example: 'l_text:Inter_28:Chip,pad_8:24,b_gold,r_max',
    parse: value.padding,
  },
  al: {
    name: 'align',
    meaning: "Where a stack's items lie across its direction; `start` by default",
    expected: `one of ${STACK_ALIGNMENTS.join(', ')}`,
    example: row('al_center'),
    parse: (text, reader) => oneOf(STACK_ALIGNMENTS, word(text, reader), reader),
  },
  ju: {
    name: 'justify',
    meaning: "Where a stack's items lie along its direction; `start` by default",
    expected: `one of ${STACK_JUSTIFICATIONS.join(', ')}`,
    example: row('w_280,ju_between'),
    parse: (text, reader) => oneOf(STACK_JUSTIFICATIONS, word(text, reader), reader),
  },
  gr: {
    name: 'grow',
    meaning: "An item's share of its stack's spare room",
    expected: 'a number from 0 to 1000',
    example: row('w_280', 'h_70,c_fill,gr_1,'),
    parse: (text, reader): number => constant(text, reader, 0, 1000),
  },
  rtl: {
    name: 'mirror',
    meaning: "Swaps left and right in a layer's place and layout if a text runs right to left",
    expected: 'a variable or a !string!, or true or false',
    example: row('w_280,rtl_true'),
    parse: readMirror,
  },
  fl: {
    name: 'flag',
    meaning: 'Flags; join several with dots',
    expected: 'a flag',
    example: 'fl_progressive',
    parse: readFlags,
  },
  q: {
    name: 'quality',
    meaning: 'Quality of the final encode',
    expected: '1 to 100, or auto[:best|good|eco|low]; then :420 or :444 if wanted',
    example: 'q_5,f_jpg',
    parse: readQuality,
  },
  f: {
    name: 'format',
    meaning: 'Output format; wins over the extension',
    expected: 'one of auto, jpg, png, webp, avif, gif',
    example: 'f_webp',
    parse: readFormat,
  },
  d: {
    name: 'default image',
    meaning: 'Stands in for a base or a layer that is missing or is no image',
    expected: 'an id, with colons for slashes',
    example: 'd_logo.png',
    parse: (text, reader) => ({
      ref: assetRef(word(decode(text), reader).replaceAll(':', '/')),
      isPresets: isPresetsOwn(decode(text), reader),
    }),
  },
  pg: {
    name: 'page',
    meaning: 'One frame of an animation, or page of a TIFF; of the base, or in its component of a layer',
    expected: 'one number, from 1',
    example: 'pg_1',
    parse(text, reader): number {
      const page = word(text, reader)
      if (/^all$|\d[-;]/.test(page)) throw unsupported(reader.parameter, reader.parameter)
      return /^[1-9]\d{0,4}$/.test(page) ? Number(page) : reader.fail()
    },
  },
  cs: {
    name: 'color space',
    meaning: 'Colour space; output is always sRGB',
    expected: 'srgb, tinysrgb, no_cmyk or strip',
    example: 'cs_srgb',
    parse(text, reader): undefined {
      if (!['srgb', 'tinysrgb', 'no_cmyk', 'strip'].includes(text))
        throw unsupported(reader.parameter, reader.parameter)
    },
  },
  dn: {
    name: 'density',
    meaning: 'Print density; ignored with a warning',
    expected: 'dots per inch',
    example: 'dn_72',
    parse: (_, reader): undefined => void reader.warn(`${reader.parameter} is ignored: output has no print density`),
  },
} as const satisfies Record<string, Parameter>

/** Keys that shape the chain instead of carrying a value. */
export const CHAIN_KEYS = {
  t: {
    name: 'named transformation',
    meaning: 'Runs a card; join several with dots',
    example: '$title_!Hello!/t_basic',
  },
  if: {
    name: 'condition',
    meaning: 'Runs what follows, up to `if_else` or `if_end`, only when the test holds',
    example: 'if_w_gt_h/e_grayscale/if_else/e_sepia/if_end',
  },
  for: {
    name: 'loop',
    meaning: 'Runs what follows, up to `for_end`, once for each entry of a list, which is `$item`',
    example: 'l_stack:row,gap_8/for_!logo%252Cavatar!/l_$item,w_80,fl_layer_apply/for_end/fl_layer_apply',
  },
  $: { name: 'variable', meaning: 'Sets a number, an expression or a `!string!`', example: '$s_h_div_2/l_logo,w_$s' },
} as const

/** Cloudinary's keys for video, audio and functions. */
export const LACKING_KEYS = 'ac af br dl du eo fn fps ki p so sp vc vs'.split(' ')

export type UrlKey = keyof typeof PARAMETERS
