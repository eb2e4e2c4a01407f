import { channels } from '../ops/color.ts'
import type { Color } from '../ops/ops.ts'

export interface Size {
  width: number
  height: number
}

export interface Point {
  x: number
  y: number
}

export interface Box extends Point, Size {}

/** sRGB pixels as R, G, B, A bytes, not premultiplied. `data` starts on a multiple of 4. */
export interface Raster extends Size {
  data: Uint8Array
}

export const areaOf = ({ width, height }: Size): number => width * height

/** Nearest whole pixel, halves up, and at least one. */
export const whole = (length: number): number => Math.max(1, Math.round(length))

export function scaledSize({ width, height }: Size, factor: number): Size {
  return { width: whole(width * factor), height: whole(height * factor) }
}

export function rasterBytes({ width, height }: Size): number {
  return 4 * width * height
}

export function createRaster({ width, height }: Size): Raster {
  return { width, height, data: new Uint8Array(width * height * 4) }
}

/** Wraps bytes from a codec or a canvas, copying only if they are not aligned. */
export function rasterOf({ width, height }: Size, bytes: Uint8Array | Uint8ClampedArray): Raster {
  const view = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length)
  return { width, height, data: bytes.byteOffset % 4 === 0 ? view : view.slice() }
}

export function copyOf({ width, height, data }: Raster): Raster {
  return { width, height, data: data.slice() }
}

/** One number a pixel: red in the low byte, alpha in the high one. */
export function pixelsOf({ data }: Raster): Int32Array {
  return new Int32Array(data.buffer, data.byteOffset, data.length >> 2)
}

/** The same bytes, as an array that rounds and clamps what is written to it. */
export function clampedOf({ data }: Raster): Uint8ClampedArray {
  return new Uint8ClampedArray(data.buffer, data.byteOffset, data.length)
}

export function packColor(color: Color): number {
  const [red, green, blue, alpha] = channels(color)
  return red | (green << 8) | (blue << 16) | (alpha << 24)
}

export function isOpaque(raster: Raster): boolean {
  const pixels = pixelsOf(raster)
  let common = -1
  for (let start = 0; start < pixels.length && common >>> 24 === 255; start += 4096)
    for (let at = start, end = Math.min(pixels.length, start + 4096); at < end; at++) common &= pixels[at]
  return common >>> 24 === 255
}

export function luma(red: number, green: number, blue: number): number {
  return 0.299 * red + 0.587 * green + 0.114 * blue
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value))
}

/** The part of `box` that lies on a picture of this size; it may be empty. */
export function clip(box: Box, { width, height }: Size): Box {
  const [x, y] = [clamp(box.x, 0, width), clamp(box.y, 0, height)]
  return { x, y, width: clamp(box.x + box.width, x, width) - x, height: clamp(box.y + box.height, y, height) - y }
}

export function sharedArea(a: Box, b: Box): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x)
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y)
  return Math.max(0, width) * Math.max(0, height)
}

export function paste(target: Raster, source: Raster, left: number, top: number): void {
  const { x, y, width, height } = clip({ x: left, y: top, width: source.width, height: source.height }, target)
  for (let row = y; width > 0 && row < y + height; row++) {
    const from = ((row - top) * source.width + x - left) * 4
    target.data.set(source.data.subarray(from, from + width * 4), (row * target.width + x) * 4)
  }
}

/** What shows through `window`: transparent where it leaves the picture. */
export function reframe(source: Raster, window: Box): Raster {
  const target = createRaster(window)
  paste(target, source, -window.x, -window.y)
  return target
}

/** A picture that goes on beyond the source's edges. `placeOf` gives the source's row or column for each of its own. */
export function continued(source: Raster, size: Size, placeOf: (at: number, length: number) => number): Raster {
  const target = createRaster(size)
  const [from, to] = [pixelsOf(source), pixelsOf(target)]
  const columns = Int32Array.from({ length: size.width }, (_, column) => placeOf(column, source.width))
  for (let row = 0, at = 0; row < size.height; row++) {
    const start = placeOf(row, source.height) * source.width
    for (let column = 0; column < columns.length; column++) to[at++] = from[start + columns[column]]
  }
  return target
}
