import { channels } from '../../ops/color.ts'
import type { EffectName } from '../../ops/effects.ts'
import type { Kernels } from '../../pixels/kernels.ts'
import type { Raster } from '../../pixels/raster.ts'
import type { EffectStep } from '../picture.ts'
import { art } from './art.ts'
import { cartoonify, vectorize } from './flat.ts'
import { BLUR_PER_SIGMA, blurRaster } from './gaussian.ts'
import { makeTransparent, replaceColor } from './keying.ts'
import { autoBrightness, autoColor, autoContrast, fillLight, improve } from './levels.ts'
import { dropShadow, opacityThreshold, outline, shadow } from './silhouette.ts'
import { gradientFade, inRegion, oilPaint, pixelate, vignette } from './spatial.ts'
import {
  applyCurve,
  brightenKeepingHue,
  contrastCurve,
  type Effect,
  saturate,
  threshold,
  turnHue,
  vibrance,
} from './tone.ts'
import { sepia, tint } from './toning.ts'

/** Changes the raster in place. */
type Paint = (raster: Raster, effect: Effect) => void

/** These change geometry or depend on it, so the planner turns them into other steps. */
type Geometric = 'trim' | 'skew' | 'shear' | 'distort' | 'blur_faces' | 'pixelate_faces'

const blur: Paint = (raster, { density, level, kernels }) =>
  blurRaster(kernels, raster, (level / BLUR_PER_SIGMA) * density)

function scaleChannel(raster: Raster, { level, kernels }: Effect, only: number): void {
  applyCurve(kernels, raster, (value, channel) => (channel === only ? value * (1 + level / 100) : value))
}

const PAINTERS: Record<Exclude<EffectName, Geometric>, Paint> = {
  blur,
  blur_region: (raster, effect) => inRegion(raster, effect, blur),
  sharpen: (raster, { density, level, kernels }) => blurRaster(kernels, raster, density, -level / 100),
  unsharp_mask: (raster, { density, level, kernels }) => blurRaster(kernels, raster, 2 * density, -level / 100),
  grayscale: (raster, { kernels }) => saturate(kernels, raster, 0),
  negate: (raster, { kernels }) => applyCurve(kernels, raster, (value) => 255 - value),
  blackwhite: threshold,
  sepia,
  brightness: (raster, { level, kernels }) => applyCurve(kernels, raster, (value) => value * (1 + level / 100)),
  brightness_hsb: brightenKeepingHue,
  contrast: (raster, effect) => applyCurve(effect.kernels, raster, contrastCurve(effect)),
  saturation: (raster, { level, kernels }) => saturate(kernels, raster, 1 + level / 100),
  hue: (raster, { level }) => turnHue(raster, level * 1.8),
  vibrance,
  gamma: (raster, { level, kernels }) =>
    applyCurve(kernels, raster, (value) => 255 * (value / 255) ** (1 / (1 + level / 100))),
  red: (raster, effect) => scaleChannel(raster, effect, 0),
  green: (raster, effect) => scaleChannel(raster, effect, 1),
  blue: (raster, effect) => scaleChannel(raster, effect, 2),
  colorize: (raster, { color = '#808080ff', level, kernels }) =>
    applyCurve(kernels, raster, (_, channel) => channels(color)[channel], level),
  tint,
  shadow,
  dropshadow: dropShadow,
  opacity_threshold: opacityThreshold,
  outline,
  gradient_fade: gradientFade,
  vignette: (raster, { level }) => vignette(raster, level),
  pixelate,
  pixelate_region: (raster, effect) => inRegion(raster, effect, pixelate),
  make_transparent: makeTransparent,
  replace_color: replaceColor,
  improve,
  auto_brightness: autoBrightness,
  auto_color: autoColor,
  auto_contrast: autoContrast,
  oil_paint: oilPaint,
  fill_light: fillLight,
  art,
  cartoonify,
  vectorize,
}

export function applyEffect(kernels: Kernels, raster: Raster, step: EffectStep): void {
  PAINTERS[step.name as Exclude<EffectName, Geometric>](raster, { level: step.levels[0], kernels, ...step })
}
