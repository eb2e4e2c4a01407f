// Nearly every card has a rounded shape. Its coverage has a formula, which spares the card the loading of the canvas.

/** The area of the unit disc that lies beyond both `x` and `y`, which are not negative. */
function discBeyond(x: f64, y: f64): f64 {
  if (x * x + y * y >= 1) return 0
  const right = sqrt(1 - y * y)
  const top = sqrt(1 - x * x)
  return (Math.asin(right) - Math.asin(x) - x * top - y * right) / 2 + x * y
}

/** Takes off what lies outside a corner's arc, from the row's end at `end` inwards. `row` counts from the corner. */
function cutCorner(end: usize, step: i32, radii: usize, row: f64): void {
  const across = load<f64>(radii)
  const down = load<f64>(radii, 8)
  if (row >= down) return
  // The row's two edges, as on the unit disc.
  const far = 1 - row / down
  const near = max<f64>(0, far - 1 / down)
  const empty = i32(across * (1 - sqrt(1 - near * near)))
  const whole = across * (1 - sqrt(1 - far * far))
  memory.fill(step > 0 ? end : end + 1 - empty, 0, empty)
  let discBefore: f64 = 0
  for (let column = empty; column < whole; column++) {
    const x = max<f64>(0, 1 - (column + 1) / across)
    const disc = across * down * (discBeyond(x, near) - discBeyond(x, far))
    const cut = min<f64>(1, across - column) * min<f64>(1, down - row) - (disc - discBefore)
    // Two corners may share a pixel.
    const pixel = end + column * step
    store<u8>(pixel, max(0, i32(load<u8>(pixel)) - i32(255 * cut + 0.5)))
    discBefore = disc
  }
}

/** One row of a rounded box's coverage. `radii` has two doubles for each corner, clockwise from the top left. */
export function roundedRow(radii: usize, width: i32, height: i32, row: i32, out: usize): void {
  const last = out + width - 1
  memory.fill(out, 255, width)
  cutCorner(out, 1, radii, row)
  cutCorner(last, -1, radii + 16, row)
  cutCorner(last, -1, radii + 32, height - 1 - row)
  cutCorner(out, 1, radii + 48, height - 1 - row)
}
