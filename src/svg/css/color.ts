import { LRUCache } from 'lru-cache'
import { srgbLight } from '../../ops/color.ts'
import { cssChannels } from '../../ops/css-color.ts'
import { replaceCalls, split } from './syntax.ts'

const MAX_LENGTH = 1000
const SYSTEM = new Map(
  Object.entries({
    canvas: 'white',
    canvastext: 'black',
    window: 'white',
    windowtext: 'black',
    field: 'white',
    fieldtext: 'black',
    buttontext: 'black',
    buttonface: '#efefef',
    graytext: 'gray',
    linktext: '#0000ee',
  }),
)

const converted = new LRUCache<string, string>({ max: 500 })

function convert(css: string): string | undefined {
  const [red, green, blue, alpha = 1] = cssChannels(css) ?? []
  if (red === undefined) return undefined
  return alpha < 1 ? `rgba(${red},${green},${blue},${alpha.toFixed(4)})` : `rgb(${red},${green},${blue})`
}

function inScheme(value: string, isDark: boolean): string {
  return replaceCalls(value, 'light-dark', (pair) => inScheme(split(pair, ',')[Number(isDark)] ?? '', isDark))
}

/** A colour's channels as linear light. */
export function linearColor(value: string): string {
  const channels = cssChannels(value)?.slice(0, 3) ?? []
  return `rgb(${channels.map((channel) => Math.round(255 * srgbLight(channel / 255)))})`
}

/** Any CSS colour in a form that every SVG renderer reads. Undefined if it is none. */
export function plainColor(value: string, current = 'black', isDark = false): string | undefined {
  if (/^#([\da-f]{3}){1,2}$/i.test(value)) return value
  if (value.length > MAX_LENGTH) return undefined
  const stated = inScheme(value.toLowerCase(), isDark).replaceAll('currentcolor', current)
  const plain = converted.get(stated) ?? convert(SYSTEM.get(stated) ?? stated)
  if (plain) converted.set(stated, plain)
  return plain
}
