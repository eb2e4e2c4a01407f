import { join } from 'node:path'
import { test } from 'vitest'
import { folderOf } from '../support/helpers.ts'
import { expectService, expectTags, TITLE } from './checks.ts'
import { deployed, OWN_FILES, projectWith, recipes, run } from './project.ts'

test('Astro', async () => {
  const project = await projectWith('astro@7.5.1 @astrojs/node@11', {
    ...recipes('src/pages/og/[...path].ts', 'src/components/Card.astro'),
    'src/pages/post.astro': `---\nimport Card from '../components/Card.astro'\nconst title = ${JSON.stringify(TITLE)}\n---
      <html><head><meta charset="utf-8"><Card {title} /></head></html>`,
    'astro.config.js': `import node from '@astrojs/node'
      export default { output: 'server', adapter: node({ mode: 'standalone' }) }`,
  })
  await run('npx astro build', project)
  const base = await expectService(['dist/server/entry.mjs'], project, { lineBreak: '%0B' })
  await expectTags(`${base}/post`)
})

test('SvelteKit', async () => {
  const packages = '@sveltejs/kit@3.5.3 @sveltejs/adapter-node@6 @sveltejs/vite-plugin-svelte@7 svelte@5 vite@8'
  const project = await projectWith(packages, {
    ...recipes('src/routes/og/[...path]/+server.ts'),
    'src/app.html': '<html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>',
    'vite.config.js': `import adapter from '@sveltejs/adapter-node'
      import { sveltekit } from '@sveltejs/kit/vite'
      export default { plugins: [sveltekit({ adapter: adapter() })] }`,
  })
  await run('npx vite build', project)
  await expectService(['build'], project)
})

test('Nuxt', async () => {
  const project = await projectWith('nuxt@4.7.1', recipes('server/routes/og/[...].ts', 'server/routes/og/index.ts'))
  await run('npx nuxt build', project)
  await expectService(['server/index.mjs'], await folderOf(OWN_FILES, deployed(join(project, '.output'))))
})

test('Overprint is mounted in each version of Hono', async () => {
  const versions = ['4.0.0', '4.13', '5.0']
  const project = await projectWith(versions.map((each) => `outer-${each}@npm:hono@${each}`).join(' '), {
    'mount.js': `import assert from 'node:assert'
      import { createApp } from 'overprint'
      for (const version of ${JSON.stringify(versions)}) {
        const { Hono } = await import('outer-' + version)
        const outer = new Hono().basePath('/api').route('/:user/og', createApp())
        const response = await outer.request('/api/me/og/explain/image/upload/l_text:Arial_20:a%252Cb/card')
        assert.equal((await response.json()).layers[0].text, 'a,b')
        assert.match((await outer.request('/api/me/og/missing')).headers.get('x-cld-error'), /not found/)
      }`,
  })
  await run('node mount.js', project)
})
