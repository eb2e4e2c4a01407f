/** The alphas of four pixels, in the lanes of 32 bits. */
function alphasAt(pixels: usize): v128 {
  return i32x4.shr_u(v128.load(pixels), 24)
}

export function sixteenAlphas(pixels: usize): v128 {
  const first = i16x8.narrow_i32x4_s(alphasAt(pixels), alphasAt(pixels + 16))
  const second = i16x8.narrow_i32x4_s(alphasAt(pixels + 32), alphasAt(pixels + 48))
  return i8x16.narrow_i16x8_u(first, second)
}

/** Writes each pixel's alpha to a mask. */
export function takeAlphas(mask: usize, count: i32, pixels: usize): void {
  for (let at: usize = 0; at < usize(count); at += 16) v128.store(mask + at, sixteenAlphas(pixels + (at << 2)))
}

/** Multiplies each pixel's alpha by its byte of a mask, over 255. */
export function scaleAlphas(mask: usize, count: i32, pixels: usize): void {
  for (let at: usize = 0; at < usize(count); at += 4) {
    const four = v128.load(pixels + (at << 2))
    const shares = i32x4.extend_low_i16x8_u(v128.load8x8_u(mask + at))
    const product = i32x4.add(i32x4.mul(i32x4.shr_u(four, 24), shares), i32x4.splat(128))
    const alphas = i32x4.shr_u(i32x4.add(product, i32x4.shr_u(product, 8)), 8)
    v128.store(pixels + (at << 2), v128.bitselect(four, i32x4.shl(alphas, 24), i32x4.splat(0xffffff)))
  }
}

/** Maps each pixel's alpha through a table of 256 bytes. */
export function mapAlphas(table: usize, count: i32, pixels: usize): void {
  for (let at = pixels, end = pixels + (usize(count) << 2); at < end; at += 4)
    store<u8>(at, load<u8>(table + load<u8>(at, 3)), 3)
}
