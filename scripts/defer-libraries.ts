// Node parses all that a bundle holds before it runs any, at some 25 KB a millisecond. These libraries are a quarter of
// the bundle, and a plain card calls none of them. Their callers cannot wait for an `import()`, and the Worker has no
// `require`, so the source imports them as usual and the build puts each in a file that is required at its first use.
import { relative } from 'node:path'
import type { Plugin } from 'rolldown'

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

/** What each library's file is bundled from. Only its plugin knows the input. */
export function libraryBundles(): { file: string; input: string; plugin: Plugin }[] {
  return Object.entries(LIBRARIES).map(([name, ids]) => {
    const input = `library:${name}`
    const plugin: Plugin = {
      name: 'library',
      resolveId: (id) => (id === input ? id : null),
      load: (id) => (id === input ? ids.map((each) => `export * as "${each}" from "${each}"`).join('\n') : null),
    }
    return { file: `lib-${name}.cjs`, input, plugin }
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

const DEFERRED = '\0deferred:'

/** For the bundles beside the libraries' files. */
export const deferLibraries: Plugin = {
  name: 'defer-libraries',
  resolveId: (id, importer = '') =>
    (FILE_OF.has(id) || BUILT_INS.includes(id)) && !relative('.', importer).startsWith('node_modules')
      ? DEFERRED + id
      : null,
  load: (id) => (id.startsWith(DEFERRED) ? standInFor(id.slice(DEFERRED.length)) : null),
}
