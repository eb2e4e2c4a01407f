import type { Kernels } from '../../pixels/kernels.ts'
import { clamp } from '../../pixels/raster.ts'

/** The position in a block of each coefficient, in the order in which they are written. */
export const ZIGZAG = Uint8Array.from({ length: 64 }, (_, at) => at).sort((a, b) => {
  const [diagonal, other] = [(a >> 3) + (a & 7), (b >> 3) + (b & 7)]
  return diagonal - other || (diagonal % 2 ? a - b : b - a)
})

// biome-ignore format: the example tables of T.81, Annex K, as 8 by 8
const LUMA_STEPS = [
  16, 11, 10, 16, 24, 40, 51, 61,
  12, 12, 14, 19, 26, 58, 60, 55,
  14, 13, 16, 24, 40, 57, 69, 56,
  14, 17, 22, 29, 51, 87, 80, 62,
  18, 22, 37, 56, 68, 109, 103, 77,
  24, 35, 55, 64, 81, 104, 113, 92,
  49, 64, 78, 87, 103, 121, 120, 101,
  72, 92, 95, 98, 112, 100, 103, 99,
]
// biome-ignore format: as above; the rest is 99
const CHROMA_STEPS = [
  17, 18, 24, 47, 99, 99, 99, 99,
  18, 21, 26, 66, 99, 99, 99, 99,
  24, 26, 56, 99, 99, 99, 99, 99,
  47, 66,
]

/** Luma and chroma steps in zigzag order. Quality scales them as libjpeg does, so its numbers mean the same. */
export function quantisationSteps(quality: number): Uint8Array[] {
  const percent = quality < 50 ? Math.floor(5000 / quality) : 200 - 2 * quality
  return [LUMA_STEPS, CHROMA_STEPS].map((steps) =>
    ZIGZAG.map((at) => clamp(Math.floor(((steps[at] ?? 99) * percent + 50) / 100), 1, 255)),
  )
}

/** The gain that the Arai-Agui-Nakajima transform leaves in each frequency. */
const gainOf = (frequency: number): number => (frequency === 0 ? 1 : Math.SQRT2 * Math.cos((frequency * Math.PI) / 16))

/** Has the kernels divide by these steps, and by the transform's gain. Their blocks are transposed. */
export function useSteps({ call }: Kernels, [luma, chroma]: Uint8Array[]): void {
  for (let rank = 0; rank < ZIGZAG.length; rank++) {
    const at = ZIGZAG[rank]
    const gain = 8 * gainOf(at >> 3) * gainOf(at & 7)
    call.setQuantisation(rank, ((at & 7) << 3) | (at >> 3), 1 / (gain * luma[rank]), 1 / (gain * chroma[rank]))
  }
}
