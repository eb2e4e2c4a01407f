import type { CardSource } from '../card/definition.ts'
import type { Config } from '../config/config.ts'

export const STAGED_INDEX = 'overprint.json'

export interface StagedFile {
  name: string
  /** Its path among the static assets, made from its content. */
  file: string
  size: number
  /** Other names that the same file had where it was staged, by links. */
  aliases: string[]
}

/** Icons are staged in bundles, as a Worker may have only so many files. Each bundle is JSON: SVGs by name. */
export interface StagedIcons {
  bundles: string[]
  icons: Record<string, [bundle: number, size: number]>
}

/** What `overprint stage` writes and the Worker reads. It is written anew for each deploy. */
export interface StagedIndex {
  config: Config
  /** The content of each card file, by its name. */
  cards: Record<string, CardSource>
  /** The path of the designer's page. In the script it would take 2 MB of each isolate. */
  designer: string
  assets: StagedFile[]
  fontFiles: StagedFile[]
  /** The path of each icon set's `StagedIcons`, by its prefix. */
  icons: Record<string, string>
  /** The path of each family's JSON, by family key. */
  families: Record<string, string>
  /** The keys of the user's families, in the order in which they are tried as fallbacks. */
  fallbacks: string[]
  /** The names among `fontFiles` that make up each of the user's families, by family key. */
  familyFiles: Record<string, string[]>
}
