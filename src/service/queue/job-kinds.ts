import { LRUCache } from 'lru-cache'
import type { Cost } from '../../pixels/image.ts'
import type { Asset } from '../../pixels/platform.ts'
import type { Job } from '../../render/job.ts'
import { LIGHT } from '../../render/light.ts'
import { Seen } from '../../seen.ts'

const SEEN_FILES_BYTES = 20_000
/** A smaller file costs too little to tell it from none. */
const SMALL_FILE_BYTES = 100_000

/** Each class has four times the bytes of the one below. */
function sizeClassOf(files: Asset[]): number {
  const bytes = files.reduce((sum, { size }) => sum + size, 0)
  return Math.round(Math.log2(1 + bytes / SMALL_FILE_BYTES) / 2)
}

/** Sorts jobs by their likely cost, since what one really costs shows only once it has a slot. */
export class JobKinds {
  readonly #files = new Seen(SEEN_FILES_BYTES)
  readonly #wasLight = new LRUCache<string, boolean>({ max: 200 })

  /** Jobs of one kind have like ops, and about as much to decode. A file that came lately is likely to be cached. */
  kindOf({ ops, output, base, sources }: Job): string {
    const files = [base, ...sources.values()].filter((file) => file !== undefined)
    const newFiles = files.filter(({ fingerprint }) => !this.#files.again(fingerprint))
    return `${sizeClassOf(files)} ${sizeClassOf(newFiles)} ${output.format} ${ops.map(({ kind }) => kind)}`
  }

  note(kind: string, { work, bytes }: Cost): void {
    this.#wasLight.set(kind, work <= LIGHT.work && bytes <= LIGHT.bytes)
  }

  /** As the last of its kind was. */
  isLight(kind: string): boolean {
    return this.#wasLight.get(kind) === true
  }
}
