// Next.js, Nuxt and serverless adapters deploy only the files that they can trace from a program's imports. They cannot
// follow the paths that we put together while running, so this names everything in a form that they all read.
import { appendFileSync, globSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { posix } from 'node:path'

const FOLDER = 'dist/node'
const LIST = 'runtime-files.cjs'
/** All else in `dist` is listed, so a new file needs no change here. Node reads some of the Worker's. */
const UNUSED = ['dist/client', 'dist/types', 'dist/config.schema.json', 'dist/worker/canvaskit.wasm']
const WITH_CODE = [FOLDER, 'dist/worker']

const pathsIn = (folder: string): string[] => readdirSync(folder).map((name) => `${folder}/${name}`)

/** Files and folders. */
function dataPaths(): string[] {
  const built = pathsIn('dist').flatMap((path) => (WITH_CODE.includes(path) ? pathsIn(path) : [path]))
  return ['assets', ...built.filter((path) => !path.endsWith('.js') && !UNUSED.includes(path))]
}

/** The dependencies that the source loads through `createRequire`. */
function requiredModules(): string[] {
  const calls = globSync('src/**/*.ts').flatMap((path) => [
    ...readFileSync(path, 'utf8').matchAll(/(?:require|\.url\))\('([^']+)'\)/g),
  ])
  return [...new Set(calls.map(([, id]) => id))].sort()
}

function appendUncalled(file: string, expression: string): void {
  appendFileSync(`${FOLDER}/${file}`, `function forFileTracers() {\n  return ${expression};\n}\n`)
}

/** Call it when all else is built. */
export function listRuntimeFiles(): void {
  const lines = [
    '// For file tracers to read. It is never run.',
    "const fs = require('fs')",
    "const path = require('path')",
    ...dataPaths().map((file) => `fs.readFileSync(path.join(__dirname, '${posix.relative(FOLDER, file)}'))`),
    ...requiredModules().map((id) => `require('${id}')`),
    "import('./child.js')",
  ]
  writeFileSync(`${FOLDER}/${LIST}`, `${lines.join('\n')}\n`)
  appendUncalled('index.js', `import("./${LIST}")`)
  // Nuxt traces from the bundlers' entry, and then has Node load the other. A bundler would follow an import here.
  appendUncalled('for-bundlers.js', '__dirname + "/index.js"')
}
