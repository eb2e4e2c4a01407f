import { readFileSync } from 'node:fs'
import { setImmediate } from 'node:timers/promises'
import type { Limits } from '../../limits.ts'
import { Kernels } from '../../pixels/kernels.ts'
import { createEngine } from '../../render/engine.ts'
import type { Render } from '../../render/job.ts'
import type { Platform } from '../../render/workshop.ts'
import { digest } from '../digest.ts'
import { NodeFontStore } from '../fonts/font-store.ts'
import { type FontFolders, privateFonts } from '../fonts/private-fonts.ts'
import { holdYoungGeneration } from '../heap.ts'
import { KERNELS } from '../paths.ts'
import { codec } from './codec.ts'
import { createDetection } from './detection.ts'
import { graphics } from './graphics.ts'
import { limitSharpForPool } from './libraries.ts'
import { librsvg } from './librsvg.ts'
import { withRasterSources } from './source-codec.ts'

export interface EngineSetup extends FontFolders {
  limits: Limits
  cacheBytes: number
  /** The most that a render process may hold, if memory is limited. */
  processBytes?: number
  /** The process is one of a pool, so the settings of libvips and V8 are ours to change. */
  ownsProcess?: boolean
}

const PAUSE_EVERY_MS = 10
let pausedAt = 0

/** A host needs its turn. And Node frees the canvas's dropped objects only between turns, however many there are. */
function pause(): Promise<void> | undefined {
  if (performance.now() < pausedAt + PAUSE_EVERY_MS) return undefined
  pausedAt = performance.now()
  return setImmediate()
}

/** Importing this loads the renderer and HarfBuzz, so a process that only hands out work leaves it alone. */
export function createNativeEngine(setup: EngineSetup, collect?: Platform['collect']): Render {
  const { fonts, limits, cacheBytes, ownsProcess } = setup
  if (ownsProcess) limitSharpForPool()
  const kernels = new Kernels(new WebAssembly.Module(readFileSync(KERNELS)))
  const render = createEngine({
    kernels,
    detection: createDetection(kernels),
    graphics,
    codec: withRasterSources(codec, kernels),
    svgRenderer: librsvg,
    digest,
    limits,
    cacheBytes,
    collect,
    pause,
    fonts: (version) => new NodeFontStore(fonts, version, privateFonts(setup)),
  })
  return (job) => {
    if (!ownsProcess) holdYoungGeneration()
    return render(job)
  }
}
