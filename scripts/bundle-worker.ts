import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { build, type Plugin } from 'esbuild'

const CANVASKIT = 'node_modules/canvaskit-wasm'
const HARFBUZZ = 'node_modules/harfbuzzjs'
const MEMORY_SECTION = 5
const INITIAL_PAGES = 128

/** CanvasKit asks for 128 MB at the start, which is all that an isolate has. This makes it 8 MB; it grows by need. */
function withSmallHeap(wasm: Buffer): Buffer {
  let at = 8
  const readNumber = (): number => {
    let value = 0
    for (let shift = 0; ; shift += 7) {
      value |= (wasm[at] & 127) << shift
      if (wasm[at++] < 128) return value
    }
  }
  while (wasm[at++] !== MEMORY_SECTION) {
    const length = readNumber()
    at += length
  }
  readNumber()
  // The count of memories and their flags come before the initial size.
  at += 2
  const start = at
  if (readNumber() !== 2048) throw new Error("CanvasKit's initial heap has changed; review withSmallHeap")
  wasm.set([(INITIAL_PAGES & 127) | 128, INITIAL_PAGES >> 7], start)
  return wasm
}

/**
 * Emscripten's loaders take workerd for Node, and want to fetch and compile their WebAssembly, which a Worker may
 * not do. Each gets local names in place of those globals, which lead to the module that wrangler uploads.
 */
const emscriptenLoaders: Plugin = {
  name: 'emscripten-loaders',
  setup(bundler) {
    bundler.onLoad({ filter: /(canvaskit|harfbuzzjs.dist.harfbuzz)\.js$/ }, ({ path }) => {
      const name = path.includes('canvaskit') ? 'canvaskit' : 'harfbuzz'
      const source = readFileSync(path, 'utf8')
      const prelude = `
        import compiled from './${name}.wasm'
        import { loaderGlobals } from ${JSON.stringify(resolve('src/worker/wasm.ts'))}
        const { fetch, WebAssembly } = loaderGlobals('${name}', compiled)
        const globalThis = {}, process = undefined, WorkerGlobalScope = undefined, exports = undefined, module = undefined, define = undefined;`
      const exported = name === 'canvaskit' ? '\nexport default CanvasKitInit' : ''
      return { contents: prelude + source + exported, resolveDir: dirname(path) }
    })
    bundler.onResolve({ filter: /\.wasm$/ }, ({ path }) => ({ path, external: true }))
  },
}

/** woff-lib reaches for node:zlib through `require`, and without one takes a slow Brotli of its own. */
const nativeZlib: Plugin = {
  name: 'native-zlib',
  setup(bundler) {
    bundler.onLoad({ filter: /woff-lib.dist.woff2?-decode\.js$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8').replace(/^import .*brotli-lib.*/m, '')
      return { contents: `import nodeZlib from 'node:zlib'\nconst require = () => nodeZlib\n${source}` }
    })
  },
}

/** Bundles everything, so that a project that imports `overprint/worker` needs no build settings of its own. */
export async function bundleWorker(out: string): Promise<void> {
  mkdirSync(out, { recursive: true })
  await build({
    entryPoints: ['src/worker/index.ts'],
    outdir: out,
    bundle: true,
    format: 'esm',
    platform: 'browser',
    conditions: ['workerd'],
    target: 'es2023',
    external: ['node:*', 'module', 'fs', 'path', 'url'],
    // The loaders build a URL from this, which is then never fetched.
    define: { 'import.meta.url': '"https://wasm.invalid/"' },
    loader: { '.html': 'text' },
    alias: { 'playground-page': './dist/playground.html' },
    plugins: [emscriptenLoaders, nativeZlib],
    logLevel: 'error',
  })
  writeFileSync(join(out, 'canvaskit.wasm'), withSmallHeap(readFileSync(join(CANVASKIT, 'bin/full/canvaskit.wasm'))))
  copyFileSync('dist/kernels.wasm', join(out, 'kernels.wasm'))
  copyFileSync(join(HARFBUZZ, 'dist/harfbuzz.wasm'), join(out, 'harfbuzz.wasm'))
  copyFileSync(join(CANVASKIT, 'LICENSE'), join(out, 'canvaskit.LICENSE'))
  copyFileSync(join(HARFBUZZ, 'LICENSE'), join(out, 'harfbuzz.LICENSE'))
}
