import { readFileSync } from 'node:fs'
import { Network } from '../../faces/network.ts'
import { lazy } from '../../lazy.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import type { Detection } from '../../render/survey/survey.ts'
import { FACE_MODEL } from '../paths.ts'

/** The network is kept from its first use on: a new memory for each picture would cost a pass over the whole heap. */
export function createDetection(kernels: Kernels): Detection {
  return { network: lazy(() => new Network(kernels.another(), readFileSync(FACE_MODEL))), decodesWhole: true }
}
