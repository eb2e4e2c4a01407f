// Stored pictures under a URL or in a bucket. An id need not say its file's extension, so that is searched for.
import { LRUCache } from 'lru-cache'
import { OverprintError } from '../errors.ts'
import type { Limits } from '../limits.ts'
import { PROTECTED_TYPES } from '../ops/ops.ts'
import type { Asset, Assets, LoadContext } from '../pixels/platform.ts'
import { encode, escapeId } from '../url/syntax/escape.ts'
import { type Bucket, MAX_KEY_BYTES } from './bucket.ts'
import { asFetchFailure, type Guard, type Transport } from './download.ts'
import { DEFAULT_LIFETIME_MS } from './freshness.ts'
import { TRUSTING_ALL, trusting } from './hosts.ts'
import type { Target } from './origin-cache.ts'
import { blamingOrigin, type RemoteFiles } from './remote-files.ts'

export interface RemoteFolder {
  targetOf(name: string): Target
  /** The files whose names start so. Undefined where that cannot be asked. */
  list(prefix: string): Promise<string[] | undefined>
  /** A card may go without a file that is refused, as a public folder often refuses those that it lacks. */
  isPublic: boolean
}

/** A file that goes is noticed sooner. This is how long one of the same id that would win over it may go unseen. */
const NAME_LIFETIME_MS = 3600_000
const NOT_THERE = ''

/** Its own origin is trusted; a redirect elsewhere meets the usual rules. */
export function folderAt(address: string, rules: Guard): RemoteFolder {
  const root = new URL(address)
  const guard = trusting([root.origin], rules)
  function targetOf(name: string): Target {
    const url = new URL(root)
    url.pathname = `${root.pathname.replace(/\/$/, '')}/${escapeId(name)}`
    return { partition: 'assets', url, name, guard }
  }
  return { targetOf, list: async () => undefined, isPublic: true }
}

export function folderIn(bucket: Bucket, limits: Limits): RemoteFolder {
  function targetOf(name: string): Target {
    const transport: Transport = (_, { headers: { 'if-none-match': etag }, signal }) =>
      bucket.get(name, etag ? { 'if-none-match': etag } : {}, signal)
    // The bucket is the operator's own, and follows no redirect.
    return { partition: 'assets', url: new URL(`bucket:${encode(name)}`), name, guard: TRUSTING_ALL, transport }
  }
  function list(prefix: string): Promise<string[] | undefined> {
    const signal = AbortSignal.timeout(limits.fetchMs)
    return bucket.list(prefix, signal).catch((error) => blamingOrigin(asFetchFailure(error, prefix, signal, limits)))
  }
  return { targetOf, list, isPublic: false }
}

/** The names to ask for: the likeliest, and only then whatever a listing leaves of the others. */
async function* guesses(folder: RemoteFolder, names: string[], stem: string | undefined): AsyncGenerator<string> {
  yield names[0]
  const listed = stem === undefined ? undefined : await folder.list(`${stem}.`)
  if (!listed) return yield* names.slice(1)
  yield* names.filter((name) => listed.includes(name))
  // As in a folder, any other extension will do, such as JPG.
  yield* listed.filter((name) => /^\.[^./]+$/.test(name.slice(stem?.length)))
  yield stem as string
}

const isForbidden = (error: unknown): error is OverprintError =>
  error instanceof OverprintError && error.details.originStatus === 403

/** Looks in the folder first, and then in `others`. */
export function remoteAssets(folder: RemoteFolder, files: RemoteFiles, others: Assets): Assets {
  // With any other resolution the cache keeps the time until a timer fires, and workerd may drop that timer.
  const found = new LRUCache<string, string>({ max: 10_000, ttl: NAME_LIFETIME_MS, ttlResolution: 0 })

  /** A bucket that may not be listed answers 403 for a missing file, so that counts only if no other name is found. */
  async function search(
    names: string[],
    context: LoadContext,
    stem?: string,
  ): Promise<Asset | OverprintError | undefined> {
    const tried = new Set<string>()
    let refusal: OverprintError | undefined
    async function get(name: string | undefined): Promise<Asset | undefined> {
      if (!name || tried.has(name) || new TextEncoder().encode(name).length > MAX_KEY_BYTES) return undefined
      tried.add(name)
      return files.get(folder.targetOf(name), context).catch((error: unknown) => {
        if (!isForbidden(error)) throw error
        refusal ??= error
        return undefined
      })
    }
    const known = await get(found.get(names[0]))
    if (known) return known
    for await (const name of guesses(folder, names, stem)) {
      const asset = await get(name)
      if (asset) found.set(names[0], name)
      if (asset) return asset
    }
    return refusal
  }

  return {
    isRemote: true,
    async find(names, context, stem) {
      if (found.get(names[0]) === NOT_THERE) return others.find(names, context, stem)
      const outcome = await search(names, context, stem)
      if (outcome && !isForbidden(outcome)) return outcome
      const other = await others.find(names, context, stem)
      // These misses are the usual way to a picture, and would be repeated for every card that shows it.
      const isUsual = other || PROTECTED_TYPES.some((type) => names[0].startsWith(`${type}/`))
      if (isUsual) found.set(names[0], NOT_THERE, { ttl: DEFAULT_LIFETIME_MS })
      if (isUsual || !outcome) return other
      throw new OverprintError('origin_failed', outcome.message, {
        missing: folder.isPublic ? (stem ?? names[0]) : undefined,
        expected: 'permission to read the file. Without permission to list a bucket, a missing file is a 403 too',
      })
    },
  }
}
