import { crc32, gunzipSync } from 'node:zlib'
import { attempt } from '../../attempt.ts'
import { isGzip, sniffFormat } from '../../codecs/sniff.ts'
import { isCutShort } from '../../codecs/truncation.ts'
import type { Config } from '../../config/config.ts'
import { unpack } from '../../node/fonts/unpack.ts'
import { readFontFile } from '../../text/fonts/font-file.ts'
import { readFaces } from '../../text/fonts/sfnt.ts'
import { mapWithProgress } from '../batch/progress.ts'
import type { SurveyedUrl } from './needs.ts'
import { CONNECTIONS, type OriginClient, OriginError } from './origin-client.ts'
import { missingOriginals, type Original, urlsOf } from './originals.ts'
import { removePartialFiles, storeNewFile } from './store.ts'

export interface Download {
  id: string
  /** Where it was written. */
  file?: string
  bytes?: number
  /** The origin gives it only to a signed URL, and so does Overprint. */
  isProtected?: boolean
  error?: string
}

interface Fetched {
  name: string
  bytes: Uint8Array
  isProtected: boolean
}

/** Another spelling of the URL may do better after one of these. */
const WRONG_URL = [400, 401, 403, 404]
const NEEDS_SECRET = 'a signature: set OVERPRINT_SECRET or --secret to your API secret'

const MOST_INFLATED_BYTES = 100_000_000

function isSvgz(bytes: Uint8Array): boolean {
  const inflate = (): Uint8Array => gunzipSync(bytes, { maxOutputLength: MOST_INFLATED_BYTES })
  return isGzip(bytes) && attempt(() => sniffFormat(inflate(), '')) === 'svg'
}

/** The file's name, with the extension that its content has. Throws if it is not what the URL needs. */
async function nameByContent({ id, isFont }: Original, bytes: Uint8Array, hasLength: boolean): Promise<string> {
  if (isFont) return readFontFile('the answer', bytes, unpack, readFaces).then(() => id)
  if (isSvgz(bytes)) return `${id}.svgz`
  const format = sniffFormat(bytes, 'the answer')
  if (!hasLength && isCutShort(bytes, format, crc32)) throw new OriginError('it was cut short', { isPassing: true })
  return `${id}.${format === 'jpeg' ? 'jpg' : format}`
}

async function fetchOriginal(original: Original, client: OriginClient, secret: string | undefined): Promise<Fetched> {
  const refusals: OriginError[] = []
  for (const { url, isSigned } of await urlsOf(original, secret)) {
    // Unsigned URLs draw with uploaded fonts, whatever their type.
    const folder = isSigned && !original.isFont ? `${original.protection ?? 'authenticated'}/` : ''
    try {
      return await client.get(url, {
        accept: '*/*',
        read: async (bytes, hasLength) => ({
          name: folder + (await nameByContent(original, bytes, hasLength)),
          bytes,
          isProtected: folder !== '',
        }),
      })
    } catch (error) {
      if (!(error instanceof OriginError && WRONG_URL.includes(error.status ?? 0))) throw error
      refusals.push(error)
    }
  }
  const refusal = refusals.find(isDenial) ?? refusals.at(0)
  if (!refusal) throw new OriginError(`it is ${original.protection}, and needs ${NEEDS_SECRET}`)
  if (secret || !(original.isFont || isDenial(refusal))) throw refusal
  throw new OriginError(`${refusal.message}. It may need ${NEEDS_SECRET}`, { status: refusal.status })
}

function isDenial({ status }: OriginError): boolean {
  return status === 401 || status === 403
}

/** One folder has one file for an id, so the clouds that have it must agree. */
async function fetchFromEach(originals: Original[], client: OriginClient, secret?: string): Promise<Fetched> {
  const found: Fetched[] = []
  let absence: unknown
  for (const original of originals) {
    try {
      found.push(await fetchOriginal(original, client, secret))
    } catch (error) {
      if (!(error instanceof OriginError && error.status === 404)) throw error
      absence = error
    }
  }
  if (found.length === 0) throw absence
  if (found.some(({ bytes }) => Buffer.compare(bytes, found[0].bytes) !== 0))
    throw new OriginError(`its clouds have different files. Choose one, as with --from ${originals[0].cloud}`)
  return found[0]
}

/** Fetches the missing originals into `folder`. One that fails does not stop the rest. */
export async function download(
  surveys: SurveyedUrl[],
  folder: string,
  client: OriginClient,
  { secret }: Config,
): Promise<Download[]> {
  await removePartialFiles(folder)
  const job = { label: 'Downloading', items: missingOriginals(surveys), concurrency: CONNECTIONS, isAnnounced: true }
  return mapWithProgress(job, async (originals): Promise<Download> => {
    const [{ id }] = originals
    try {
      const { name, bytes, isProtected } = await fetchFromEach(originals, client, secret)
      return { id, file: await storeNewFile(folder, name, bytes), bytes: bytes.length, isProtected }
    } catch (error) {
      return { id, error: (error as Error).message }
    }
  })
}
