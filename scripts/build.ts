import { execSync } from 'node:child_process'
import { copyFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { toJsonSchema } from '@valibot/to-json-schema'
import { PresetSchema } from '../src/card/preset-schema.ts'
import { ConfigSchema } from '../src/config/schema.ts'
import { bundleCards } from './bundle-cards.ts'
import { bundleDesigner } from './bundle-designer.ts'
import { bundleFonts } from './bundle-fonts.ts'
import { bundleNode } from './bundle-node.ts'
import { bundleWorker } from './bundle-worker.ts'
import { bundleFaceModel } from './face-model/bundle.ts'
import { listRuntimeFiles } from './list-runtime-files.ts'
import { bundle, writeNotices } from './notices.ts'

for (const folder of ['node', 'client', 'worker', 'types']) rmSync(`dist/${folder}`, { recursive: true, force: true })

bundleCards('dist/cards')

await bundleNode('dist/node')
await bundle({
  entryPoints: ['src/client/index.ts'],
  outdir: 'dist/client',
  bundle: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2023',
})
// Warning 112 is about vectors in exports, and is also given for those that only other kernels import.
execSync(
  'asc src/kernels/index.ts -o dist/kernels.wasm --bindings esm -O3 --noAssert --runtime stub --enable simd --zeroFilledMemory --use abort= --disableWarning 112',
  { stdio: 'inherit' },
)
// Of the bindings only the types are used, as `#kernels`.
rmSync('dist/kernels.js')
mkdirSync('dist/types')
renameSync('dist/kernels.d.ts', 'dist/types/kernels.d.ts')
await bundleFonts('dist/fonts')
copyFileSync('node_modules/@iconify-json/lucide/icons.json', 'dist/lucide.json')
copyFileSync('scripts/lucide.LICENSE', 'dist/lucide.LICENSE')
await bundleDesigner('dist/designer.html', 'dist/fonts')
await bundleWorker('dist/worker')
bundleFaceModel('dist/worker')
for (const folder of ['node', 'worker']) {
  copyFileSync('src/text/unicode/budoux.LICENSE', `dist/${folder}/budoux.LICENSE`)
  copyFileSync('src/text/unicode/word-lists/LICENSE', `dist/${folder}/word-lists.LICENSE`)
}
writeNotices('dist/THIRD-PARTY-NOTICES.txt')
execSync('tsc', { stdio: 'inherit' })

writeFileSync('dist/card.schema.json', `${JSON.stringify(toJsonSchema(PresetSchema), null, 2)}\n`)
listRuntimeFiles()
// Written last: setup.mjs takes its time as the time of the build.
writeFileSync('dist/config.schema.json', `${JSON.stringify(toJsonSchema(ConfigSchema), null, 2)}\n`)
