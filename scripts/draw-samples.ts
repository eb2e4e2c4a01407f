// Draws the sample pictures in assets/. Run with `npm run samples`.
import sharp, { type Sharp } from 'sharp'

const svg = (width: number, height: number, body: string): Sharp =>
  sharp(Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${body}</svg>`))

/** Three inks printed over each other. */
function inks(x: number, y: number, radius: number): string {
  const circles = [
    ['#ffd23f', 0, -0.52],
    ['#ff5c8a', -0.52, 0.38],
    ['#33c3f0', 0.52, 0.38],
  ] as const
  const marks = circles.map(
    ([fill, dx, dy]) =>
      `<circle cx="${x + dx * radius}" cy="${y + dy * radius}" r="${radius}" fill="${fill}" style="mix-blend-mode:multiply"/>`,
  )
  return `<g style="isolation:isolate">${marks.join('')}</g>`
}

function ridge(base: number, height: number, phase: number, fill: string): string {
  const waves = [1, 2.3, 4.9, 11.3, 23.1]
  const points = Array.from({ length: 321 }, (_, step) => {
    const rise = waves.reduce((sum, wave) => sum + Math.sin((step / 46) * wave + phase * wave) / wave ** 1.15, 0)
    return `${step * 5},${(base - rise * height).toFixed(1)}`
  })
  return `<polygon points="0,900 ${points.join(' ')} 1600,900" fill="${fill}"/>`
}

const sky = ['#1d2671', '#6b3a94', '#e2607a', '#ffb46b'].map(
  (color, at) => `<stop offset="${at * 0.22}" stop-color="${color}"/>`,
)
const landscape = [
  `<linearGradient id="sky" x2="0" y2="1">${sky.join('')}</linearGradient><rect width="1600" height="900" fill="url(#sky)"/>`,
  '<circle cx="1080" cy="420" r="190" fill="#ffd27a" opacity=".16"/><circle cx="1080" cy="420" r="125" fill="#ffd27a"/>',
  ridge(560, 62, 0.4, '#b4568a'),
  ridge(640, 58, 2.1, '#77407f'),
  ridge(730, 52, 4.4, '#452c66'),
  ridge(830, 40, 7.7, '#1f1a44'),
].join('')

const covers = [
  [
    '#f4e3c1',
    '<circle cx="150" cy="170" r="95" fill="#e4572e"/><rect y="250" width="300" height="200" fill="#17324d"/>',
  ],
  [
    '#0f4c5c',
    [0, 1, 2, 3]
      .map((at) => `<circle cx="150" cy="200" r="${125 - at * 30}" fill="none" stroke="#9fe3d2" stroke-width="12"/>`)
      .join(''),
  ],
  ['#ffc43d', '<path d="M0 450L150 110L300 450Z" fill="#232129"/><circle cx="232" cy="90" r="34" fill="#fff"/>'],
  [
    '#5b3fd1',
    [0, 1, 2, 3, 4]
      .map(
        (at) =>
          `<rect x="${38 + at * 48}" y="${290 - at * 52}" width="32" height="${70 + at * 52}" rx="16" fill="#ffb3d1"/>`,
      )
      .join(''),
  ],
  ['#fbe9e7', '<path d="M0 0H300L0 300Z" fill="#ef476f"/><path d="M300 450V170L20 450Z" fill="#118ab2"/>'],
]

await svg(
  1280,
  669,
  `<rect width="1280" height="669" fill="#fdfbf7"/>${inks(240, 334, 108)}<rect y="649" width="427" height="20" fill="#ff5c8a"/><rect x="427" y="649" width="427" height="20" fill="#ffd23f"/><rect x="854" y="649" width="426" height="20" fill="#33c3f0"/>`,
)
  .removeAlpha()
  .png({ compressionLevel: 9 })
  .toFile('assets/card.png')
await svg(320, 320, inks(160, 167, 102))
  .png({ compressionLevel: 9 })
  .toFile('assets/logo.png')
await svg(1600, 900, landscape).jpeg({ quality: 88 }).toFile('assets/photo.jpg')
await svg(
  256,
  256,
  '<rect width="256" height="256" fill="#ffd9a8"/><circle cx="128" cy="104" r="48" fill="#5b3fd1"/><ellipse cx="128" cy="250" rx="92" ry="84" fill="#5b3fd1"/>',
)
  .png({ compressionLevel: 9 })
  .toFile('assets/avatar.png')
for (const [at, [paper, art]] of covers.entries())
  await svg(
    300,
    450,
    `<rect width="300" height="450" fill="${paper}"/>${art}<rect x="38" y="388" width="130" height="12" rx="6" fill="#fff" opacity=".85"/>`,
  )
    .png({ compressionLevel: 9 })
    .toFile(`assets/cover${at + 1}.png`)
