import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import type { BuildOptions, Plugin } from 'esbuild'
import { copyResvg, restartableResvg } from './bundle-resvg.ts'
import { bundle } from './notices.ts'

const CANVASKIT = 'node_modules/canvaskit-wasm'
const HARFBUZZ = 'node_modules/harfbuzzjs'
const SHAPER = resolve('src/text/fonts/harfbuzz.ts')
const MEMORY_SECTION = 5
const INITIAL_PAGES = 128

const FOR_WORKERD = {
  bundle: true,
  format: 'esm',
  platform: 'browser',
  conditions: ['workerd'],
  target: 'es2023',
  external: ['node:*', 'module', 'fs', 'path', 'url'],
  // The loaders build a URL from this, which is then never fetched.
  define: { 'import.meta.url': '"https://wasm.invalid/"' },
  logLevel: 'error',
} satisfies BuildOptions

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

/** Emscripten grows a heap by a fifth at the least, which after a large picture is 10 MB that nothing uses. */
function withSmallGrowth(loader: string): string {
  if (!loader.includes('*(1+.2/')) throw new Error("CanvasKit's heap growth has changed; review withSmallGrowth")
  return loader.replace('*(1+.2/', '*(1+.02/')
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
      const loader = readFileSync(path, 'utf8')
      const source = name === 'canvaskit' ? withSmallGrowth(loader) : loader
      const prelude = `
        import compiled from './${name}.wasm'
        import { loaderGlobals } from ${JSON.stringify(resolve('src/worker/wasm.ts'))}
        const { fetch, WebAssembly } = loaderGlobals('${name}', compiled)
        const globalThis = {}, process = undefined, WorkerGlobalScope = undefined, exports = undefined, module = undefined, define = undefined;`
      const exported = name === 'canvaskit' ? '\nexport default CanvasKitInit' : ''
      return { contents: prelude + source + exported, resolveDir: dirname(path) }
    })
    bundler.onResolve({ filter: /\.(wasm|bin)$/ }, ({ path }) => ({ path, external: true }))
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

/** Our own modules stay outside a nested bundle, so that there is one of each. */
const ownModulesOutside: Plugin = {
  name: 'own-modules-outside',
  setup(bundler) {
    bundler.onResolve({ filter: /\.ts$/ }, ({ path, kind }) =>
      kind === 'entry-point' ? undefined : { path, external: true },
    )
  },
}

/** harfbuzzjs starts once, as it is imported. This puts it, and our module over it, in the body of a function. */
async function shaperFactory(): Promise<string> {
  const plugins = [emscriptenLoaders, ownModulesOutside]
  const { outputFiles } = await bundle({ ...FOR_WORKERD, entryPoints: [SHAPER], write: false, plugins })
  const imports = /^import .*;$/gm
  const [{ text }] = outputFiles
  const body = text.replace(imports, '').replace(/^export \{/m, 'return {')
  return `${text.match(imports)?.join('\n')}\nexport default async function () {\n${body}}`
}

/** See src/worker/shaper.ts. */
const restartableShaper: Plugin = {
  name: 'restartable-shaper',
  setup(bundler) {
    bundler.onResolve({ filter: /\/harfbuzz\.ts$/ }, () => ({ path: resolve('src/worker/shaper.ts') }))
    bundler.onResolve({ filter: /^shaper-factory$/ }, ({ path }) => ({ path, namespace: 'shaper' }))
    bundler.onLoad({ filter: /./, namespace: 'shaper' }, async () => ({
      contents: await shaperFactory(),
      resolveDir: dirname(SHAPER),
    }))
  },
}

/** V8 keeps a script's source, at two bytes a character if any is beyond Latin-1. esbuild leaves those in patterns. */
function escapeToAscii(file: string): void {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  writeFileSync(file, readFileSync(file, 'utf8').replace(/[\u0080-\uffff]/g, escaped))
}

/** Bundles everything, so that a project that imports `overprint/worker` needs no build settings of its own. */
export async function bundleWorker(out: string): Promise<void> {
  mkdirSync(out, { recursive: true })
  await bundle({
    ...FOR_WORKERD,
    entryPoints: ['src/worker/index.ts'],
    outdir: out,
    alias: {
      // The same exports over workerd's own TextDecoder, without the tables of the legacy encodings.
      '@exodus/bytes/encoding.js': '@exodus/bytes/encoding-browser.js',
    },
    plugins: [emscriptenLoaders, nativeZlib, restartableShaper, restartableResvg],
  })
  escapeToAscii(`${out}/index.js`)
  writeFileSync(join(out, 'canvaskit.wasm'), withSmallHeap(readFileSync(join(CANVASKIT, 'bin/full/canvaskit.wasm'))))
  copyResvg(out)
  copyFileSync('dist/kernels.wasm', join(out, 'kernels.wasm'))
  copyFileSync(join(HARFBUZZ, 'dist/harfbuzz.wasm'), join(out, 'harfbuzz.wasm'))
  copyFileSync(join(CANVASKIT, 'LICENSE'), join(out, 'canvaskit.LICENSE'))
  copyFileSync(join(HARFBUZZ, 'LICENSE'), join(out, 'harfbuzz.LICENSE'))
}
