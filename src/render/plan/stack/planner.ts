import type { LayerOp, Op } from '../../../ops/ops.ts'
import type { Surface } from '../context.ts'
import type { Sheet } from '../sheet.ts'

export type PlanOps = (sheet: Sheet, ops: Op[], beneath: Sheet) => Promise<void>

/** The way back into the rest of the planner, for what a stack's items hold. */
export interface Planner extends Surface {
  planOps: PlanOps
  /** A layer with its own ops applied, not yet placed. Undefined if it has nothing to draw. */
  start(op: LayerOp, beneath: Sheet): Promise<Sheet | undefined>
}
