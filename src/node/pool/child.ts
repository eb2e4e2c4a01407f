import { OverprintError } from '../../errors.ts'
import type { Asset } from '../../pixels/platform.ts'
import type { Render } from '../../render/job.ts'
import { fileAsset } from '../files/file-asset.ts'
import { tuneHeap } from '../heap.ts'
import type { EngineSetup } from '../native/native-engine.ts'
import { collectorAbove } from './collector.ts'
import { mapAssets, type Reply, type SentAsset, type Task, type TaskResult } from './messages.ts'

// Ctrl-C and service managers signal the whole group; the front process decides when the work is done.
process.on('SIGINT', () => {})
process.on('SIGTERM', () => {})
process.on('disconnect', () => process.exit())

const setup: EngineSetup = { ...JSON.parse(process.env.OVERPRINT_ENGINE ?? ''), ownsProcess: true }
// Above this, garbage would take room that a render may need.
const collect = setup.processBytes ? collectorAbove(setup.processBytes - setup.limits.renderBytes) : undefined

function receive(sent: SentAsset): Asset {
  return 'path' in sent ? fileAsset(sent) : { ...sent, read: async () => sent.bytes }
}

let resident = { bytes: 0, at: -Infinity }

/** It is only for the metrics, and asking after each card would take a twentieth of the time. */
function residentBytes(): number {
  if (performance.now() > resident.at + 1000) resident = { bytes: process.memoryUsage.rss(), at: performance.now() }
  return resident.bytes
}

async function render(draw: Render, task: Task): Promise<TaskResult> {
  const outcome = await draw(mapAssets(task, receive)).then(
    (picture) => ({ picture }),
    (error: unknown) =>
      error instanceof OverprintError
        ? { refusal: { code: error.code, message: error.message, details: error.details } }
        : { bug: error instanceof Error ? (error.stack ?? error.message) : String(error) },
  )
  return { ...outcome, findings: task.findings, memory: residentBytes() }
}

/** Resolves when all of it is written. A render that began sooner would hold the rest back, or lose it in a crash. */
function send(reply: Reply): Promise<void> {
  // It fails only when the front process has gone.
  return new Promise((resolve) => process.send?.(reply, (error) => (error ? process.exit() : resolve())))
}

// Only now, so that a signal that comes while it loads is ignored too.
import('../native/native-engine.ts').then(({ createNativeEngine }) => {
  const draw = createNativeEngine(setup, collect)
  // The old generation would grow to four times what is live, and keep the pictures that it has not collected yet.
  tuneHeap('--heap-growing-percent=60')
  let answered = send({ overprint: true })
  process.on('message', (task: Task) => {
    answered = answered.then(async () => send({ overprint: await render(draw, task) }))
  })
})
