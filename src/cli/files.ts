import { randomUUID } from 'node:crypto'
import { chmod, mkdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { UsageError } from './command.ts'

/** A fault at a line of a text file. */
export class LineError extends UsageError {
  readonly line: number

  constructor(message: string, line: number) {
    super(message)
    this.line = line
  }
}

export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be'

export interface DecodedText {
  /** Without the byte-order mark. */
  text: string
  /** The bytes of a changed text, in the file's own encoding and with its mark. */
  encode(text: string): Buffer
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length
}

function detectEncoding(bytes: Buffer): TextEncoding {
  const head = bytes.subarray(0, 4).toString('hex')
  if (/^(fffe0000|0000feff|..000000|000000..)/.test(head))
    throw new LineError('the file is UTF-32; save it as UTF-8', 1)
  if (/^(fffe|..00)/.test(head)) return 'utf-16le'
  return /^(feff|00)/.test(head) ? 'utf-16be' : 'utf-8'
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. A legacy code page is refused, since it cannot be told which. */
export function decodeText(bytes: Buffer): DecodedText {
  const encoding = detectEncoding(bytes)
  const whole = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes)
  const mark = whole.startsWith('\ufeff') ? '\ufeff' : ''
  const encode = (text: string): Buffer => {
    const encoded = Buffer.from(mark + text, encoding === 'utf-8' ? 'utf8' : 'utf16le')
    return encoding === 'utf-16be' ? encoded.swap16() : encoded
  }
  const text = whole.slice(mark.length)
  if (encode(text).equals(bytes)) return { text, encode }
  const guess = encoding === 'utf-8' ? ' (its encoding may be Windows-1252, Latin-1 or Shift JIS)' : ''
  throw new LineError(
    `the file is not valid ${encoding.toUpperCase()}${guess}; save it as UTF-8`,
    lineAt(text, text.indexOf('\ufffd')),
  )
}

/** Readers see the old file or the new one, never a part. Links and permissions are kept. */
export async function writeAtomically(path: string, data: Uint8Array | string): Promise<void> {
  const existing = await stat(path).catch(() => undefined)
  // A device or a pipe cannot be replaced.
  if (existing && !existing.isFile()) return writeFile(path, data)
  const target = existing ? await realpath(path) : path
  const temporary = join(dirname(target), `.${randomUUID()}.tmp`)
  await mkdir(dirname(target), { recursive: true })
  try {
    await writeFile(temporary, data)
    if (existing) await chmod(temporary, existing.mode)
    await rename(temporary, target)
  } catch (error) {
    await rm(temporary, { force: true })
    throw error
  }
}
