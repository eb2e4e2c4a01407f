// Node parses all that a bundle holds before it runs any, at some 25 KB a millisecond. These libraries are a quarter of
// the bundle, and a plain card calls none of them. Their callers cannot wait for an `import()`, and the Worker has no
// `require`, so the source imports them as usual and the build puts each in a file that is required at its first use.
import { relative } from 'node:path'
import type { Plugin } from 'esbuild'
import { bundle } from './notices.ts'

/** By the name of their file. Those that share classes share a file. */
const LIBRARIES: Record<string, string[]> = {
  css: [
    '@csstools/css-calc',
    '@csstools/css-color-parser',
    '@csstools/css-parser-algorithms',
    '@csstools/css-tokenizer',
  ],
  s3: ['aws4fetch', 'entities/decode'],
  bidi: ['bidi-js'],
  encoding: ['@exodus/bytes/encoding-lite.js'],
  glob: ['picomatch/posix.js'],
  ip: ['ipaddr.js'],
  levenshtein: ['fastest-levenshtein'],
  svgpath: ['svgpath'],
}

/** Node's own, which it compiles when they are first asked for. */
const BUILT_INS = ['child_process', 'crypto', 'dns', 'net', 'v8', 'vm', 'zlib'].map((name) => `node:${name}`)

const FILE_OF = new Map(Object.entries(LIBRARIES).flatMap(([name, ids]) => ids.map((id) => [id, `lib-${name}.cjs`])))

async function bundleLibraries(outdir: string): Promise<void> {
  for (const [name, ids] of Object.entries(LIBRARIES))
    await bundle({
      stdin: { contents: ids.map((id) => `export * as "${id}" from "${id}"`).join('\n'), resolveDir: '.' },
      outfile: `${outdir}/lib-${name}.cjs`,
      bundle: true,
      format: 'cjs',
      platform: 'node',
    })
}

/** A module whose exports pass every use on to the library's. An import of a mere number or string fails the build. */
async function standInFor(id: string): Promise<string> {
  const names = Object.entries(await import(id)).flatMap(([name, value]) => (Object(value) === value ? [name] : []))
  const loading = FILE_OF.has(id)
    ? `createRequire(import.meta.url)('./${FILE_OF.get(id)}')['${id}']`
    : `{ __proto__: process.getBuiltinModule('${id}'), default: process.getBuiltinModule('${id}') }`
  return `
    import { createRequire } from 'node:module'
    let library
    const load = () => (library ??= ${loading})
    const standIn = (name) => new Proxy(function () {}, {
      get: (_, key) => load()[name][key],
      apply: (_, self, args) => load()[name](...args),
      construct: (_, args) => new (load()[name])(...args),
    })
    ${names.map((name, at) => `const e${at} = /* @__PURE__ */ standIn('${name}'); export { e${at} as '${name}' }`).join('\n')}`
}

/** Writes the libraries' files, and gives the plugin for the bundles beside them. */
export async function deferLibraries(outdir: string): Promise<Plugin> {
  await bundleLibraries(outdir)
  return {
    name: 'defer-libraries',
    setup(build) {
      build.onResolve({ filter: /^[^.]/ }, ({ path, importer }) =>
        (FILE_OF.has(path) || BUILT_INS.includes(path)) && !relative('.', importer).startsWith('node_modules')
          ? { path, namespace: 'deferred' }
          : undefined,
      )
      build.onLoad({ filter: /./, namespace: 'deferred' }, async ({ path }) => ({ contents: await standInFor(path) }))
    },
  }
}
