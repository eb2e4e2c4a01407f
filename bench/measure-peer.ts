// Measures one renderer on one scene, in a process of its own, and prints the result as JSON.
import { writeFileSync } from 'node:fs'
import { processTree } from '../scripts/processes.ts'
import { type Peer, type Scene, titleFor } from './scene.ts'

export interface Measured {
  cpuMs: number
  latencyMs: number
  bytes: number
}

const [WARM_UP_MS, MEASURE_MS] = [2500, 2000]
const [name, sceneJson, samplePath] = process.argv.slice(2)
const { create } = (await import(`./peers/${name}.ts`)) as { create(scene: Scene): Promise<Peer | undefined> }
const peer = await create(JSON.parse(sceneJson))

/** All threads of this process, and all processes below it. */
function cpuMs(): number {
  const { user, system } = process.cpuUsage()
  return (
    (user + system) / 1000 +
    processTree(process.pid)
      .slice(1)
      .reduce((sum, child) => sum + child.cpuMs, 0)
  )
}

async function drawMany({ draw }: Peer, first: number, ms: number): Promise<{ latencies: number[]; sizes: number[] }> {
  const [latencies, sizes]: number[][] = [[], []]
  for (const end = performance.now() + ms; sizes.length < 20 || performance.now() < end; ) {
    const started = performance.now()
    sizes.push((await draw(titleFor(first + sizes.length))).length)
    latencies.push(performance.now() - started)
  }
  return { latencies, sizes }
}

if (peer) {
  await drawMany(peer, 5000, WARM_UP_MS)
  const before = cpuMs()
  const { latencies, sizes } = await drawMany(peer, 1000, MEASURE_MS)
  const result: Measured = {
    cpuMs: (cpuMs() - before) / sizes.length,
    latencyMs: latencies.sort((a, b) => a - b)[latencies.length >> 1],
    // Every renderer has drawn these same first titles.
    bytes: sizes.slice(0, 20).reduce((sum, size) => sum + size) / 20,
  }
  if (samplePath) writeFileSync(samplePath, await peer.draw(titleFor(1)))
  await peer.close?.()
  console.log(JSON.stringify(result))
}
