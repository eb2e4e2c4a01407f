import type { Canvas, CanvasKit, Image, ImageInfo } from 'canvaskit-wasm'
import CanvasKitInit from 'canvaskit-wasm/full'
import type { View } from '../render/platform.ts'
import { type Raster, rasterOf, type Size } from '../render/raster.ts'

export const skia = await (CanvasKitInit as unknown as () => Promise<CanvasKit>)()

export type Own = <T extends { delete(): void }>(object: T | null) => T

/** Frees every object that `use` passes to `own`, also when it throws. Nothing else frees WebAssembly memory. */
export function owning<T>(use: (own: Own) => T): T {
  const objects: { delete(): void }[] = []
  try {
    return use((object) => {
      if (!object) throw new Error('CanvasKit made no object')
      objects.push(object)
      return object
    })
  } finally {
    for (const object of objects.reverse()) object.delete()
  }
}

function infoOf({ width, height }: Size, alphaType = skia.AlphaType.Unpremul): ImageInfo {
  return { width, height, alphaType, colorType: skia.ColorType.RGBA_8888, colorSpace: skia.ColorSpace.SRGB }
}

export function imageOf(raster: Raster, own: Own): Image {
  return own(skia.MakeImage(infoOf(raster), raster.data, raster.width * 4))
}

function surfaceOf(size: Size, own: Own): NonNullable<ReturnType<CanvasKit['MakeRasterDirectSurface']>> {
  const pixels = skia.Malloc(Uint8Array, size.width * size.height * 4)
  own({ delete: () => skia.Free(pixels) })
  pixels.toTypedArray().fill(0)
  return own(skia.MakeRasterDirectSurface(infoOf(size, skia.AlphaType.Premul), pixels, size.width * 4))
}

/** Runs `draw` on a transparent canvas and gives its pixels. */
export function rasterise(size: Size, own: Own, draw: (canvas: Canvas) => void): Raster {
  const canvas = surfaceOf(size, own).getCanvas()
  draw(canvas)
  return rasterOf(size, canvas.readPixels(0, 0, infoOf(size)) as Uint8Array)
}

/** Skia's filters read few pixels, so a large reduction goes by halves first, or fine detail would alias. */
export function applyView(source: Image, { scaled, crop }: View, own: Own): Raster {
  let image = source
  const whole = (): Float32Array => skia.XYWHRect(0, 0, image.width(), image.height())
  const halved = (length: number, goal: number): number => (length >= 2 * goal ? Math.ceil(length / 2) : length)
  const paint = own(new skia.Paint())
  for (;;) {
    const size = { width: halved(image.width(), scaled.width), height: halved(image.height(), scaled.height) }
    if (size.width === image.width() && size.height === image.height()) break
    const surface = surfaceOf(size, own)
    const target = skia.XYWHRect(0, 0, size.width, size.height)
    surface
      .getCanvas()
      .drawImageRectOptions(image, whole(), target, skia.FilterMode.Linear, skia.MipmapMode.None, paint)
    image = own(surface.makeImageSnapshot())
  }
  return rasterise(crop, own, (canvas) =>
    canvas.drawImageRectCubic(
      image,
      whole(),
      skia.XYWHRect(-crop.x, -crop.y, scaled.width, scaled.height),
      0,
      0.5,
      paint,
    ),
  )
}
