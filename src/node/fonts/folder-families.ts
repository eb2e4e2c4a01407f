import { readFile } from 'node:fs/promises'
import { join, parse } from 'node:path'
import { type FaceEntry, type Family, familyKey } from '../../text/fonts/font.ts'
import { readFontFile } from '../../text/fonts/font-file.ts'
import { ofNormalWidth } from '../../text/fonts/matching.ts'
import { hasOutlines, isCollection, readFaces } from '../../text/fonts/sfnt.ts'
import { readAddedFamilies } from './added-families.ts'
import { describeFace, type FaceDescription } from './describe-face.ts'
import { fontCandidates } from './font-files.ts'
import { unpack } from './unpack.ts'

export interface FolderFamily extends Family {
  /** The names of its files in the folder. */
  files: string[]
  /** It is a family by the fonts' own account, one of their narrower or translated ones, or the name of a file or face. */
  kind: 'family' | 'subfamily' | 'face'
}

interface FoundFace extends FaceDescription {
  fileName: string
  entry: FaceEntry
}

/** After the NUL comes what makes the id change with the file. */
const faceId = (path: string, version: string): string => `${path}\0${version}`

async function facesOfFile(folder: string, fileName: string, version: string): Promise<FoundFace[]> {
  const path = join(folder, fileName)
  return readFontFile(fileName, await readFile(path), unpack, (sfnt) =>
    readFaces(sfnt).flatMap((tables, index) => {
      if (!hasOutlines(tables)) return []
      const face = describeFace(tables)
      const { weights, italic, ranges } = face
      const entry = {
        file: faceId(path, version),
        index: isCollection(sfnt) ? index : undefined,
        weights,
        italic,
        ranges,
      }
      return { ...face, family: face.family || parse(fileName).name, fileName, entry }
    }),
  )
}

/** A face of another cut, such as "Display" or "Caption", has a longer name, and so gives way to the plain one. */
const byPlainness = (a: FoundFace, b: FoundFace): number => (a.ownNames[0]?.length ?? 0) - (b.ownNames[0]?.length ?? 0)

function familiesBy(
  faces: FoundFace[],
  kind: FolderFamily['kind'],
  namesOf: (face: FoundFace) => string[],
): [string, FolderFamily][] {
  const groups = new Map<string, { name: string; members: Set<FoundFace> }>()
  for (const face of faces)
    for (const name of namesOf(face)) {
      const group = groups.get(familyKey(name)) ?? { name, members: new Set() }
      groups.set(familyKey(name), group)
      group.members.add(face)
    }
  return [...groups].map(([key, { name, members }]) => {
    const chosen = ofNormalWidth([...members]).sort(byPlainness)
    const files = [...new Set(chosen.map(({ fileName }) => fileName))]
    const leaning = chosen.filter(({ canLean }) => canLean).map(({ entry }) => ({ ...entry, italic: true }))
    return [key, { name, kind, files, faces: [...chosen.map(({ entry }) => entry), ...leaning] }]
  })
}

/** The user's fonts by the key of every name that leads to one. Files that are no fonts are passed over. */
export async function scanFolder(folder: string, version: string): Promise<Map<string, FolderFamily>> {
  const faces: FoundFace[] = []
  const added = readAddedFamilies(folder)
  const described = new Set(added.flatMap(({ files }) => files))
  for (const name of fontCandidates(folder).filter((file) => !described.has(file)))
    faces.push(...(await facesOfFile(folder, name, version).catch(() => [])))
  // Of two with one key, the later wins.
  const families = new Map([
    ...familiesBy(faces, 'face', ({ ownNames }) => ownNames),
    ...familiesBy(faces, 'subfamily', ({ otherFamilies }) => otherFamilies),
    ...familiesBy(faces, 'face', ({ fileName }) => [parse(fileName).name]),
    ...familiesBy(faces, 'family', ({ family }) => [family]),
  ])
  for (const family of added) {
    const loose = families.get(familyKey(family.name))
    const faces = [
      ...(loose?.faces ?? []),
      ...family.faces.map((face) => ({ ...face, file: faceId(face.file, version) })),
    ]
    families.set(familyKey(family.name), {
      name: family.name,
      kind: 'family',
      faces,
      files: [...(loose?.files ?? []), ...family.files],
    })
  }
  return families
}
