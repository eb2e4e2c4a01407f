/** Puts one packed pixel over another. */
export function over(source: number, target: number): number {
  const alpha = source >>> 24
  const beneath = target >>> 24
  if (alpha === 255 || beneath === 0) return source
  if (alpha === 0) return target
  if (beneath === 255) {
    // Red and blue are blended in one word; (x + (x >> 8)) >> 8 divides by 255.
    const rest = 255 - alpha
    const redBlue = (Math.imul(source & 0xff00ff, alpha) + Math.imul(target & 0xff00ff, rest) + 0x800080) | 0
    const green = ((source >> 8) & 255) * alpha + ((target >> 8) & 255) * rest + 128
    return (
      (((redBlue + ((redBlue >>> 8) & 0xff00ff)) >>> 8) & 0xff00ff) | ((green + (green >> 8)) & 0xff00) | 0xff000000
    )
  }
  const total = alpha + (beneath * (255 - alpha)) / 255
  return (mix(target, source, alpha / total) & 0xffffff) | (Math.round(total) << 24)
}

/** The colour `share` of the way from one pixel's to another's, without alpha. */
export function mix(from: number, to: number, share: number): number {
  let result = 0
  for (let shift = 0; shift < 24; shift += 8) {
    const start = (from >> shift) & 255
    result |= (start + (((to >> shift) & 255) - start) * share + 0.5) << shift
  }
  return result
}

const FORMULAS = {
  multiply: (source: number, target: number): number => (source * target) / 255,
  screen: (source: number, target: number): number => source + target - (source * target) / 255,
  overlay: (source: number, target: number): number =>
    target < 128 ? (2 * source * target) / 255 : 255 - (2 * (255 - source) * (255 - target)) / 255,
}

/** Blends as the W3C's compositing spec does: where the target is clear, the source shows unchanged. */
export function blender(mode: keyof typeof FORMULAS): (source: number, target: number) => number {
  const formula = FORMULAS[mode]
  return (source, target) => {
    let blended = 0
    for (let shift = 0; shift < 24; shift += 8)
      blended |= (formula((source >> shift) & 255, (target >> shift) & 255) + 0.5) << shift
    return over(mix(source, blended, (target >>> 24) / 255) | (source & 0xff000000), target)
  }
}

export function withAlphaScaled(pixel: number, share: number): number {
  return (pixel & 0xffffff) | (((pixel >>> 24) * share + 0.5) << 24)
}
