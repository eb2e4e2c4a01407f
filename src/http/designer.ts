import { BUILT_IN_PRESETS } from '../card/built-in.ts'
import type { MergedDefinition } from '../card/definition.ts'
import type { VariableDefinition } from '../card/variable-definition.ts'
import type { Defaults } from '../card/variables.ts'
import type { Limits } from '../limits.ts'
import type { TextStyles } from '../ops/build/compilation.ts'
import { isRemote } from '../ops/refs.ts'
import { isLocked, isOpen } from '../service/access/authorise.ts'
import { privateFilesOf } from '../service/access/private-files.ts'
import { hasLocalAsset } from '../service/load.ts'
import type { Service } from '../service/service.ts'

/** What the page is told about this service. It says nothing of signed presets, and lists no folder. */
export interface DesignerData {
  /** Unsigned URLs may use nothing but the open presets. */
  isLocked: boolean
  /** Live pages have cards. */
  hasSites: boolean
  limits: Limits
  presets: Record<string, MergedDefinition>
  defaults: Defaults
  textStyles: TextStyles
  /** The pictures that presets name and that are there. Examples name the samples, which a project need not have. */
  pictures: string[]
}

const PLACEHOLDER = '"__DESIGNER_DATA__"'

export function designerData(service: Service): DesignerData {
  const options = service.currentOptions()
  const { limits, textStyles } = options
  const open = [...options.presets.values()].filter((preset) => isOpen(preset, options) && !preset.fault)
  const variables = [...open, ...Object.values(BUILT_IN_PRESETS)].flatMap((preset) =>
    Object.entries<VariableDefinition>(preset.variables ?? {}),
  )
  const named = variables.flatMap(([, variable]) =>
    variable.type === 'image' ? [variable.default, variable.example] : [],
  )
  const ids = [...new Set(named.map((id) => String(id ?? '')))].filter(
    (id) => id && !isRemote(id) && !privateFilesOf(options).assets.hasName(id),
  )
  return {
    isLocked: isLocked(options),
    hasSites: options.listedSites.length > 0,
    limits,
    textStyles,
    presets: Object.fromEntries(open.map(({ name, definition }) => [name, definition])),
    defaults: Object.fromEntries(
      Object.entries(options.defaults ?? {}).filter(([name]) => variables.some(([declared]) => declared === name)),
    ),
    pictures: ids.filter((id) => hasLocalAsset(service.stores, id)),
  }
}

export function fillDesigner(page: string, service: Service): string {
  return page.replace(PLACEHOLDER, () => JSON.stringify(designerData(service)).replaceAll('<', '\\u003c'))
}
