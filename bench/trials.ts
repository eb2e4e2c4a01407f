import { execFileSync } from 'node:child_process'
import { globSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { transformSync } from 'esbuild'
import { ROOT, scratchFolder } from '../scripts/processes.ts'
import type { Measured, Trial } from './measure-peer.ts'

export const NODE = process.env.BENCH_NODE ?? process.execPath

/** The measured processes run plain JavaScript, so that they can be of Node 20 and spend nothing on types. */
function compileBench(): string {
  const copy = scratchFolder()
  for (const file of globSync(
    ['bench/*.ts', 'bench/peers/*.ts', 'scripts/processes.ts', 'src/node/pool/held-bytes.ts'],
    { cwd: ROOT },
  )) {
    const { code } = transformSync(readFileSync(join(ROOT, file), 'utf8'), { loader: 'ts' })
    mkdirSync(dirname(join(copy, file)), { recursive: true })
    writeFileSync(join(copy, file.replace(/\.ts$/, '.mjs')), code.replace(/\.ts(?=["`])/g, '.mjs'))
  }
  for (const folder of ['dist', 'node_modules', 'bench/node_modules'])
    symlinkSync(join(ROOT, folder), join(copy, folder))
  return join(copy, 'bench')
}

/** Without the machine's own settings of Node. NODE_EXTRA_CA_CERTS alone adds 8 ms to the first `Request`. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')))

let compiled: string | undefined

/** Gives what one of the measuring programs prints. */
export function measure<T = Measured>(trial: Trial, program = 'measure-peer'): T | undefined {
  compiled ??= compileBench()
  const printed = execFileSync(NODE, [join(compiled, `${program}.mjs`), JSON.stringify(trial)], { env }).toString()
  return printed ? JSON.parse(printed) : undefined
}

/** The trials take turns, so that a slow spell of the machine falls on all. Each keeps its median round. */
export function measureInTurns(trials: Trial[], count = 3): (Measured | undefined)[] {
  const rounds = Array.from({ length: count }, () => trials.map((trial) => measure(trial)))
  return trials.map(
    (_, at) => rounds.map((round) => round[at]).sort((a, b) => (a?.cpuMs ?? 0) - (b?.cpuMs ?? 0))[count >> 1],
  )
}

export const printRow = (label: string, cells: string[]): void => console.log(`| ${label} | ${cells.join(' | ')} |`)

export function printHead(label: string, titles: string[]): void {
  printRow(label, titles)
  printRow(
    '---',
    titles.map(() => '---'),
  )
}
