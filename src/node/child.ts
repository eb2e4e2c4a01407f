import sharp from 'sharp'
import { OverprintError } from '../errors.ts'
import type { Asset } from '../render/platform.ts'
import { createNodeEngine, type EngineSetup } from './engine.ts'
import { fileAsset } from './folder.ts'
import { mapAssets, type SentAsset, type Task, type TaskResult } from './messages.ts'

// Ctrl-C and service managers signal the whole group; the front process decides when the work is done.
process.on('SIGINT', () => {})
process.on('SIGTERM', () => {})
process.on('disconnect', () => process.exit())

// The pool has a process for each core and caches of its own.
sharp.concurrency(1)
sharp.cache(false)

const render = createNodeEngine(JSON.parse(process.env.OVERPRINT_ENGINE ?? '') as EngineSetup)

function receive(sent: SentAsset): Asset {
  return 'path' in sent ? fileAsset(sent) : { ...sent, read: async () => sent.bytes }
}

/** The entry of a render process. */
export default async function run(task: Task): Promise<TaskResult> {
  const outcome = await render(mapAssets(task, receive)).then(
    (picture) => ({ picture }),
    (error: unknown) =>
      error instanceof OverprintError
        ? { refusal: { code: error.code, message: error.message, details: error.details } }
        : { bug: error instanceof Error ? (error.stack ?? error.message) : String(error) },
  )
  return { ...outcome, pid: process.pid, memory: process.memoryUsage.rss() }
}
