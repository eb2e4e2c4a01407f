import { appendFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { processTree } from '../../scripts/processes.ts'
import { folderOf } from '../support/helpers.ts'
import { expectService, expectTags, TITLE } from './checks.ts'
import { deployed, projectWith, recipes, run, start } from './project.ts'

const NEXT = 'node_modules/next/dist/bin/next'
const ROUTE = 'app/og/[[...path]]/route.ts'
const PAGE = 'app/[slug]/page.tsx'

const project = await projectWith('next@16.5.2 react react-dom typescript@5 @types/react @types/node hono@4', {
  ...recipes(ROUTE),
  [PAGE]: `${recipes(PAGE)[PAGE]}
    const getPost = async (_slug: string) => ({ title: ${JSON.stringify(TITLE)} })
    export default function Page() { return null }`,
  'app/layout.tsx': `export default function Layout({ children }: LayoutProps<'/'>) {
    return <html><body>{children}</body></html>
  }`,
  // The bundle has its own copy of Hono, and Overprint the one in node_modules.
  'app/hono/[[...path]]/route.ts': `import { Hono } from 'hono'
    import { createApp } from 'overprint'
    const app = new Hono().route('/hono', createApp())
    export const GET = (request: Request) => app.fetch(request)`,
})

async function build(config, bundler) {
  await folderOf({ 'next.config.ts': config }, project)
  await run(`node ${NEXT} build --${bundler}`, project)
}

test.each(['turbopack', 'webpack'])('next start, built by %s with no config', async (bundler) => {
  await build('export default {}', bundler)
  const base = await expectService([NEXT, 'start', '-H', '127.0.0.1'], project)
  await expectTags(`${base}/post`)
  expect((await fetch(`${base}/hono/card/basic.jpg?title=a`)).headers.get('content-type')).toBe('image/jpeg')
})

test.each(['turbopack', 'webpack'])('the standalone output of %s', async (bundler) => {
  await build(recipes('next.config.ts')['next.config.ts'], bundler)
  const base = await expectService(['server.js'], deployed(join(project, '.next/standalone')))
  expect((await fetch(`${base}/hono/image/upload/w_20/photo.jpg`)).headers.get('content-type')).toBe('image/jpeg')
})

test('a standalone output that lacks the package names the remedy', async () => {
  await build("export default { output: 'standalone' }", 'turbopack')
  const server = await start(['server.js'], deployed(join(project, '.next/standalone')))
  expect((await fetch(`${server.base}/hono/healthz`)).status).toBe(500)
  await vi.waitFor(() => expect(server.output()).toContain("serverExternalPackages: ['overprint']"))
})

/** Next.js starts processes of its own, too. */
function isRenderProcess(pid) {
  try {
    return /overprint\/dist/.test(readFileSync(`/proc/${pid}/cmdline`, 'utf8'))
  } catch {
    return false
  }
}

test('next dev keeps one render process while the route is edited', async () => {
  await folderOf({ 'next.config.ts': 'export default {}' }, project)
  const { base, pid } = await start([NEXT, 'dev', '-H', '127.0.0.1'], project, { WORKERS: '1' })
  const cacheStatus = async () => (await fetch(`${base}/og/card/own.jpg?title=a`)).headers.get('x-cache')
  const renderProcesses = () =>
    processTree(pid)
      .map((each) => each.pid)
      .filter(isRenderProcess)
  expect(await cacheStatus()).toBe('MISS')
  const before = renderProcesses()
  expect(before).toHaveLength(1)
  for (const edit of [1, 2, 3]) {
    appendFileSync(join(project, ROUTE), `console.log(${edit})\n`)
    // A new app has an empty cache.
    await vi.waitFor(async () => expect(await cacheStatus()).toBe('MISS'), { timeout: 60_000, interval: 300 })
  }
  expect(renderProcesses()).toEqual(before)
})
