import { html, raw } from 'hono/html'
import { someOf } from '../command.ts'
import { type FileLine, PAGE_MARK } from './scan.ts'

export interface Drawn {
  /** Relative to the page. */
  file: string
  format: string
  width: number
  height: number
  bytes: number
}

export type Side = Drawn | { error: string }

export interface Pair {
  url: string
  places: FileLine[]
  /** From 0 to 1; undefined unless both sides have a picture. */
  difference?: number
  origin: Side
  overprint: Side
  warnings: string[]
}

type Html = ReturnType<typeof html>

const PLACES_SHOWN = 3

const STYLE = `
:root { color-scheme: light dark; --line: #8885; --bad: light-dark(#b3261e, #ff9d94); --dim: light-dark(#555, #b0b0b0) }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 1400px; margin: 0 auto; padding: 16px; overflow-wrap: anywhere }
h1 { font-size: 24px; margin: 0 }
h2 { font-size: 19px; margin: 32px 0 8px }
h3 { font-size: 16px; margin: 0 }
p { margin: 4px 0 }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; margin: 12px 0 }
article { border-top: 1px solid var(--line); padding: 16px 0 }
code { display: block; font-size: 12.5px; max-height: 5.8em; overflow: auto; user-select: all }
.sides { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: 12px; margin-top: 8px }
figure { margin: 0 }
figcaption, .dim { color: var(--dim); font-size: 13px }
img { display: block; max-width: 100%; height: auto }
a img { background: repeating-conic-gradient(#ccc 0 25%, #fff 0 50%) 0 0 / 16px 16px }
.overlay { position: relative; width: fit-content; isolation: isolate }
.overlay img { background: #fff }
.overlay img + img { position: absolute; inset: 0; width: 100%; height: 100%; mix-blend-mode: difference }
.bad { color: var(--bad) }
figure .bad { border: 1px dashed; margin: 0; padding: 12px }
@media (max-width: 700px) {
  .sides { grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 8px }
  figcaption span { display: block; min-height: 1.45em }
  .third { display: none }
}`

const isDrawn = (side: Side): side is Drawn => !('error' in side)
const sizeOf = ({ width, height }: Drawn): string => `${width}×${height}`

function image({ file, width, height }: Drawn, alt: string): Html {
  return html`<img src="${file}" width="${width}" height="${height}" alt="${alt}" loading="lazy">`
}

function figure(name: string, side: Side): Html {
  const facts = isDrawn(side) ? `${sizeOf(side)} ${side.format.toUpperCase()}, ${Math.ceil(side.bytes / 1000)} KB` : ''
  const content = isDrawn(side)
    ? html`<a href="${side.file}">${image(side, `As drawn by ${name}`)}</a>`
    : html`<p class="bad">${side.error}</p>`
  return html`<figure><figcaption><b>${name}</b> <span>${facts}</span></figcaption>${content}</figure>`
}

function overlay(origin: Drawn, overprint: Drawn): Html {
  return html`<figure class="third"><figcaption><b>Difference</b> black where they agree</figcaption>
<div class="overlay">${image(origin, 'The difference')}${image(overprint, '')}</div></figure>`
}

function article({ url, places, difference = 0, origin, overprint, warnings }: Pair): Html {
  const hasBoth = isDrawn(origin) && isDrawn(overprint)
  const sizes =
    hasBoth &&
    sizeOf(origin) !== sizeOf(overprint) &&
    html`, <span class="bad">and ${sizeOf(origin)} becomes ${sizeOf(overprint)}</span>`
  const lines = places.map(({ file, line }) => `${file}:${line}`)
  return html`<article>
${hasBoth && html`<h3>${(difference * 100).toFixed(1)}% different${sizes}</h3>`}
<code>${url}</code>
<p class="dim">${someOf(lines, PLACES_SHOWN)}</p>
${warnings.map((warning) => html`<p>Warning: ${warning}</p>`)}
<div class="sides">${figure('Origin', origin)}${figure('Overprint', overprint)}${hasBoth && overlay(origin, overprint)}</div>
</article>
`
}

/** The pairs in the order given. The page has no script, and loads only the pictures beside it. */
export async function comparePage(pairs: Pair[]): Promise<string> {
  const sections = [
    { id: 'lost', title: 'Overprint fails', pairs: pairs.filter((p) => isDrawn(p.origin) && !isDrawn(p.overprint)) },
    { id: 'both', title: 'Both draw it', pairs: pairs.filter(({ difference }) => difference !== undefined) },
    { id: 'absent', title: 'The origin fails', pairs: pairs.filter(({ origin }) => !isDrawn(origin)) },
  ].filter((section) => section.pairs.length > 0)
  const page = await html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${raw(PAGE_MARK)}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="script-src 'none'">
<title>The origin and Overprint, compared</title>
<style>${raw(STYLE)}</style>
</head>
<body>
<main>
<h1>The origin and Overprint, compared</h1>
<p class="dim">The most different come first. Each picture opens at its full size.</p>
<nav>${sections.map(({ id, title, pairs }) => html`<a href="#${id}">${title}: ${pairs.length}</a>`)}</nav>
${sections.map(({ id, title, pairs }) => html`<h2 id="${id}">${title}</h2>${pairs.map(article)}`)}
</main>
</body>
</html>
`
  return page.toString()
}
