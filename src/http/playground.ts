import type { Options } from '../config.ts'
import type { PresetDefinition } from '../url/presets.ts'

/** What the playground page is told about this service. */
export interface PlaygroundData {
  strict: boolean
  presets: Record<string, PresetDefinition>
}

const PLACEHOLDER = '"__PLAYGROUND_DATA__"'

export function fillPlayground(page: string, { presets, strict = false }: Options): string {
  const open = [...presets.values()].filter(({ signed }) => !signed)
  const entries = open.map(({ name, transform, image, variables, description }) => [
    name,
    { transform, image, variables, description },
  ])
  const data: PlaygroundData = { strict, presets: Object.fromEntries(entries) }
  return page.replace(PLACEHOLDER, () => JSON.stringify(data).replaceAll('<', '\\u003c'))
}
