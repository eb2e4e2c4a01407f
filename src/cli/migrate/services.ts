// The service as a migration needs it. It never falls back to the sample pictures, which would hide a missing `logo`.
import { readFileSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { Readable } from 'node:stream'
import type { Config } from '../../config/config.ts'
import { fileAsset } from '../../node/files/file-asset.ts'
import { Folder } from '../../node/files/folder.ts'
import { aliasesIn } from '../../node/files/links.ts'
import { statOf } from '../../node/files/stat.ts'
import { NodeFontStore, pathOfFace } from '../../node/fonts/font-store.ts'
import { SAMPLE_ASSETS } from '../../node/paths.ts'
import { createNodeService, type NodeService } from '../../node/runtime.ts'
import { isRemoteFolder } from '../../ops/refs.ts'
import type { Asset, Assets } from '../../pixels/platform.ts'
import type { Transport } from '../../remote/download.ts'
import { TRUSTING_ALL } from '../../remote/hosts.ts'
import type { Runtime } from '../../service/runtime.ts'
import { CATALOGUE } from '../../text/fonts/catalogue.ts'
import { type Family, familyKey } from '../../text/fonts/font.ts'
import { covers } from '../../text/fonts/matching.ts'

const NO_ASSETS: Assets = { find: () => undefined }
const STAND_IN_PICTURE = join(SAMPLE_ASSETS, 'photo.jpg')

export const hasRemoteAssets = ({ assets }: Config): boolean => assets !== undefined && isRemoteFolder(assets)

/** An assets folder that is yet to be made counts as empty. */
function open(config: Config, isOffline: boolean): NodeService {
  const { assets } = config
  const isThere = assets !== undefined && (isRemoteFolder(assets) || statOf(assets) !== undefined)
  const adapt = (runtime: Runtime): Runtime => ({
    ...runtime,
    assets: isThere ? new Folder(resolve(assets), aliasesIn([assets, config.fonts])) : NO_ASSETS,
    ...(isOffline && { transport: answerWithStandIn, render: (job) => runtime.render({ ...job, isDryRun: true }) }),
  })
  return createNodeService({ ...config, assets: isThere ? assets : undefined }, { adapt })
}

/** Draws what `overprint serve` would. */
export const openService = (config: Config): NodeService => open(config, false)

const answerWithStandIn: Transport = async () => ({
  status: 200,
  header: (name) => (name === 'cache-control' ? 'max-age=86400' : undefined),
  body: Readable.from([readFileSync(STAND_IN_PICTURE)]),
})

/** Plans pictures without painting them, and opens no connection: every remote file is the stand-in picture. */
export function openOfflineService(config: Config): NodeService {
  return open({ ...config, assets: hasRemoteAssets(config) ? undefined : config.assets }, true)
}

function standIn(path: string): Asset {
  return fileAsset({ name: 'The stand-in', fingerprint: `stand-in ${path}`, size: statSync(path).size, path })
}

/** An offline service that lacks no file and refuses no host, so that a URL's other faults come out. */
export async function openServiceWithStandIns(config: Config): Promise<NodeService> {
  const { faces } = (await new NodeFontStore(undefined, '').family(familyKey(CATALOGUE.default))) as Family
  const latin = faces.find((face) => !face.italic && covers(face, 'a'.charCodeAt(0))) ?? faces[0]
  const [font, picture] = [standIn(pathOfFace(latin)), standIn(STAND_IN_PICTURE)]
  const opened = openOfflineService(config)
  const { stores } = opened.service
  const { assets } = stores
  // Only a picture is looked for by its stem.
  const standInFor = (stem?: string): Asset | undefined =>
    stem === undefined ? font : stem === 'blank' ? undefined : picture
  stores.assets = { find: (names, context, stem) => assets.find(names, context, stem) ?? standInFor(stem) }
  stores.rules = TRUSTING_ALL
  return opened
}
