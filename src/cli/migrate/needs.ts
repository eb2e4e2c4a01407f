import type { Config, Options } from '../../config/config.ts'
import { type ErrorCode, OverprintError } from '../../errors.ts'
import { NodeFontStore } from '../../node/fonts/font-store.ts'
import { requestFor } from '../../node/renderer.ts'
import { foldersOf } from '../../node/runtime.ts'
import type { AssetRef, ProtectedType, SourceRef } from '../../ops/ops.ts'
import type { Asset } from '../../pixels/platform.ts'
import { allowsHost } from '../../remote/hosts.ts'
import { privateFilesOf } from '../../service/access/private-files.ts'
import { find, OFFLINE } from '../../service/load.ts'
import { type ParsedRequest, parseRequest } from '../../service/parse-request.ts'
import type { Service } from '../../service/service.ts'
import { resolveFamily } from '../../text/fonts/catalogue.ts'
import { familyKey } from '../../text/fonts/font.ts'
import { splitStyle } from '../../text/fonts/matching.ts'
import { HOLE } from './find-urls.ts'
import { type NamedFile, type Reading, readUrl } from './read-url.ts'
import type { SiteUrl } from './scan.ts'
import { hasRemoteAssets, openOfflineService } from './services.ts'

export const NEED_KINDS = [
  'files',
  'fontFiles',
  'fonts',
  'transformations',
  'textStyles',
  'hosts',
  'signatures',
] as const

/** Something that the user can supply. */
export interface Need {
  kind: (typeof NEED_KINDS)[number]
  name: string
  remedy: string
}

/** A file that is not private here, and may be a copy of one that the origin gives only to signed URLs. */
export interface Exposed {
  name: string
  /** Where the protected one belongs. */
  folder: ProtectedType
}

export interface SurveyedUrl extends SiteUrl {
  reading: Reading
  needs: Need[]
  missingFiles: NamedFile[]
  exposed: Exposed[]
}

const REMEDIES = {
  files: 'Copy each into the assets folder under its id, or let --download do it',
  fontFiles: 'Copy each into the fonts or assets folder under its id, or let --download do it',
  transformations:
    'Copy each definition from the Cloudinary console to "presets" in the config, as "name": "w_300,c_fill"',
  textStyles: 'Define each under "textStyles" in the config, as "name": "Arial_48_bold"',
  hosts: 'List each under "allowHosts" in the config, or with --allow-host',
}
const SET_SECRET = 'Set OVERPRINT_SECRET or --secret to the API secret that signed them'
const SIGN = 'Set a secret, and sign them with overprint url'
const OPEN_UP =
  'Set "signed": false in the config, which leaves private files to signed URLs; or sign them with overprint url'

const need = (kind: keyof typeof REMEDIES, name: string): Need => ({ kind, name, remedy: REMEDIES[kind] })

function codeOf(error: unknown): ErrorCode {
  if (error instanceof OverprintError) return error.code
  throw error
}

/** The file that a URL would get, or the code of the error that it would. */
function lookUp(ref: SourceRef, { stores }: Service, isSigned = true): Promise<Asset | undefined | ErrorCode> {
  return find(ref, stores, { context: OFFLINE, forbiddenFor: () => undefined, isSigned, checks: [] }).catch(codeOf)
}

/** The file that anyone would get by the id of a protected one. */
async function openNamesake(ref: AssetRef, service: Service): Promise<Asset | undefined> {
  const open = ref.protection && (await lookUp({ ...ref, protection: undefined }, service, false))
  return typeof open === 'object' && !privateFilesOf(service.options).assets.hasFile(open) ? open : undefined
}

/** Cloudinary may have a public file and a protected one of the same id. `publicIds` are those that the site uses. */
async function stateOf(
  ref: SourceRef & { id: string },
  isSigned: boolean,
  publicIds: Set<string>,
  service: Service,
): Promise<{ isMissing: boolean; exposed?: Exposed }> {
  const served = await lookUp(ref, service, isSigned)
  const open = ref.kind === 'asset' && (await openNamesake(ref, service))
  if (!open || !ref.protection) return { isMissing: served === 'not_found' }
  const exposed = { name: open.name, folder: ref.protection }
  // The service falls back to the open file, which may be another picture.
  if (typeof served !== 'object' || served.name === open.name) return { isMissing: true, exposed }
  const isOther = publicIds.has(ref.id) && Buffer.compare(await served.read(), await open.read()) !== 0
  return { isMissing: false, exposed: isOther ? undefined : exposed }
}

function hostNeeds({ ref }: NamedFile, { stores }: Service): Need[] {
  if (ref.kind !== 'remote') return []
  const url = new URL(ref.url)
  return allowsHost(stores.rules, url) ? [] : [need('hosts', url.host)]
}

async function signatureNeeds({ path }: SiteUrl, { files }: Reading, service: Service): Promise<Need[]> {
  const { options } = service
  const needs = (name: string, remedy: string): Need[] => [{ kind: 'signatures', name, remedy }]
  const parse = (rules: Options): Promise<ParsedRequest | ErrorCode> =>
    parseRequest({ ...requestFor(path), isTrusted: false }, rules).catch(codeOf)
  const parsed = await parse(options.signed ? { ...options, signed: false } : options)
  if (parsed === 'bad_signature')
    return needs(options.secret ? 'signed with another secret' : 'signed, but no secret is set', SET_SECRET)
  const forbidden = typeof parsed === 'string' ? undefined : parsed.forbidden?.assets
  let isProtected = parsed === 'signature_required'
  for (const { ref } of forbidden ? files : []) {
    if (ref.kind === 'remote') continue
    const file = await lookUp(ref, service, false)
    isProtected ||= Boolean(typeof file === 'object' ? forbidden?.hasFile(file) : forbidden?.hasName(ref.id))
  }
  if (isProtected) return needs('unsigned, but protected', SIGN)
  const isLockedOut = options.signed && (await parse(options)) === 'signature_required'
  return isLockedOut ? needs('unsigned, and with a secret every URL needs a signature', OPEN_UP) : []
}

async function familyNeeds(name: string, fonts: NodeFontStore): Promise<Need[]> {
  const needs: Need[] = []
  const styled = splitStyle(familyKey(name))
  if (!styled || !(await fonts.family(styled.key)))
    await resolveFamily(fonts, name, (remedy) => needs.push({ kind: 'fonts', name, remedy }))
  return needs
}

/** Finds what each URL lacks. It neither renders nor uses the network. */
export async function survey(urls: SiteUrl[], config: Config): Promise<SurveyedUrl[]> {
  const { service } = openOfflineService({ ...config, workers: 0 })
  const fonts = new NodeFontStore(foldersOf({ fonts: config.fonts }).fonts, 'survey')
  const surveys: SurveyedUrl[] = []
  const readings = urls.map(({ path }) => readUrl(path, service.options))
  const refs = readings.flatMap(({ files }) => files.map(({ ref }) => ref))
  const publicIds = new Set(refs.flatMap((ref) => (ref.kind === 'asset' && !ref.protection ? [ref.id] : [])))
  for (const [at, url] of urls.entries()) {
    const reading = readings[at]
    const needs = [
      ...reading.unknownTransformations.map((name) => need('transformations', name)),
      ...reading.unknownTextStyles.map((name) => need('textStyles', name)),
      ...reading.files.flatMap((file) => hostNeeds(file, service)),
      ...(url.isTemplate ? [] : await signatureNeeds(url, reading, service)),
    ]
    for (const family of reading.families) needs.push(...(await familyNeeds(family, fonts)))
    const isKnown = (name: string): boolean => !name.toLowerCase().includes(HOLE.toLowerCase())
    const isSigned = reading.address?.signature !== undefined
    const missingFiles: NamedFile[] = []
    const exposed: Exposed[] = []
    for (const file of hasRemoteAssets(config) ? [] : reading.files) {
      const { ref } = file
      if (ref.kind === 'remote' || !isKnown(ref.id)) continue
      const state = await stateOf(ref, isSigned, publicIds, service)
      if (state.exposed) exposed.push(state.exposed)
      if (!state.isMissing) continue
      missingFiles.push(file)
      const folder = ref.kind === 'asset' && ref.protection ? `${ref.protection}/` : ''
      needs.push(need(ref.kind === 'font' ? 'fontFiles' : 'files', folder + ref.id))
    }
    const distinct = new Map(needs.filter(({ name }) => isKnown(name)).map((one) => [`${one.kind} ${one.name}`, one]))
    surveys.push({ ...url, reading, needs: [...distinct.values()], missingFiles, exposed })
  }
  return surveys
}
