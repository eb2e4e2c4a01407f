import { viewOf } from '../../bytes.ts'
import { srgbLight } from '../../ops/color.ts'
import type { PngHeader } from '../decode/png-header.ts'
import type { ColorSpace } from './convert.ts'
import { conversionMatrix, PRIMARIES, SRGB_PRIMARIES } from './primaries.ts'
import { gamma, TRANSFERS, VIDEO_TRANSFERS } from './transfer.ts'

type Chunks = PngHeader['colorChunks']

/** Undefined if the chunk is missing or too short. */
function numberAt(body: Uint8Array | undefined, at: number, unit: number): number | undefined {
  return body && body.length >= at + 4 ? viewOf(body).getUint32(at) / unit : undefined
}

function fromCicp({ cICP = new Uint8Array(), cLLI, mDCV }: Chunks): ColorSpace | undefined {
  const [primariesId, transferId, matrixId, isFullRange] = cICP
  const primaries = PRIMARIES[primariesId]
  const transfer = VIDEO_TRANSFERS.includes(transferId) ? gamma(2.4) : TRANSFERS[transferId]
  if (!primaries || !transfer || matrixId !== 0 || !isFullRange) return undefined
  return { primaries, transfer, peakNits: numberAt(cLLI, 0, 10_000) || numberAt(mDCV, 16, 10_000) }
}

function fromGamma({ gAMA, cHRM }: Chunks): ColorSpace | undefined {
  const inverse = numberAt(gAMA, 0, 100_000)
  if (!inverse) return undefined
  const transfer = gamma(1 / inverse)
  // Programs write a gamma of about 2.2 when they mean sRGB.
  if (!cHRM) return Math.abs(2.2 * inverse - 1) < 0.05 ? undefined : { primaries: SRGB_PRIMARIES, transfer }
  // White comes first in the chunk.
  const primaries = [8, 12, 16, 20, 24, 28, 0, 4].map((at) => numberAt(cHRM, at, 100_000) ?? Number.NaN)
  return conversionMatrix(primaries, SRGB_PRIMARIES).every(Number.isFinite) ? { primaries, transfer } : undefined
}

/** Undefined if the PNG is sRGB or its ICC profile counts. The order is cICP, iCCP, sRGB, and then gAMA with cHRM. */
export function pngColorSpace({ colorChunks }: PngHeader): ColorSpace | undefined {
  const { iCCP, sRGB } = colorChunks
  const named = fromCicp(colorChunks)
  if (!named) return iCCP || sRGB ? undefined : fromGamma(colorChunks)
  const isSrgb = named.primaries === SRGB_PRIMARIES && named.transfer === srgbLight
  return isSrgb && !iCCP ? undefined : named
}
