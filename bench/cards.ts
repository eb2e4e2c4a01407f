import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { chart } from './chart.ts'
import type { Measured } from './measure-peer.ts'
import { addPeerFonts, type Scene } from './scene.ts'

const PEERS = {
  overprint: 'Overprint',
  takumi: 'Takumi',
  sharp: 'sharp',
  satori: 'Satori + resvg',
  canvas: 'canvas, tutorial style',
  chromium: 'Chromium, warm page',
}
const ROUNDS = 3
const COLUMNS = (['png', 'jpeg'] as const).flatMap((format) =>
  (['flat', 'photo'] as const).map((template) => ({ template, format })),
)

function measure(peer: string, scene: Scene, out: string | undefined): Measured | undefined {
  const sample = out ? [join(out, `${peer}-${scene.template}.${scene.format}`)] : []
  const printed = execFileSync(process.execPath, [
    join(import.meta.dirname, 'measure-peer.ts'),
    peer,
    JSON.stringify(scene),
    ...sample,
  ]).toString()
  return printed ? JSON.parse(printed) : undefined
}

/** The peers take turns, so that a slow spell of the machine falls on all. Each keeps its median round. */
function measureColumn(scene: Scene, out: string | undefined): (Measured | undefined)[] {
  const rounds = Array.from({ length: ROUNDS }, () => Object.keys(PEERS).map((peer) => measure(peer, scene, out)))
  return Object.keys(PEERS).map(
    (_, at) => rounds.map((round) => round[at]).sort((a, b) => (a?.cpuMs ?? 0) - (b?.cpuMs ?? 0))[ROUNDS >> 1],
  )
}

/** Prints CPU, latency and bytes of each renderer. `out` gets a sample card of each, and the chart. */
export async function run(folder: string, out: string | undefined): Promise<void> {
  addPeerFonts(folder)
  if (out) mkdirSync(out, { recursive: true })
  const results = COLUMNS.map((column) => measureColumn({ folder, ...column }, out))
  const titles = COLUMNS.map(({ template, format }) => `${template} ${format.toUpperCase()}`)
  const row = (label: string, cells: string[]): void => console.log(`| ${label} | ${cells.join(' | ')} |`)

  row('CPU ms / median latency ms / KB', titles)
  row(
    '---',
    titles.map(() => '---'),
  )
  for (const [at, label] of Object.values(PEERS).entries())
    row(
      label,
      results.map(({ [at]: cell }) =>
        cell ? `${cell.cpuMs.toFixed(1)} / ${cell.latencyMs.toFixed(1)} / ${Math.round(cell.bytes / 1000)}` : '',
      ),
    )
  const pairs = results.map((column) => {
    const [ours, ...peers] = column.filter((cell) => cell !== undefined)
    return { ours, best: peers.reduce((a, b) => (b.cpuMs < a.cpuMs ? b : a)) }
  })
  row(
    "Best peer's CPU over ours",
    pairs.map(({ ours, best }) => `${(best.cpuMs / ours.cpuMs).toFixed(1)}×`),
  )
  row(
    "That peer's latency over ours",
    pairs.map(({ ours, best }) => `${(best.latencyMs / ours.latencyMs).toFixed(1)}×`),
  )
  row(
    "Our bytes over that peer's",
    pairs.map(({ ours, best }) => `${(ours.bytes / best.bytes).toFixed(2)}×`),
  )
  if (out)
    writeFileSync(
      join(out, 'performance.svg'),
      chart(
        titles,
        Object.values(PEERS),
        results.map((column) => column.map((cell) => cell?.cpuMs)),
      ),
    )
}
