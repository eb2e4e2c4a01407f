// `hugo list` does not say what is published: it has pages that a build leaves out, such as those of a draft section in
// 0.111, and lacks some that it writes. So Hugo builds the site, in an output format whose template names each source.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, parse } from 'node:path'
import { pathFrom } from '../../../../node/files/paths.ts'
import { UsageError } from '../../../command.ts'
import { outputOf, pagesIn, type Question } from './run.ts'

const FORMAT = {
  mediaTypes: { 'text/overprint': { suffixes: ['overprint'] } },
  outputFormats: { overprint: { mediaType: 'text/overprint', isPlainText: true, permalinkable: true } },
}
const KINDS = ['HOME', 'PAGE', 'SECTION', 'TAXONOMY', 'TERM']
const ANSWERED = 'overprint-answered'
const NAME_SOURCE = '{{ with .File }}{{ warnf "overprint-page:%s" (base64Encode .Filename) }}{{ end }}'
const PAGE_TEMPLATE = `${NAME_SOURCE}{{ partialCached "others.overprint" . site.LanguagePrefix }}`
/** A page that only gives links has a permalink too. Hugo reads `build` from 0.123 on. */
const NAME_IF_OTHER = `{{ $render := or (.Param "_build.render") (and (ge hugo.Version "0.123.0") (.Param "build.render")) }}
  {{ if and .Permalink (ne (lower (print $render)) "link") (not (.OutputFormats.Get "overprint")) }}${NAME_SOURCE}{{ end }}`
/** The flags of a build that `hugo config` takes too. */
const CONFIG_FLAG = /^(--config|--configDir|--environment|-e|--source|-s|--themesDir)=/

/** A list in what `hugo config` prints: `['a', 'b']`, or in old versions `[a b]` or `"a"`. */
function listIn(config: string, key: string): string[] {
  const [, value = ''] = new RegExp(`^${key} = (.*)`, 'im').exec(config) ?? []
  return [...value.matchAll(/"(.*?)"|'(.*?)'|([^\s,[\]]+)/g)].map(([, ...forms]) => forms.join(''))
}

/** Every path that Hugo may know a post by, wherever its content folder is and whatever its language. */
function pagePathsOf(post: string): string[] {
  const parts = pathFrom(parse(post).root, post).split('/')
  const paths = parts.map((_, from) => `/${parts.slice(from).join('/')}`)
  return [...paths, ...paths.map((path) => path.replace(/(\/_?index)?(\.[\w-]+)?\.\w+$/, ''))]
}

/** A page that chooses its own `outputs` never gets our template, so another names it. An unlisted one is in no list. */
function othersTemplate(posts: string[]): string {
  const paths = Buffer.from([...new Set(posts.flatMap(pagePathsOf))].filter(Boolean).join('\n')).toString('base64')
  return `{{ warnf "${ANSWERED}" }}{{ range site.AllPages }}${NAME_IF_OTHER}{{ end }}
    {{ range split (base64Decode "${paths}") "\\n" }}{{ with $.GetPage . }}${NAME_IF_OTHER}{{ end }}{{ end }}`
}

function writeTheme(theme: string, posts: string[]): void {
  for (const folder of ['_default', 'partials']) mkdirSync(join(theme, 'layouts', folder), { recursive: true })
  for (const kind of ['single', 'list']) writeFileSync(join(theme, `layouts/_default/${kind}.overprint`), PAGE_TEMPLATE)
  writeFileSync(join(theme, 'layouts/partials/others.overprint'), othersTemplate(posts))
  writeFileSync(join(theme, 'config.json'), JSON.stringify(FORMAT))
}

/** Each of these would otherwise write into the project, even in `hugo config`. */
const writingInto = (scratch: string): Record<string, string> => ({
  HUGO_PUBLISHDIR: join(scratch, 'public'),
  HUGO_RESOURCEDIR: join(scratch, 'resources'),
  HUGO_BUILD_WRITESTATS: 'false',
  HUGO_BUILD_BUILDSTATS_ENABLE: 'false',
  HUGO_BUILD_NOJSCONFIGINASSETS: 'true',
})

function buildInto(scratch: string, { root, posts, flags, drafts }: Question): string[] | undefined {
  const env = writingInto(scratch)
  const config = outputOf('hugo', ['config', ...flags.filter((flag) => CONFIG_FLAG.test(flag))], root, env)
  if (config === undefined) return undefined
  const theme = join(scratch, 'theme')
  writeTheme(theme, posts)
  const args = [
    ...flags,
    ...(drafts ? ['--buildDrafts', '--buildFuture', '--buildExpired'] : []),
    `--theme=${[...listIn(config, 'theme'), theme].join(',')}`,
    `--disableKinds=${[...listIn(config, 'disableKinds'), '404', 'sitemap', 'robotsTXT'].join(',')}`,
    `--destination=${env.HUGO_PUBLISHDIR}`,
    '--noBuildLock',
    // The answer comes as warnings.
    '--quiet=false',
    '--panicOnWarning=false',
  ]
  const outputs = Object.fromEntries(KINDS.map((kind) => [`HUGO_OUTPUTS_${kind}`, 'overprint']))
  const output = outputOf('hugo', args, root, { ...env, ...outputs })
  // Silence must not pass for a site that publishes nothing.
  if (!output?.includes(ANSWERED))
    throw new UsageError(
      'Hugo did not say what it publishes, as its warnings are hidden or every page sets outputs; give --no-ask',
    )
  return pagesIn(output)
}

export function askHugo(question: Question): string[] | undefined {
  const scratch = mkdtempSync(join(tmpdir(), 'overprint-'))
  try {
    return buildInto(scratch, question)
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}
