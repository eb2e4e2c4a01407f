import { buildUrl, type CardOptions, cardUrl, signUrl } from '../../client/index.ts'
import { readProject } from '../../node/project/project.ts'
import { findPreset } from '../../ops/build/compilation.ts'
import { parseRequest } from '../../service/parse-request.ts'
import { lookup } from '../../spelling.ts'
import { splitUrl } from '../../url/syntax/address.ts'
import { VERSION_KEY } from '../../url/syntax/card-address.ts'
import { checkVariables, defineCommand, printWarnings, readPairs, UsageError } from '../command.ts'
import { CARDS_FLAG, CONFIG_FLAG, loadConfig } from '../settings.ts'

export const command = defineCommand({
  usage: 'url (<url or path> | --preset NAME | --image ID) [options]',
  example: "url --preset basic --var 'title=Hello, world' --base https://og.example.com --secret s3cret",
  arguments: [0, 1],
  flags: {
    preset: { value: 'NAME', meaning: 'Build the URL of a card' },
    image: { value: 'ID|URL', meaning: 'Build the URL of a stored or remote picture' },
    transform: {
      short: 't',
      value: 'CHAIN',
      meaning: 'The transformation for --image, such as w_600/l_text:Inter_40:$(title)',
    },
    var: { value: 'NAME=VALUE', repeats: true, meaning: 'A variable, with no escaping needed' },
    size: { value: 'NAME', meaning: "One of a card's sizes, such as og, square or story" },
    version: { value: 'V', meaning: "Of a card's design; a new one makes the networks fetch it anew" },
    format: { value: 'EXT', meaning: 'jpg, png, webp, avif or gif' },
    base: { value: 'URL', meaning: "The service's address; it replaces the host of a given URL" },
    secret: { value: 'S', meaning: 'Sign with this secret; also OVERPRINT_SECRET or the config' },
    long: { meaning: 'Use a 32-character SHA-256 signature' },
    ...CARDS_FLAG,
    ...CONFIG_FLAG,
  },
  async run(flags, [given]) {
    const { preset, image, transform } = flags
    if ([given, preset, image].filter(Boolean).length !== 1)
      throw new UsageError('Give one of: a URL or path, --preset NAME, --image ID')
    if (given && (flags.var || flags.format)) throw new UsageError('--var and --format go with --preset or --image')
    if (transform && !image) throw new UsageError('--transform goes with --image')
    const { options } = readProject({ ...loadConfig(flags), strict: false })
    if ((flags.size || flags.version) && !preset) throw new UsageError('--size and --version go with --preset')
    const variables = { ...readPairs(flags.var), ...(flags.size && { size: flags.size }) }
    const format = flags.format as CardOptions['format']

    // A picture has no fragment, and a transformation no query, so these characters are text.
    const raw = transform?.replace(/[?#\s]/g, encodeURIComponent)
    let url = given?.trim().replace(/[#\s]/g, encodeURIComponent)
    if (preset) {
      const card = findPreset(options.presets, preset, '/card/')
      checkVariables(Object.keys(variables), [card], flags.size ? '--var or --size' : '--var')
      if (flags.version && lookup(card.variables, VERSION_KEY))
        throw new UsageError(`The preset ${preset} has a variable ${VERSION_KEY}, which --version would set`)
      url = cardUrl({ preset, variables, format, version: flags.version })
    } else if (image) url = buildUrl({ image, format, steps: [{ variables }, ...(raw ? [{ raw }] : [])] })

    const { origin, path: written, query } = splitUrl(url)
    const path = written.startsWith('/') ? written : `/${written}`
    // A URL under a mount prefix is checked from where the service's own part begins.
    const own = path.slice(Math.max(0, path.search(/\/image\/(upload|fetch|private|authenticated)\/|\/card\/[^/]+$/)))
    const { recipe } = await parseRequest({ path: own, query, header: () => undefined, isTrusted: true }, options)
    printWarnings(recipe.warnings)

    const whole = `${(flags.base ?? origin).replace(/\/+$/, '')}${path}${query && `?${query}`}`
    return void console.log(options.secret ? await signUrl(whole, options.secret, { long: flags.long }) : whole)
  },
})
