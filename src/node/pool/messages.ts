import type { ErrorCode, ErrorDetails } from '../../errors.ts'
import type { Asset } from '../../pixels/platform.ts'
import type { Job, Rendered } from '../../render/job.ts'

/** A file on its way to a render process: by its path if it has one, else whole. */
export type SentAsset = Pick<Asset, 'name' | 'fingerprint' | 'size'> & ({ path: string } | { bytes: Uint8Array })

export type Task = Job<SentAsset>

export type TaskResult = { memory: number; findings: Job['findings'] } & (
  | { picture: Rendered }
  | { refusal: { code: ErrorCode; message: string; details: ErrorDetails } }
  | { bug: string }
)

/** `true` comes once, when the child can render. The key tells a reply from the messages of `node --watch`. */
export interface Reply {
  overprint: true | TaskResult
}

export function mapAssets<A, B>(job: Job<A>, convert: (asset: A) => B): Job<B> {
  const sources = new Map([...job.sources].map(([key, asset]) => [key, asset && convert(asset)]))
  return { ...job, base: job.base && convert(job.base), sources } as Job<B>
}
