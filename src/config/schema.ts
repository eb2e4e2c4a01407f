import * as v from 'valibot'
import { closedObject } from '../card/fault.ts'
import { DefaultsSchema, PresetSchema } from '../card/preset-schema.ts'
import { described } from '../card/step-schema.ts'
import { LIMIT_TABLE } from '../limits.ts'
import { PagesSchema } from './pages.ts'
import { SitesSchema } from './sites.ts'

const HOST_PATTERN = /^(\*|(\*\.)?[^\s/:*@?#[\]]+|\[[\da-fA-F:.]+\])(:\d{1,5})?$/
/** Refuses what would quietly protect nothing. */
const PRIVATE_PATTERN = /^(?!!|https?:|(.*\/)?\.\.(\/|$))(?=.*[^./\s])[^\\]+$/
const count = (least: number) => v.pipe(v.number(), v.integer(), v.minValue(least))

/** The message quotes no value. */
const Secret = v.pipe(v.string('Invalid type: Expected string'), v.minLength(1))
const Port = v.pipe(count(0), v.maxValue(65535))

/** Timers overflow past 24 days. */
const duration = v.pipe(count(0), v.maxValue(2 ** 31 - 1))

const LimitsSchema = closedObject(
  Object.fromEntries(
    Object.entries(LIMIT_TABLE).map(([name, { meaning }]) => [
      name,
      described(name.endsWith('Ms') ? duration : count(0), meaning),
    ]),
  ),
)

/** Leaves out what would end or split a layer's parameter, or make it a variable. */
const STYLE_ID = /^[^$,:/%][^,:/%]*(\/[^,:/%]+)*$/

const TextStyleSchema = closedObject({
  style: v.pipe(v.string(), v.description('A font, a size and options, as in a URL: Roboto_82_bold')),
  color: described(v.string(), "The text's colour, unless the layer has a co_"),
  background: described(v.string(), 'A box behind the text, unless the layer has a b_'),
  text: described(v.string(), 'Drawn if the URL gives no text'),
})

/** Wider than the name of a card's file, as Cloudinary's console makes names such as "Banner 16:9". */
const TRANSFORMATION_NAME = /^[^\\/?&#%.,<>"\r\n]+$/

export const ConfigSchema = closedObject({
  $schema: v.optional(v.string()),
  assets: described(v.string(), 'Folder, URL or s3://bucket/prefix of the stored pictures'),
  store: described(
    v.pipe(
      v.string(),
      v.regex(/^(s3:\/\/|(?![a-zA-Z]\w+:\/))./, 'Invalid store: Expected a folder or s3://bucket/prefix'),
    ),
    'Folder or s3://bucket/prefix in which finished pictures are kept',
  ),
  fonts: described(v.string(), 'Folder of font files'),
  cards: described(v.string(), 'Folder of card files'),
  defaults: described(DefaultsSchema, 'Replace the default of each variable of that name, in every preset'),
  presets: described(
    v.record(
      v.pipe(v.string(), v.regex(TRANSFORMATION_NAME, 'Invalid name: Expected one without \\ / ? & # % . , < > or "')),
      v.union([v.string(), v.boolean(), PresetSchema]),
    ),
    'Named transformations and cards',
  ),
  textStyles: described(
    v.record(
      v.pipe(v.string(), v.regex(STYLE_ID, 'Invalid id: Expected names joined by slashes, without , : % or a first $')),
      v.union([v.string(), TextStyleSchema]),
    ),
    'Stored text styles, for l_text:<id>:<text>',
  ),
  sites: SitesSchema,
  pages: PagesSchema,
  secret: described(Secret, 'Secret for signed URLs'),
  previousSecrets: described(
    v.array(Secret, 'Invalid type: Expected Array'),
    'Earlier secrets, whose URLs are still served',
  ),
  signed: described(v.boolean(), 'URLs need a signature; on by default with a secret, a site or a bucket'),
  strict: described(v.boolean(), "Serve only signed URLs and the config's own presets"),
  private: described(
    v.array(
      v.pipe(
        v.string(),
        v.regex(PRIVATE_PATTERN, 'Invalid glob: Expected an id or a glob such as invoices/**; not a URL, a ! or a ..'),
      ),
    ),
    'Globs of the ids that need a signed URL',
  ),
  allowHosts: described(
    v.array(
      v.pipe(
        v.string(),
        v.regex(HOST_PATTERN, 'Invalid host: Expected HOST[:PORT], *.HOST or *, without a scheme or path'),
      ),
    ),
    'Hosts that pictures may be fetched from',
  ),
  userAgent: described(
    v.pipe(v.string(), v.regex(/^[!-~][ -~]*$/, 'Invalid header: Expected printable ASCII, such as MySite/1.0')),
    'User-Agent of fetches',
  ),
  limits: described(LimitsSchema, 'Limits on requests and caches'),
  playground: described(v.boolean(), 'Serve the designer at / to all, or to none; by default to this machine alone'),
  metrics: described(v.boolean(), 'Serve /metrics to all, or to none; by default to this machine alone'),
  rateLimit: described(
    closedObject({ perMinute: count(1), burst: v.optional(count(1)) }),
    'Cache misses allowed to each client',
  ),
  trustProxy: described(v.union([count(0), v.boolean()]), 'How many proxies in front add to X-Forwarded-For'),
  maxAge: described(count(0), 'Seconds for which clients may keep a picture whose URL has no version'),
  autoAvif: described(v.boolean(), 'Let f_auto send AVIF to browsers; a Worker sends WebP all the same'),
  port: described(Port, 'Port of overprint serve'),
  metricsPort: described(Port, 'Port on which overprint serve answers /metrics, and on no other'),
  host: described(v.string(), 'Address that overprint serve listens on'),
  workers: described(v.pipe(count(0), v.maxValue(256)), 'Render processes; 0 renders in the calling process'),
  memory: described(count(256), "MB for all processes together; by default a container's limit"),
  log: described(v.boolean(), 'Write a JSON line for each request of overprint serve'),
})
