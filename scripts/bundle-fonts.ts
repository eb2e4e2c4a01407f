import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { readFontsource } from '../src/node/fonts/fontsource.ts'
import { unpack } from '../src/node/fonts/unpack.ts'
import { CATALOGUE } from '../src/text/fonts/catalogue.ts'
import { type FaceEntry, type Family, familyKey } from '../src/text/fonts/font.ts'

/** Files that are left out to keep the fonts under 45 MB. */
const OMITTED = [
  // Noto Sans Devanagari has the same letters.
  /^noto-sans-devanagari-wght-/,
  // Two weights of nine, at 50 and 180 kB each.
  /^noto-(sans-myanmar|serif-tibetan)-.*-[1235689]00-/,
  /^poppins-devanagari-([1239]00-|.*italic)/,
  // The fallbacks draw symbols and polytonic Greek.
  /^(lora|heebo)-(math|symbols)-/,
  /^(ubuntu|source-sans-pro|roboto-condensed|roboto-slab)-greek-ext-/,
  // Their slant is computed instead.
  /^(ubuntu|source-sans-pro|roboto-condensed|noto-sans)-greek-.*italic/,
]

/** Most cards are set in this file alone. Unpacking it takes a new process as long as three cards do. */
const UNPACKED = 'inter-latin-wght-normal.woff2'

const SPACE = 0x20
const YI_COPYRIGHT = 'Copyright 2022 The Noto Project Authors (https://github.com/notofonts/yi)'

const bundledName = (file: string): string => basename(file).replace(UNPACKED, UNPACKED.replace('woff2', 'ttf'))
const placed = (name: string, faces: FaceEntry[]): FaceEntry[] =>
  faces.map((face) => ({ ...face, file: `${familyKey(name)}/${bundledName(face.file)}` }))
const packageFolder = (name: string): string => join('node_modules', name)

function licenceOf(name: string): string {
  const path = join(packageFolder(name), 'LICENSE')
  if (existsSync(path) || name !== '@fontsource/noto-sans-yi') return readFileSync(path, 'utf8')
  // Version 4 of the package has no such file. The font states this notice, and names the licence that all Noto has.
  return licenceOf('@fontsource-variable/noto-sans').replace(/^.*/, YI_COPYRIGHT)
}

/** Each script's Noto repeats the Latin letters and symbols of Noto Sans, so only the script's own subset is kept. */
function ownSubset({ name, faces }: Family): FaceEntry[] {
  const slug = name.toLowerCase().replaceAll(' ', '-')
  const subset = slug.replace(/^noto-(sans|serif)-/, '')
  const own = faces.filter(({ file }) => basename(file).startsWith(`${slug}-${subset}-`))
  return own.map((face) => ({ ...face, ranges: face.ranges && [SPACE, SPACE, ...face.ranges] }))
}

/** The font that has the space gives a line its height, so that is left to the script's own file. */
function sharedLatin(): FaceEntry[] {
  const { name, faces } = readFontsource(packageFolder('@fontsource-variable/noto-sans'))
  const latin = faces.filter(({ file }) => /-latin-(ext-)?wght-normal/.test(file))
  return placed(name, latin).map((face) => ({ ...face, ranges: face.ranges?.map((point) => point || SPACE + 1) }))
}

/** Sawarabi Gothic's numbered subsets take twice the room of its one Japanese file, which has all but some symbols. */
function joined(faces: FaceEntry[]): FaceEntry[] {
  const isPart = ({ file }: FaceEntry): boolean => /sawarabi-gothic-\d+-400/.test(file)
  const part = faces.find(isPart)
  if (!part) return faces
  const whole = { ...part, file: part.file.replace(/\d+(?=-400-normal)/, 'japanese'), ranges: undefined }
  return [...faces.filter((face) => !isPart(face)), whole]
}

/**
 * Copies the WOFF2 files that are used out of the @fontsource packages. The packages also hold WOFF copies and
 * other axes, which would more than double an installation.
 */
export async function bundleFonts(out: string): Promise<void> {
  const latin = sharedLatin()
  // A general fallback stays whole, as it supplies symbols too.
  const scriptOnly = Object.values(CATALOGUE.scripts).filter((name) => !CATALOGUE.fallback.includes(name))

  rmSync(out, { recursive: true, force: true })
  for (const source of CATALOGUE.packages) {
    const family = readFontsource(packageFolder(source))
    const key = familyKey(family.name)
    const isScriptOnly = scriptOnly.includes(family.name)
    const kept = (isScriptOnly ? ownSubset(family) : joined(family.faces)).filter(
      ({ file }) => !OMITTED.some((pattern) => pattern.test(basename(file))),
    )
    mkdirSync(join(out, key), { recursive: true })
    writeFileSync(join(out, key, 'LICENSE'), licenceOf(source))
    for (const { file } of kept) {
      const bytes = readFileSync(file)
      writeFileSync(
        join(out, key, bundledName(file)),
        basename(file) === UNPACKED ? await unpack(bytes, 'woff2') : bytes,
      )
    }
    const faces = [...placed(family.name, kept), ...(isScriptOnly ? latin : [])]
    writeFileSync(join(out, key, 'family.json'), JSON.stringify({ name: family.name, faces }))
  }
  const versions = CATALOGUE.packages.map(
    (name) => `${name} ${JSON.parse(readFileSync(join(packageFolder(name), 'package.json'), 'utf8')).version}\n`,
  )
  writeFileSync(join(out, 'VERSIONS.txt'), versions.join(''))
}
