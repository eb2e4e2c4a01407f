// The yardstick for cache hits: a Hono handler that returns a file's bytes and does nothing else.
import { readFileSync } from 'node:fs'
import { serve } from '@hono/node-server'
import { Hono } from 'hono'

const bytes = readFileSync(process.argv[2])
const app = new Hono().get('/*', (c) => c.body(bytes, 200, { 'content-type': 'image/jpeg' }))
serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1' }, ({ port }) =>
  console.log(`listening on http://127.0.0.1:${port}`),
)
