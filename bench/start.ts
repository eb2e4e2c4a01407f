import { serve } from '../scripts/processes.ts'
import { bodyOf, median } from './numbers.ts'
import { cardPath, titleFor } from './scene.ts'

export async function run(folder: string): Promise<void> {
  const times: number[] = []
  for (let turn = 0; turn < 7; turn++) {
    const started = performance.now()
    const server = await serve(['--assets', folder])
    await bodyOf(fetch(server.base + cardPath({ template: 'flat', format: 'jpeg' }, titleFor(turn))))
    times.push(performance.now() - started)
    await server.stop()
  }
  console.log(`From process start to the first card: ${Math.round(median(times))} ms`)
}
