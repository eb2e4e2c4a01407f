import type { RequestListener } from 'node:http'
import { resolve } from 'node:path'
import { type Config, resolveLimits } from '../../config/config.ts'
import { type DesignerData, designerData } from '../../http/designer.ts'
import type { Limits } from '../../limits.ts'
import { DEFAULT_ASSETS, DEFAULT_FONTS } from '../../node/paths.ts'
import { DEFAULT_CARDS, type Project, watchProject } from '../../node/project/project.ts'
import { createNodeService } from '../../node/runtime.ts'
import { nodeHost } from '../../node/server/host.ts'
import { createListener } from '../../node/server/server.ts'

/** Requests with the token have a service of their own, so no cache can pass their results to the others. */
type Audience = 'trusted' | 'untrusted'

interface Running {
  service: ReturnType<typeof createNodeService>['service']
  listener: Promise<RequestListener>
}

/** Unlike `serve`, the designer starts beside a faulty card, so that it can be mended there. */
function watchDespiteFaults(config: Config): () => Project {
  try {
    const project = watchProject(config)
    project()
    return project
  } catch (fault) {
    try {
      return watchProject(config, new Map())
    } catch {
      throw fault
    }
  }
}

/** The project's folders, and the services that draw from them as they now are. */
export class Workspace {
  /** Where files are written. They need not exist yet, and `assets` may be a URL. */
  readonly folders: { assets: string; fonts: string; cards: string }
  readonly limits: Limits
  readonly config: Config
  readonly #configs: Record<Audience, Config>
  readonly #projects: Record<Audience, () => Project>
  readonly #running = new Map<Audience, Running>()

  constructor(config: Config) {
    const { assets = DEFAULT_ASSETS, fonts = DEFAULT_FONTS, cards = DEFAULT_CARDS } = config
    this.config = config
    this.folders = { assets, fonts, cards: resolve(cards) }
    this.limits = resolveLimits(config, 'node')
    // With no render processes, each preview finds the caches of the one before.
    const untrusted = { ...config, assets, fonts, cards, workers: 0, playground: true, rateLimit: undefined, maxAge: 0 }
    this.#configs = { untrusted, trusted: { ...untrusted, strict: false, signed: false } }
    this.#projects = { untrusted: watchDespiteFaults(untrusted), trusted: watchDespiteFaults(this.#configs.trusted) }
  }

  /** The last good version of each card. */
  goodCards(): Project['entries'] {
    return this.#projects.untrusted().entries
  }

  listener(audience: Audience): Promise<RequestListener> {
    return this.#runningFor(audience).listener
  }

  /** What the page would be told if it were loaded now. */
  async pageData(): Promise<DesignerData> {
    return designerData(await this.#runningFor('trusted').service)
  }

  #runningFor(audience: Audience): Running {
    const known = this.#running.get(audience)
    if (known) return known
    const { service } = createNodeService(this.#configs[audience], { project: () => this.#projects[audience]() })
    const listener = createListener(service, { ...nodeHost, isTrusted: audience === 'trusted' })
    const running = { service, listener }
    this.#running.set(audience, running)
    return running
  }

  /** A large folder is not looked at for every request, but a save must show at once. */
  rereadCards(): void {
    for (const audience of ['trusted', 'untrusted'] as const)
      this.#projects[audience] = watchProject(this.#configs[audience], this.#projects[audience]().entries)
  }

  /** As `rereadCards`. The fonts' watcher is part of a service, so the services are made anew. */
  rereadFonts(): void {
    this.#running.clear()
  }
}
