import { readProject } from '../../node/project/project.ts'
import { findPreset } from '../../ops/build/compilation.ts'
import { dayFormat } from '../../page/dates.ts'
import { lookup } from '../../spelling.ts'
import { batchConfig, FORMAT_FLAG, readFormat } from '../batch/options.ts'
import { buildCards } from '../build/batch.ts'
import { findPosts } from '../build/find-posts.ts'
import { asText } from '../build/front-matter/values.ts'
import { detectGenerator } from '../build/generators/detect.ts'
import { findPublication } from '../build/publication.ts'
import { nextSteps, summary } from '../build/report.ts'
import { checkVariables, defineCommand, readPairs, UsageError } from '../command.ts'
import { loadConfig, PROCESS_FLAGS, SOURCE_FLAGS } from '../settings.ts'

const KEY = /^[a-z_][\w-]*(\.[a-z_][\w-]*)*$/i

function dateFormat(locale: string | undefined): Intl.DateTimeFormat | undefined {
  try {
    return locale === undefined ? undefined : dayFormat([locale])
  } catch {
    throw new UsageError(`--locale takes a language tag such as en-GB, not "${locale}"`)
  }
}

export const command = defineCommand({
  usage: 'build <folder or glob>... --preset NAME --out DIR [options]',
  example: "build content/posts --preset article --out static/cards --var 'site=My blog' --write",
  arguments: [1, Infinity],
  flags: {
    preset: { value: 'NAME', meaning: 'The preset whose variables the front matter fills' },
    out: { short: 'o', value: 'DIR', meaning: "Where the cards go, in the posts' own folder structure" },
    ...FORMAT_FLAG,
    var: { value: 'NAME=VALUE', repeats: true, meaning: 'A value for posts that have none of their own' },
    locale: { value: 'TAG', meaning: 'Write dates out in this language instead of as 2026-01-31' },
    write: { meaning: "Name each card in its post's front matter" },
    key: { value: 'KEY', meaning: "The key that names it, such as extra.card; the site generator's by default" },
    drafts: { meaning: 'Make cards for drafts and scheduled posts too' },
    'generator-flag': {
      value: 'FLAG',
      repeats: true,
      meaning: 'A flag that you build the site with, as in --generator-flag=--buildFuture',
    },
    'no-ask': { meaning: "Do not run Hugo, Jekyll or Eleventy; go by each post's front matter and folder" },
    'url-prefix': { value: 'URL', meaning: 'What --write puts before the file name; from --out by default' },
    force: { meaning: 'Render unchanged cards too, and replace other files that have their names' },
    ...PROCESS_FLAGS,
    ...SOURCE_FLAGS,
  },
  async run(flags, patterns) {
    const { out } = flags
    if (!flags.preset || !out) throw new UsageError('Give --preset NAME and --out DIR')
    const format = readFormat(flags.format)
    if (flags.key !== undefined && !KEY.test(flags.key))
      throw new UsageError(`--key takes a name such as ogImage or extra.card, not "${flags.key}"`)
    const config = batchConfig(loadConfig(flags))
    const preset = findPreset(readProject(config).options.presets, flags.preset, '/card/')
    const defaults = readPairs(flags.var)
    checkVariables(Object.keys(defaults), [preset], '--var')

    const { folder, posts } = await findPosts(patterns)
    const generator = detectGenerator(folder, out)
    // A default in Overprint's own config goes before the generator's.
    const variable = lookup(preset.variables, 'author')
    const author = variable && !variable.default ? asText(generator.author) : undefined
    const paths = posts.map(({ path }) => path)
    const { 'generator-flag': generatorFlags = [], drafts = false } = flags
    const question = { root: generator.root, posts: paths, flags: generatorFlags, drafts }
    const options = {
      config,
      generator,
      preset,
      format,
      out,
      defaults: author ? { author, ...defaults } : defaults,
      dates: dateFormat(flags.locale),
      key: flags.key,
      urlPrefix: flags['url-prefix'],
      write: Boolean(flags.write),
      force: Boolean(flags.force),
      publication: findPublication(generator, question, !flags['no-ask']),
    }
    const outcomes = await buildCards(posts, options)
    console.error([summary(outcomes, options), nextSteps(outcomes, options)].filter(Boolean).join('\n\n'))
    return outcomes.some((outcome) => outcome instanceof Error) ? 1 : 0
  },
})
