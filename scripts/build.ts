import { execSync } from 'node:child_process'
import { chmodSync, rmSync, writeFileSync } from 'node:fs'
import { toJsonSchema } from '@valibot/to-json-schema'
import { build } from 'esbuild'
import { ConfigSchema } from '../src/config.ts'
import { bundleFonts } from './bundle-fonts.ts'
import { bundlePlayground } from './bundle-playground.ts'
import { bundleWorker } from './bundle-worker.ts'

for (const folder of ['node', 'client', 'worker', 'types']) rmSync(`dist/${folder}`, { recursive: true, force: true })

// A few chunks start much faster than a hundred modules. Dependencies stay outside, and so stay updatable.
await build({
  entryPoints: { index: 'src/node/index.ts', child: 'src/node/child.ts', cli: 'src/cli/main.ts' },
  outdir: 'dist/node',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
})
chmodSync('dist/node/cli.js', 0o755)
await build({
  entryPoints: ['src/client/index.ts'],
  outdir: 'dist/client',
  bundle: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2023',
})
execSync(
  'asc src/kernels/index.ts -o dist/kernels.wasm -O3 --noAssert --runtime stub --enable simd --zeroFilledMemory --use abort=',
  { stdio: 'inherit' },
)
await bundlePlayground('dist/playground.html')
await bundleWorker('dist/worker')
bundleFonts('dist/fonts')
execSync('tsc', { stdio: 'inherit' })

// Written last: setup.mjs takes its time as the time of the build.
writeFileSync('dist/config.schema.json', `${JSON.stringify(toJsonSchema(ConfigSchema), null, 2)}\n`)
