import { createHash } from 'node:crypto'
import { readFileSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'

async function bundle(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
  })
  return outputFiles[0].text
}

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`

/** One file, with a policy that lets it load nothing from elsewhere and run no script but its own. */
export async function bundlePlayground(out: string): Promise<void> {
  const [script, style] = await Promise.all([bundle('src/playground/main.ts'), bundle('src/playground/style.css')])
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; img-src blob: data:; connect-src 'self'; base-uri 'none'`
  const page = readFileSync('src/playground/index.html', 'utf8')
    .replace(
      '<!-- head -->',
      () => `<meta http-equiv="Content-Security-Policy" content="${policy}"><style>${style}</style>`,
    )
    .replace('<!-- script -->', () => `<script type="module">${script}</script>`)
  writeFileSync(out, page)
}
