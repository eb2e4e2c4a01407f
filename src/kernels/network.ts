// The layers of a convolutional network, a row at a time. A pixel is its channels as floats, in multiples of 8.
// Nothing here is relaxed SIMD, so every machine gives the same bits.
import { addProduct, loadFloats } from './lanes'

/** Turns finite half-precision floats into whole ones. */
export function widenHalves(halves: usize, count: i32, out: usize): void {
  const rebias = f32x4.splat(reinterpret<f32>((127 + 112) << 23))
  for (let at: usize = 0; at < usize(count); at += 4) {
    const bits = v128.load16x4_u(halves + (at << 1))
    const size = f32x4.mul(i32x4.shl(v128.and(bits, i32x4.splat(0x7fff)), 13), rebias)
    v128.store(out + (at << 2), v128.or(size, i32x4.shl(i32x4.shr_u(bits, 15), 31)))
  }
}

/** For every second pixel of row `y`: the colours of the 3×3 pixels from there on, as 27 floats from -1 to 1. */
export function gatherPatches(pixels: usize, width: i32, height: i32, y: i32, out: usize): void {
  for (let x = 0; x < width; x += 2)
    for (let row = y; row < y + 3; row++)
      for (let column = x; column < x + 3; column++, out += 12) {
        let color = f32x4.splat(0)
        if (row < height && column < width)
          color = addProduct(
            f32x4.splat(-1),
            loadFloats(pixels + ((row * width + column) << 2)),
            f32x4.splat(2 / 255.0),
          )
        v128.store(out, color)
      }
}

/** Adds the pixels at `at` in three rows, by the weights of one column of a filter. */
function addColumn(sum: v128, above: usize, middle: usize, below: usize, at: usize, weights: usize): v128 {
  sum = addProduct(sum, v128.load(above + at), v128.load(weights))
  sum = addProduct(sum, v128.load(middle + at), v128.load(weights, 16))
  return addProduct(sum, v128.load(below + at), v128.load(weights, 32))
}

/** A 3×3 filter for each channel. For every four channels, `weights` has the biases and then the three columns. */
export function depthwiseRow(
  above: usize,
  middle: usize,
  below: usize,
  width: i32,
  channels: i32,
  stride: i32,
  weights: usize,
  out: usize,
): void {
  const pixel = usize(channels) << 2
  for (let x = stride - 1; x < width; x += stride) {
    let filter = weights
    for (let at = usize(x) * pixel, end = at + pixel; at < end; at += 16, filter += 160, out += 16) {
      let sum = inline.always(addColumn(v128.load(filter), above, middle, below, at, filter + 64))
      if (x > 0) sum = inline.always(addColumn(sum, above, middle, below, at - pixel, filter + 16))
      if (x + 1 < width) sum = inline.always(addColumn(sum, above, middle, below, at + pixel, filter + 112))
      v128.store(out, sum)
    }
  }
}

function storeEight(at: usize, low: v128, high: v128, floor: v128): void {
  v128.store(at, f32x4.pmax(low, floor))
  v128.store(at, f32x4.pmax(high, floor), 16)
}

/**
 * Mixes each pixel's channels into new ones of at least `least`. For every eight outputs, `weights` has the biases and
 * then what each input adds. It takes four pixels at once, so it may pass the row's end by three.
 */
export function pointwiseRow(
  row: usize,
  width: i32,
  inputs: i32,
  outputs: i32,
  weights: usize,
  least: f32,
  out: usize,
): void {
  const from = usize(inputs) << 2
  const to = usize(outputs) << 2
  const floor = f32x4.splat(least)
  for (let x = 0; x < width; x += 4, row += 4 * from, out += 4 * to) {
    let weight = weights
    for (let target = out; target < out + to; target += 32) {
      let low0 = v128.load(weight)
      let high0 = v128.load(weight, 16)
      let low1 = low0
      let high1 = high0
      let low2 = low0
      let high2 = high0
      let low3 = low0
      let high3 = high0
      weight += 32
      for (let at = row; at < row + from; at += 4, weight += 32) {
        const low = v128.load(weight)
        const high = v128.load(weight, 16)
        let value = v128.load32_splat(at)
        low0 = addProduct(low0, value, low)
        high0 = addProduct(high0, value, high)
        value = v128.load32_splat(at + from)
        low1 = addProduct(low1, value, low)
        high1 = addProduct(high1, value, high)
        value = v128.load32_splat(at + 2 * from)
        low2 = addProduct(low2, value, low)
        high2 = addProduct(high2, value, high)
        value = v128.load32_splat(at + 3 * from)
        low3 = addProduct(low3, value, low)
        high3 = addProduct(high3, value, high)
      }
      inline.always(storeEight(target, low0, high0, floor))
      inline.always(storeEight(target + to, low1, high1, floor))
      inline.always(storeEight(target + 2 * to, low2, high2, floor))
      inline.always(storeEight(target + 3 * to, low3, high3, floor))
    }
  }
}

/** Adds a row that may have fewer channels, and raises the sums to `least`. */
export function addShortcut(shortcut: usize, given: i32, width: i32, channels: i32, least: f32, row: usize): void {
  const floor = f32x4.splat(least)
  for (let x = 0; x < width; x++) {
    let channel = 0
    for (; channel < given; channel += 4, shortcut += 16, row += 16)
      v128.store(row, f32x4.pmax(f32x4.add(v128.load(row), v128.load(shortcut)), floor))
    for (; channel < channels; channel += 4, row += 16) v128.store(row, f32x4.pmax(v128.load(row), floor))
  }
}

/** The largest of each 2×2 pixels. */
export function poolRow(upper: usize, lower: usize, width: i32, channels: i32, out: usize): void {
  const pixel = usize(channels) << 2
  for (let x = 0; x < width; x += 2)
    for (let at = usize(x) * pixel, end = at + pixel; at < end; at += 16, out += 16) {
      const left = f32x4.pmax(v128.load(upper + at), v128.load(lower + at))
      const right = f32x4.pmax(v128.load(upper + at + pixel), v128.load(lower + at + pixel))
      v128.store(out, f32x4.pmax(left, right))
    }
}

function quarterWay(near: v128, far: v128): v128 {
  return addProduct(near, f32x4.sub(far, near), f32x4.splat(0.25))
}

/** A row of twice the width, by bilinear interpolation a quarter of the way from the near row to the far one. */
export function enlargeRow(near: usize, far: usize, width: i32, channels: i32, out: usize): void {
  const pixel = usize(channels) << 2
  for (let x = 0; x < 2 * width; x++) {
    const own = usize(x >> 1) * pixel
    const next = usize(min(width - 1, max(0, (x >> 1) + (x & 1 ? 1 : -1)))) * pixel
    for (let at: usize = 0; at < pixel; at += 16, out += 16) {
      const first = quarterWay(v128.load(near + own + at), v128.load(far + own + at))
      v128.store(out, quarterWay(first, quarterWay(v128.load(near + next + at), v128.load(far + next + at))))
    }
  }
}
