import { withBitmaps } from '../../render/decode/bitmap/codec.ts'
import type { Kernels } from '../../render/kernels.ts'
import type { Codec } from '../../render/platform.ts'
import { withRepairs } from '../../render/sources/truncation.ts'
import { withHeic } from './heic.ts'
import { fromProfile } from './profile.ts'
import { withSmallJpegs } from './small-jpeg.ts'
import { withSmallPngs } from './small-png.ts'
import { withWholeFiles } from './whole-files.ts'

/** Adds to libvips the raster formats that it lacks, and our rules for damage. */
export function withRasterSources(libvips: Codec, kernels: Kernels): Codec {
  const common = withRepairs(withSmallPngs(withSmallJpegs(withWholeFiles(libvips, kernels), kernels), kernels))
  return withHeic(withBitmaps(common, kernels, fromProfile))
}
