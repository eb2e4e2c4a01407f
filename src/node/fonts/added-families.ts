import { readFileSync } from 'node:fs'
import { join, posix, resolve } from 'node:path'
import * as v from 'valibot'
import { attempt } from '../../attempt.ts'
import type { Family } from '../../text/fonts/font.ts'
import { listFiles } from '../files/folder.ts'

/** Describes the font files beside it, so that they need not be opened to be known. */
export const FAMILY_FILE = 'family.json'

const Weight = v.pipe(v.number(), v.minValue(1), v.maxValue(1000))
const CodePoint = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(0x10ffff))

export const FamilySchema = v.object({
  name: v.pipe(v.string(), v.nonEmpty()),
  faces: v.pipe(
    v.array(
      v.object({
        file: v.string(),
        weights: v.pipe(
          v.strictTuple([Weight, Weight]),
          v.check(([min, max]) => min <= max),
        ),
        italic: v.boolean(),
        ranges: v.optional(
          v.pipe(
            v.array(CodePoint),
            v.check((ranges) => ranges.length % 2 === 0),
          ),
        ),
      }),
    ),
    v.nonEmpty(),
  ),
})

export function readFamilyFile(path: string): Family | undefined {
  return attempt(() => v.parse(FamilySchema, JSON.parse(readFileSync(path, 'utf8'))))
}

/**
 * The families that subfolders of the fonts folder describe. Each face's `file` is an absolute path, and `files` are
 * the same files' names in the folder. A faulty description is passed over, which leaves its files to be read as any
 * others are; so is a face whose file is gone, or is none that the folder would serve.
 */
export function readAddedFamilies(folder: string): (Family & { files: string[] })[] {
  const servable = new Set(listFiles(folder))
  const descriptions = [...servable].filter((name) => name.endsWith(`/${FAMILY_FILE}`))
  return descriptions.flatMap((description) => {
    const family = readFamilyFile(join(folder, description))
    const subfolder = posix.dirname(description)
    const faces = (family?.faces ?? [])
      .map((face) => ({ ...face, file: posix.join(subfolder, face.file) }))
      .filter(({ file }) => file.startsWith(`${subfolder}/`) && servable.has(file))
    if (!family || faces.length === 0) return []
    return {
      name: family.name,
      faces: faces.map((face) => ({ ...face, file: resolve(folder, face.file) })),
      files: [...new Set(faces.map(({ file }) => file))],
    }
  })
}
