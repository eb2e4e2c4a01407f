import type { Config } from '../../config/config.ts'
import { keepHeapSmall } from '../../node/heap.ts'
import { collectInFront, defaultWorkers, memoryBytesOf } from '../../node/memory.ts'
import { DEFAULT_ASSETS } from '../../node/paths.ts'
import { Log } from '../../node/server/log.ts'
import { startServer } from '../../node/server/server.ts'
import { isBucket } from '../../ops/refs.ts'
import { isLocked } from '../../service/access/authorise.ts'
import { defineCommand, printWarnings, UsageError } from '../command.ts'
import { describeAccess } from '../describe-access.ts'
import { loadConfig, PROCESS_FLAGS, reportConfigChanges, SOURCE_FLAGS } from '../settings.ts'

const SAMPLE_PATH = '/card/basic.jpg?title=The+URL+describes+the+picture&description=Change+the+words+and+reload'

function explainListenError(error: unknown, { host, metricsPort }: Config): never {
  const { code, port } = error as { code?: string; port?: number }
  if (code !== 'EADDRINUSE') throw error
  throw new UsageError(
    `${host}:${port} is already in use; choose another ${port === metricsPort ? 'metricsPort' : '--port'}`,
  )
}

export const command = defineCommand({
  usage: 'serve [options]',
  example: 'serve --port 8080 --assets ./templates --allow-host avatars.example.com',
  arguments: [0, 0],
  flags: {
    port: { value: 'N', meaning: 'Port; 3000 by default, 0 for any free one' },
    host: { value: 'ADDRESS', meaning: 'Address to listen on; 127.0.0.1 by default' },
    ...SOURCE_FLAGS,
    store: { value: 'DIR|URL', meaning: 'Keep finished pictures in this folder, or in s3://bucket/prefix' },
    secret: { value: 'S', meaning: 'URLs must be signed with it; OVERPRINT_SECRET keeps it out of the process list' },
    strict: { meaning: "Serve only signed URLs and the config's own presets" },
    ...PROCESS_FLAGS,
  },
  async run(flags) {
    const given = loadConfig(flags)
    const config = { port: 3000, host: '127.0.0.1', assets: DEFAULT_ASSETS, workers: defaultWorkers(given), ...given }
    const log = new Log()
    const stopped = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve))
    const server = await startServer(config, config.log === false ? undefined : log.request).catch((error: unknown) =>
      explainListenError(error, config),
    )

    const host = config.host === '0.0.0.0' || config.host === '::' ? '127.0.0.1' : config.host
    const baseUrl = `http://${host.includes(':') ? `[${host}]` : host}:${server.port}`
    const showsSample = !isLocked(server.options) && given.presets?.basic === undefined
    const access = describeAccess(server.options, server.isOnLoopback)
    console.log(
      `Overprint is listening on ${baseUrl}\n${access}${showsSample ? `\nTry: ${baseUrl}${SAMPLE_PATH}` : ''}`,
    )
    const { store = '', secrets, listedSites } = server.options
    if (isBucket(store) && secrets.length + listedSites.length === 0)
      printWarnings(['The store stays empty: a bucket keeps only signed URLs and live pages'], 'overprint: ')
    reportConfigChanges(flags)
    keepHeapSmall(memoryBytesOf({ memory: server.options.memory }))
    collectInFront(server.options)

    await stopped
    await server.close()
    await log.flush()
    return process.exit(0)
  },
})
