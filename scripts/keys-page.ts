// docs/keys.md, from the table of keys.
import {
  BOX_SETTINGS,
  CONTROL,
  INHERITED,
  KINDS,
  LAYER,
  LAYER_SETTINGS,
  LOOK,
  PREPARATION,
  type Row,
  SETTINGS,
  SPACING,
  TEXT_STYLE,
} from '../src/card/keys.ts'

const escaped = (text: string): string => text.replace(/[<$*]/g, '\\$&')

/** Shorter names for values that many keys take, which the page explains once, or that another page lists. */
const VALUES: [RegExp, string][] = [
  [/^pixels, a share such as \d+%, or an expression$/, 'length'],
  [/^true, false or a test$/, 'switch'],
  [/^the name of a preset$/, "a card's name"],
  [/^the id of a stored picture$/, 'an id'],
  [/a CSS colour, contrast:[^;]*/, 'colour'],
  [/; a CSS gradient, or gradient:[^;]*/, ' or gradient'],
  [/^one of scale, fit, .*/, 'a [crop mode](reference.md#crop-modes)'],
  [/^one of north_west, .*south_east$/, 'a compass point'],
  [/^text, in which \\\$\(name\) stands for a variable/, 'text'],
  [/^text; or/, 'text, or'],
  [/^a number from 0 to 1000000000000000$/, 'a number'],
  [/^(one of|a number from) /, ''],
]

/** Defaults that only say that the key does nothing until it is set. */
const UNSET = ['none', 'auto', '0', 'always', 'once', 'never', 'any']

function entry([key, { type, meaning, fallback }]: [string, Row]): string {
  const takes =
    key === 'flags'
      ? 'one, or a list'
      : VALUES.reduce((text, [long, short]) => text.replace(long, short), escaped(type.expected))
  const said = takes.split(' ').length <= 4 ? ` (${takes}): ${meaning}.` : `: ${meaning}. Takes ${takes}.`
  return `- **\`${key}\`**${said}${fallback && !UNSET.includes(fallback) ? ` Default: ${fallback}.` : ''}`
}

function section(title: string, intro: string, ...tables: Record<string, Row>[]): string {
  const lines = tables.flatMap((rows) => Object.entries(rows).map(entry))
  return [`## ${title}`, intro, lines.join('\n')].filter(Boolean).join('\n\n')
}

export function keysPage(): string {
  const { stack, text, ...others } = KINDS
  const sections = [
    section('Any step', 'A `raw` step takes only `when` and `each`.', CONTROL, PREPARATION),
    section(
      'Size, place and look',
      "These apply to the step's layer or, if it has none, to the image so far.",
      SETTINGS,
    ),
    section('Any layer', 'A layer may also have `steps` of its own, which transform it before it is placed.', {
      ...LAYER,
      ...SPACING,
      ...LOOK,
      ...LAYER_SETTINGS,
    }),
    section('Text', '', { ...text, ...INHERITED, ...TEXT_STYLE, ...BOX_SETTINGS.text }),
    section('Stacks', '[Stacks](stacks.md) explains how `items` are laid out.', stack, BOX_SETTINGS.stack),
    section('Other layers', '', ...Object.values(others)),
  ]
  return `<!-- Written by \`npm run docs\`. Edit src/card/keys.ts instead. -->

# Keys of a step

Every key that a step of a [card](cards.md) may have, such as the four in this one:

\`\`\`yml
steps:
  - { text: Hello, size: 96, width: 50%, color: navy }
\`\`\`

Any value may be a variable or an [expression](cards.md#expressions). A *length* is pixels, or a share such as \`50%\`. A
*switch* is \`true\`, \`false\` or a test. A *colour* or *gradient* is any of CSS, or a [computed one](urls.md#colours).

${sections.join('\n\n')}
`
}
