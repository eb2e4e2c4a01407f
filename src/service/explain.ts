import type { Op, WrittenFormat } from '../ops/ops.ts'
import type { LayerReport, Rendered } from '../render/job.ts'
import type { PageReport, PictureResult } from './result.ts'

export interface Explanation {
  /** For `/page/`: its card, its values and where each came from. */
  page?: PageReport
  /** What the URL was parsed into, with presets and variables put in. */
  ops: Op[]
  /** Each layer that was drawn, with its box in the output. */
  layers: LayerReport[]
  /** The base picture: its size in pixels, its bytes, and its faces if they were looked for. */
  input: Rendered['input']
  /** The faces in the output, largest first. Only for a URL that looks for them, as `fl_getinfo` does. */
  faces?: Rendered['faces']
  /** The result: its size in pixels, its format and its bytes. */
  output: { width: number; height: number; format: WrittenFormat; bytes: number }
  /** How the picture differs from what was asked for. */
  warnings: string[]
  /** Milliseconds to plan, paint and encode. */
  timings: Rendered['timings']
}

export function warningsOf({ parsed, picture, staleWarnings = [], pageWarnings = [] }: PictureResult): string[] {
  return [...pageWarnings, ...parsed.recipe.warnings, ...staleWarnings, ...picture.warnings]
}

export function infoOf({ picture }: PictureResult): Pick<Explanation, 'input' | 'output' | 'faces'> {
  const { input, width, height, format, bytes, faces } = picture
  return { input, output: { width, height, format, bytes: bytes.length }, faces }
}

export function explanationOf(result: PictureResult): Explanation {
  const { layers, timings } = result.picture
  const [plan, paint, encode] = [timings.plan, timings.paint, timings.encode].map((ms) => Math.round(ms * 100) / 100)
  return {
    page: result.pageReport?.(),
    ops: result.parsed.recipe.ops,
    layers,
    ...infoOf(result),
    warnings: warningsOf(result),
    timings: { plan, paint, encode },
  }
}
