import { transpose } from '../lanes'

/** One pass of the Arai-Agui-Nakajima transform down four columns of an 8×8 block of floats. */
function transformColumns(at: usize): void {
  const sum07 = f32x4.add(v128.load(at), v128.load(at, 224))
  const gap07 = f32x4.sub(v128.load(at), v128.load(at, 224))
  const sum16 = f32x4.add(v128.load(at, 32), v128.load(at, 192))
  const gap16 = f32x4.sub(v128.load(at, 32), v128.load(at, 192))
  const sum25 = f32x4.add(v128.load(at, 64), v128.load(at, 160))
  const gap25 = f32x4.sub(v128.load(at, 64), v128.load(at, 160))
  const sum34 = f32x4.add(v128.load(at, 96), v128.load(at, 128))
  const gap34 = f32x4.sub(v128.load(at, 96), v128.load(at, 128))
  const halfRoot = f32x4.splat(f32(Math.SQRT1_2))

  const outerSum = f32x4.add(sum07, sum34)
  const outerGap = f32x4.sub(sum07, sum34)
  const innerSum = f32x4.add(sum16, sum25)
  const turned = f32x4.mul(f32x4.add(f32x4.sub(sum16, sum25), outerGap), halfRoot)
  v128.store(at, f32x4.add(outerSum, innerSum))
  v128.store(at, f32x4.sub(outerSum, innerSum), 128)
  v128.store(at, f32x4.add(outerGap, turned), 64)
  v128.store(at, f32x4.sub(outerGap, turned), 192)

  const low = f32x4.add(gap34, gap25)
  const middle = f32x4.mul(f32x4.add(gap25, gap16), halfRoot)
  const high = f32x4.add(gap16, gap07)
  const shared = f32x4.mul(f32x4.sub(low, high), f32x4.splat(0.382683432))
  const lowTurned = f32x4.add(f32x4.mul(low, f32x4.splat(0.5411961)), shared)
  const highTurned = f32x4.add(f32x4.mul(high, f32x4.splat(1.306562965)), shared)
  v128.store(at, f32x4.add(f32x4.sub(gap07, middle), lowTurned), 160)
  v128.store(at, f32x4.sub(f32x4.sub(gap07, middle), lowTurned), 96)
  v128.store(at, f32x4.add(f32x4.add(gap07, middle), highTurned), 32)
  v128.store(at, f32x4.sub(f32x4.add(gap07, middle), highTurned), 224)
}

/** Writes the block's frequencies, transposed and still to be scaled, to `out`. The block is used up. */
export function transform(block: usize, out: usize): void {
  inline.always(transformColumns(block))
  inline.always(transformColumns(block + 16))
  inline.always(transpose(block, out, 32))
  inline.always(transpose(block + 16, out + 128, 32))
  inline.always(transpose(block + 128, out + 16, 32))
  inline.always(transpose(block + 144, out + 144, 32))
  inline.always(transformColumns(out))
  inline.always(transformColumns(out + 16))
}
