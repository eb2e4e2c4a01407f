import type { Config, Options } from '../../config/config.ts'
import { findPreset } from '../../ops/build/compilation.ts'
import { checkVariables } from '../command.ts'
import type { BuiltFolder } from './built-folder.ts'

/** What one run of `overprint site` was asked to do. */
export interface SiteRun {
  folder: BuiltFolder
  /** By hash, the precache list that has it. */
  precached: Map<string, string>
  config: Config
  options: Options
  /** The cards' folder, by its name in the built one. */
  out: string
  extension: string
  cacheFolder: string
  isDryRun: boolean
  /** The one page that a dry run is to report on. */
  only?: string
  preset: string
  /** For pages that have no value of their own. */
  variables: Record<string, string>
  /** A theme's default images, which do not count as a page's own. */
  replace: string[]
}

/** Throws before any page is touched. A page may choose any preset, so a variable need only be one of theirs. */
export function checkDefaults(preset: string, variables: SiteRun['variables'], options: Options): void {
  const { presets, pages = [] } = options
  const all = [...presets.values()]
  findPreset(presets, preset, '/card/')
  checkVariables(Object.keys(variables), all, '--var')
  for (const [at, rule] of pages.entries()) {
    const candidates = rule.preset === undefined ? all : [findPreset(presets, rule.preset, '/card/')]
    checkVariables(Object.keys(rule.variables ?? {}), candidates, `Invalid config at "pages.${at}.variables"`)
  }
}
