import type { WarningCauses } from '../errors.ts'
import type { Op, Output, WrittenFormat } from '../ops/ops.ts'
import type { Cost } from '../pixels/image.ts'
import type { Asset } from '../pixels/platform.ts'
import type { Box, Size } from '../pixels/raster.ts'
import type { LightLoad } from './light.ts'
import type { LayerReport } from './plan/sheet.ts'
import type { Findings } from './survey/findings.ts'

export type { LayerReport }

/** A parsed URL with its files found. `A` is how a file is carried. */
export interface Job<A = Asset> {
  ops: Op[]
  output: Output
  /** Undefined for the built-in blank. */
  base: A | undefined
  /** By `sourceKey`; undefined for a layer's built-in blank. */
  sources: Map<string, A | undefined>
  acceptsWebp: boolean
  acceptsAvif?: boolean
  /** Changes when the user's fonts do. */
  fontsVersion: string
  /** The time, as `Date.now()` gives it, after which nobody waits for the result. */
  deadline: number
  /** If its plan is heavier, it is refused as `busy`. */
  light?: LightLoad
  /** Stop once the picture is planned. The result has its size, layers and warnings, but no bytes. */
  isDryRun?: boolean
  /** Give the result's `color`. */
  findsColor?: boolean
  /** What other render processes have found in its files. The render adds what it finds. */
  findings?: Findings
}

export interface Rendered extends Size {
  bytes: Uint8Array
  format: WrittenFormat
  /** For the ETag. */
  digest: string
  input: Size & { bytes: number; faces?: Box[] }
  /** In pixels of the output, largest first. Undefined if none were looked for. */
  faces?: Box[]
  /** Its commonest vivid colour, if that was asked for. */
  color?: string
  layers: LayerReport[]
  warnings: string[]
  warningCauses: WarningCauses
  /** What was counted against `workPixels` and `renderBytes`. */
  planned: Cost
  /** Milliseconds. */
  timings: { plan: number; paint: number; encode: number }
}

export type Render = (job: Job) => Promise<Rendered>
