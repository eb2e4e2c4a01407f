/** Four bytes as four floats. */
export function loadFloats(at: usize): v128 {
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(at))))
}

/** The nearest integers, up to 2^22. Adding 1.5 × 2^23 leaves them in a float's low bits, faster than a conversion. */
export function rounded(values: v128): v128 {
  const bias = f32x4.splat(12582912)
  return i32x4.sub(f32x4.add(values, bias), bias)
}

/** Four floats as four bytes, rounded and clamped. */
export function storeBytes(at: usize, values: v128): void {
  const whole = rounded(values)
  const halves = i16x8.narrow_i32x4_s(whole, whole)
  v128.store32_lane(at, i8x16.narrow_i16x8_u(halves, halves), 0)
}

export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b))
}

/** Four rows of four numbers of 32 bits, `stride` bytes apart. `to` may be `from`. */
export function transpose(from: usize, to: usize, stride: usize): void {
  const low01 = v128.shuffle<i32>(v128.load(from), v128.load(from + stride), 0, 4, 1, 5)
  const high01 = v128.shuffle<i32>(v128.load(from), v128.load(from + stride), 2, 6, 3, 7)
  const low23 = v128.shuffle<i32>(v128.load(from + 2 * stride), v128.load(from + 3 * stride), 0, 4, 1, 5)
  const high23 = v128.shuffle<i32>(v128.load(from + 2 * stride), v128.load(from + 3 * stride), 2, 6, 3, 7)
  v128.store(to, v128.shuffle<i64>(low01, low23, 0, 2))
  v128.store(to + stride, v128.shuffle<i64>(low01, low23, 1, 3))
  v128.store(to + 2 * stride, v128.shuffle<i64>(high01, high23, 0, 2))
  v128.store(to + 3 * stride, v128.shuffle<i64>(high01, high23, 1, 3))
}

/** Of bytes, rounded down. */
export function average(a: v128, b: v128): v128 {
  return i8x16.sub(i8x16.avgr_u(a, b), v128.and(v128.xor(a, b), i8x16.splat(1)))
}

/** Between bytes. */
export function distance(a: v128, b: v128): v128 {
  return v128.or(i8x16.sub_sat_u(a, b), i8x16.sub_sat_u(b, a))
}

export function sumOfLanes(lanes: v128): i32 {
  const pairs = i32x4.add(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1))
  return i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1)
}
