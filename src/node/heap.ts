// V8 lets the young generation grow to 32 MB, from Node 24 on to 128, and the old one to four times what is live.
// Past start-up, flags are the only way to stop it. Forced collections make V8 drop its optimised code.
import { setFlagsFromString } from 'node:v8'

const QUIET_MS = 1000
const ROOMY_BYTES = 512 * 2 ** 20

let isKeptSmall = false
let quiet: NodeJS.Timeout | undefined

/** A later V8 may lack the flag. Set it once most is loaded: from then on, Node compiles its own modules afresh. */
export function tuneHeap(flag: string): void {
  if (Number.parseInt(process.versions.v8, 10) <= 13) setFlagsFromString(flag)
}

export function keepHeapSmall(memoryBytes: number): void {
  isKeptSmall = true
  tuneHeap('--semi-space-growth-factor=1')
  // The larger share takes 15 MB more, and a sixth less CPU under load.
  tuneHeap(`--heap-growing-percent=${memoryBytes < ROOMY_BYTES ? 70 : 150}`)
}

/** For renders in a process that is not ours. Its young generation may grow again once they pause. */
export function holdYoungGeneration(): void {
  if (!quiet) tuneHeap('--semi-space-growth-factor=1')
  quiet ??= setTimeout(() => {
    if (!isKeptSmall) tuneHeap('--semi-space-growth-factor=2')
    quiet = undefined
  }, QUIET_MS).unref()
  quiet.refresh()
}
