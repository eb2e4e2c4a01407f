// The inner loops of a card, in AssemblyScript, compiled to WebAssembly with SIMD. Pointers are byte offsets;
// the caller owns all memory from `scratchStart` on. src/pixels/kernels.ts runs them.
export { adler32 } from './adler'
export { deflate } from './deflate'
export { buildCodeTable, codeTableBytes } from './jpeg/bits'
export { addPart, openScan, readUnits, scanBytes, setZigzag } from './jpeg/coefficients'
export { fromYCbCr, interleave, invertBlocks } from './jpeg/samples'
export { buildJpegTables, finishScan, resetTokenCounts, tallyTokens, writeTokens } from './jpeg/scan'
export { codeUnits, setPredictions, setQuantisation } from './jpeg/units'
export { addShortcut, depthwiseRow, enlargeRow, gatherPatches, pointwiseRow, poolRow, widenHalves } from './network'
export { mapAlphas, scaleAlphas, takeAlphas } from './paint/alpha'
export { blurColumns, blurPlane, blurRow, mixBlurred, setBox } from './paint/blur'
export { applyCurves, applyMatrix, gradientRow } from './paint/color'
export { overRow } from './paint/composite'
export { addCoverage, inkRows, takeCoverage } from './paint/ink'
export { fillOutline, startOutline, sweepBytes, traceOutline } from './paint/outline'
export { roundedRow } from './paint/rounded'
export { clearPalette, indexRows, paletteColors, paletteIndex, paletteSize } from './palette'
export { filterRows, zeroShare } from './png-filter'
export { addAlpha, unfilterRow } from './png-rows'
export { addRow, filterRow, narrowRow, widenRow } from './resample'
export { finishPartition, startPartition, writeBits } from './webp/bits'
export { codeMacroblocks, edgeBytes, modesEnd, startFrame } from './webp/frame'
export { tallyBits, writeHeader } from './webp/header'

export function scratchStart(): usize {
  return (__heap_base + 63) & ~63
}
