import { busy, OverprintError } from '../errors.ts'

/** What a render may take where other work waits behind it. Its plan for more ends in a `busy` error. */
export interface LightLoad {
  /** Pixel work that cannot be interrupted. */
  stepWork: number
  work: number
  bytes: number
}

/** A step of this much work takes up to some 50 ms. */
export const LIGHT: LightLoad = { stepWork: 4_500_000, work: 50_000_000, bytes: 32 * 2 ** 20 }

export function orIfTooHeavy<T>(light: Promise<T>, otherwise: () => Promise<T>): Promise<T> {
  return light.catch((error: unknown) => {
    if (error instanceof OverprintError && error.code === 'busy') return otherwise()
    throw error
  })
}

export function checkLight(amount: number, most = Infinity): void {
  if (amount > most) throw busy('this render needs a process of its own')
}
