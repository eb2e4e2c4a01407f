import { excerpt, unsupported } from '../../errors.ts'
import { type Piece, valuePiece } from '../../ops/build/markup.ts'
import type { Content } from '../../ops/build/settings.ts'
import { splitExtension } from '../../ops/formats.ts'
import { PROTECTED_TYPES } from '../../ops/ops.ts'
import { assetRef, isRemote, remoteRef } from '../../ops/refs.ts'
import { readPath } from '../../ops/svg-path.ts'
import { isOneOf } from '../../spelling.ts'
import { decode, fromBase64 } from '../syntax/escape.ts'
import { isPresetsOwn, VARIABLE } from './expression.ts'
import { oneOf, type Reader, word } from './readers.ts'
import { findStoredStyle, unknownStyle } from './stored-style.ts'
import { readTextStyle } from './text-style.ts'

export const DRAWN_VARIABLE = /\$\(([a-zA-Z][a-zA-Z\d]*)\)/g
const LACKING = /^(video|audio|subtitles|lut|facebook|twitter|twitter_name|gravatar|instagram_name):/

/** Splits at `$(name)` first and decodes after, so an escaped `$(` and a variable's value stay text. */
function readText(text: string, reader: Reader): Piece[] {
  return text
    .split(DRAWN_VARIABLE)
    .map((part, at) => (at % 2 ? valuePiece(part, reader.scope, reader.warn) : { text: decode(part), isValue: false }))
}

function readTextLayer(text: string, reader: Reader): Content {
  const parts = text.split(':')
  const after = (count: number): string => parts.slice(count).join(':')
  const isOwn = isPresetsOwn(parts[0], reader)
  const value = VARIABLE.test(parts[0]) ? word(parts[0], reader) : undefined
  const found = findStoredStyle(value === undefined ? parts : [value], reader.textStyles)
  if (found) {
    const { text: own = '', ...stored } = found.stored
    const written = after(found.length)
    const pieces = written ? readText(written, reader) : [{ text: own, isValue: false }]
    return { kind: 'text', ...stored, isPresets: isOwn, pieces }
  }
  if (value !== undefined) {
    const style = readTextStyle(value, reader)
    return { kind: 'text', ...style, isPresets: style.isPresets && isOwn, pieces: readText(after(1), reader) }
  }

  // Font folders and the text may both hold colons: the style ends with the piece that has the size.
  let end = parts.findIndex((part) => /_[\d$]/.test(part))
  if (end < 0)
    throw unknownStyle(parts.slice(0, Math.max(1, parts.length - 1)).join(':'), reader.parameter, reader.textStyles)
  if (parts[end].endsWith('_solid_rgb')) end++
  const style = readTextStyle(parts.slice(0, end + 1).join(':'), reader)
  // As in l_text:headline:Top_10, where the text was taken for a size.
  if (style.style.family.includes(':') && !style.style.file)
    reader.warn(`"${excerpt(parts[0], 30)}" is no stored text style, so it is read as the start of a font's name`)
  return { kind: 'text', ...style, pieces: readText(after(end + 1), reader) }
}

function readShape(text: string, reader: Reader): Content {
  const [name, ...rest] = text.split(':')
  const shape = oneOf(['rect', 'ellipse', 'path'], name, reader, 'shape:')
  if (shape !== 'path') return rest.length > 0 ? reader.fail() : { kind: 'shape', shape }
  const path = readPath(decode(rest.join(':')))
  return path ? { kind: 'shape', shape, path } : reader.fail({ expected: 'an SVG path such as M0 0H10L5 8Z' })
}

export function readLayer(text: string, reader: Reader): Content {
  if (VARIABLE.test(text)) {
    // A value only ever names a picture: it cannot open a text layer or a shape.
    const value = word(text, reader)
    if (!value) return { kind: 'empty' }
    const ref = isRemote(value) ? remoteRef(value, reader.parameter) : assetRef(value.replaceAll(':', '/'))
    return { kind: 'image', ref, isPresets: isPresetsOwn(text, reader) }
  }
  if (text === 'stack:row' || text === 'stack:column')
    return { kind: 'stack', direction: text === 'stack:row' ? 'row' : 'column' }
  const [, type, rest] = /^(?:(text|shape|qr|fetch|private|authenticated):)?(.*)$/s.exec(text) as RegExpExecArray
  if (LACKING.test(text)) throw unsupported(`The layer type ${text.split(':')[0]}`, reader.parameter)
  if (type === 'text') return readTextLayer(rest, reader)
  if (type === 'shape') return readShape(rest, reader)
  if (type === 'qr') return { kind: 'qr', pieces: readText(rest, reader) }
  if (type === 'fetch') {
    // An extension asks for the layer in that format, and a layer is only ever drawn.
    const url = VARIABLE.test(rest) ? word(rest, reader) : fromBase64(splitExtension(decode(rest)).id)
    if (url === undefined) reader.fail({ expected: 'a base64-encoded URL after l_fetch:' })
    if (!url) return { kind: 'empty' }
    return { kind: 'image', ref: remoteRef(url, reader.parameter), isPresets: isPresetsOwn(rest, reader) }
  }
  const ref = assetRef(decode(rest).replaceAll(':', '/'))
  if (isOneOf(PROTECTED_TYPES, type)) ref.protection = type
  return { kind: 'image', ref, isPresets: isPresetsOwn(text, reader) }
}
