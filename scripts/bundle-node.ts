// Rolldown, where the other bundles are esbuild's: it leaves shared code in the file that is loaded first. esbuild makes
// a file of each shared piece, and Node takes over half a millisecond for each file. A top-level await anywhere in a
// bundle turns that merging off.
import { chmodSync, copyFileSync, writeFileSync } from 'node:fs'
import { type BuildOptions, build, type Plugin } from 'rolldown'
import { deferLibraries, libraryBundles } from './defer-libraries.ts'
import { notePackagesOf } from './notices.ts'

/** The other libraries are taken in. */
const EXTERNAL = /^(sharp|@napi-rs\/canvas|yaml|smol-toml|htmlparser2|tinyglobby|jsonc-parser)(\/|$)/

/** Each is bundled apart, or what two of them share would become a file of its own. */
const ENTRIES = {
  library: 'src/node/index.ts',
  'for-bundlers': 'src/node/mount/for-bundlers.ts',
  child: 'src/node/pool/child.ts',
  cli: 'src/cli/main.ts',
}

/** V8 reads short names faster. Functions keep theirs, and statements their lines, for the sake of stack traces. */
const minify = {
  compress: false,
  mangle: { keepNames: true },
  codegen: { removeWhitespace: false, asciiOnly: true },
}

/** A file of its own, as it has a top-level await. It reads its WebAssembly from beside itself. */
const harfbuzzApart: Plugin = {
  name: 'harfbuzz-apart',
  resolveId: (id) => (id === 'harfbuzzjs' ? { id: './harfbuzz.js', external: true } : null),
}

async function bundle(input: BuildOptions['input'], output: BuildOptions['output'], plugins: Plugin[]): Promise<void> {
  const built = await build({
    input,
    plugins,
    external: EXTERNAL,
    platform: 'node',
    preserveEntrySignatures: 'allow-extension',
    transform: { target: 'node20.19' },
    output: { ...output, minify, comments: false },
  })
  notePackagesOf(built.output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : [])))
}

export async function bundleNode(dir: string): Promise<void> {
  for (const { file, input, plugin } of libraryBundles())
    await bundle(input, { file: `${dir}/${file}`, format: 'cjs' }, [plugin])
  await bundle({ harfbuzz: 'harfbuzzjs' }, { dir }, [])
  copyFileSync('node_modules/harfbuzzjs/dist/harfbuzz.wasm', `${dir}/harfbuzz.wasm`)
  for (const [name, path] of Object.entries(ENTRIES))
    await bundle({ [name]: path }, { dir }, [deferLibraries, harfbuzzApart])
  // The library also exports what its other files need, which users should not see.
  writeFileSync(`${dir}/index.js`, "export { OverprintError, createApp, createRenderer } from './library.js'\n")
  chmodSync(`${dir}/cli.js`, 0o755)
}
