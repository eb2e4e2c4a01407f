// Needs wrk and taskset, and two cores.
import { execFile } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { CLI, type Running, startProcess } from '../scripts/processes.ts'
import { median, medianRatio } from './numbers.ts'
import { cardPath, titleFor } from './scene.ts'

const SCENE = { template: 'flat', format: 'jpeg' } as const
const HIT = cardPath(SCENE, titleFor(1))
const UNITS: Record<string, number> = { us: 0.001, ms: 1, s: 1000 }
let round = 0

async function wrk(
  url: string,
  connections: number,
  seconds: number,
  flags: string[] = [],
  cores = '0,1',
): Promise<{ rate: number; p99: number }> {
  const { stdout } = await promisify(execFile)('taskset', [
    '-c',
    cores,
    'wrk',
    '-t1',
    `-c${connections}`,
    `-d${seconds}s`,
    '--latency',
    ...flags,
    url,
  ])
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(stdout)
  const [, p99, unit] = /99%\s+([\d.]+)(\w+)/.exec(stdout) as RegExpExecArray
  return { rate: Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)?.[1]), p99: Number(p99) * UNITS[unit] }
}

/** Load in which no title repeats. */
function misses(server: Running, folder: string, seconds: number, cores?: string): Promise<{ rate: number }> {
  const [before, after] = cardPath(SCENE, titleFor(1).replace('1', 'NUMBER')).split('NUMBER')
  const script = join(folder, `misses-${++round}.lua`)
  writeFileSync(
    script,
    `n = ${round * 10_000}\nrequest = function() n = n + 1; return wrk.format(nil, "${before}" .. n .. "${after}") end`,
  )
  return wrk(server.base, 16, seconds, ['-s', script], cores)
}

/** The log goes to a file, as it would in service; only its first line is echoed. */
function serveOn(cores: string, workers: number, folder: string): Promise<Running> {
  const log = join(folder, `log-${++round}`)
  const line = `taskset -c ${cores} "${process.execPath}" "${CLI}" serve --port 0 --assets "${folder}" --workers ${workers} > "${log}"`
  return startProcess(['sh', '-c', `${line} & until grep -s listening "${log}"; do sleep 0.1; done; wait`])
}

export async function run(folder: string): Promise<void> {
  const single = await serveOn('0', 1, folder)
  writeFileSync(join(folder, 'hit.jpg'), await (await fetch(single.base + HIT)).bytes())
  const bare = await startProcess([
    'taskset',
    '-c',
    '0',
    process.execPath,
    join(import.meta.dirname, 'bare-server.ts'),
    join(folder, 'hit.jpg'),
  ])
  const rates: number[][] = [[], []]
  for (let turn = 0; turn < 15; turn++)
    for (const [at, { base }] of [single, bare].entries()) rates[at].push((await wrk(base + HIT, 32, 1, [], '1')).rate)
  await bare.stop()
  const [ours, yardstick] = rates.map(median)
  console.log(
    `Cache hits: ${Math.round(ours)}/s, ${Math.round(100 * medianRatio(rates[0], rates[1]))}% of bare Hono's ${Math.round(yardstick)}/s`,
  )

  const double = await serveOn('0,1', 2, folder)
  await fetch(double.base + HIT)
  // The load generator shares the server's cores in both cases, so that each case is a whole machine of that size.
  const other = await serveOn('1', 1, folder)
  const cases = [
    [[single, '0']],
    [[double, '0,1']],
    [
      [single, '0'],
      [other, '1'],
    ],
  ] as const
  const missRates: number[][] = [[], [], []]
  for (let turn = 0; turn < 14; turn++)
    for (const [at, servers] of cases.entries()) {
      const results = await Promise.all(servers.map(([server, cores]) => misses(server, folder, 2, cores)))
      missRates[at].push(results.reduce((sum, { rate }) => sum + rate, 0))
    }
  // The first turns warm the compilers up.
  const [one, two, apart] = missRates.map((each) => each.slice(5))
  console.log(
    `Cache misses: ${Math.round(median(one))}/s on one core, ${Math.round(median(two))}/s on two: ${medianRatio(two, one).toFixed(2)}×`,
  )
  console.log(
    `Two unrelated one-core servers, which is all that the hardware can give: ${medianRatio(apart, one).toFixed(2)}×`,
  )
  await other.stop()
  await single.stop()

  await fetch(double.base + HIT)
  const [, hits] = await Promise.all([misses(double, folder, 6), wrk(double.base + HIT, 1, 6)])
  console.log(`Hits under a full load of misses: ${hits.p99.toFixed(1)} ms at p99`)
  await double.stop()
}
