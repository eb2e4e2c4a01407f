import manifest from '../../../package.json' with { type: 'json' }
import type { Config } from '../../config/config.ts'
import { OverprintError } from '../../errors.ts'
import { sharedPool } from '../../node/mount/shared-pool.ts'
import { fingerprintOf, requestFor } from '../../node/renderer.ts'
import { createNodeService, type NodeService } from '../../node/runtime.ts'
import type { Asset } from '../../pixels/platform.ts'
import type { PictureRequest } from '../../service/request.ts'
import type { PictureResult } from '../../service/result.ts'

/** Give the same one to `fingerprint` and `picture`, and the service parses it only once. */
export function cardRequest(preset: string, extension: string, variables: Record<string, string>): PictureRequest {
  return requestFor(`/card/${preset}.${extension}`, { variables })
}

/** Renders many cards. No process is started for a run in which all are as they were. */
export class BatchRenderer {
  readonly #node: NodeService

  /** `ownPicture` gives the project's file for an id, which then goes before the assets folder. */
  constructor(config: Config, cards: number, ownPicture: (id: string) => Asset | undefined) {
    const workers = Math.min(config.workers ?? 0, cards)
    const limits = { ...config.limits, responseCacheBytes: 0 }
    this.#node = createNodeService({ ...config, workers, limits }, { openPool: sharedPool('batch') })
    const { stores } = this.#node.service
    const { assets } = stores
    stores.assets = {
      isRemote: assets.isRemote,
      find: (names, context, stem) => ownPicture(names[0]) ?? assets.find(names, context, stem),
    }
  }

  /** Changes when the picture would, and with Overprint's version. Nothing is rendered for it. */
  async fingerprint(request: PictureRequest): Promise<string> {
    return `${manifest.version} ${await fingerprintOf(this.#node.service, request)}`
  }

  close(): Promise<void> {
    return this.#node.close()
  }

  picture(request: PictureRequest): Promise<PictureResult> {
    const { service } = this.#node
    return service.picture(request).catch((error: unknown) => {
      // A machine that is short of memory kills processes that have done nothing wrong.
      if (error instanceof OverprintError && error.code === 'render_crashed') return service.picture(request)
      throw error
    })
  }
}
