// Cloudflare serves a Worker's static assets to anyone, unless its config has the Worker run first.
import { readdirSync, readFileSync } from 'node:fs'
import { basename, dirname, join, relative, resolve } from 'node:path'
import { parse as parseJsonc } from 'jsonc-parser'
import { parse as parseToml } from 'smol-toml'
import * as v from 'valibot'
import { pathInside } from '../node/files/paths.ts'
import { decodeText } from '../node/files/text.ts'
import { UsageError } from './command.ts'

const AssetsSchema = v.object({
  assets: v.object({ directory: v.string(), run_worker_first: v.optional(v.unknown()) }),
})
const EnvironmentsSchema = v.object({ env: v.record(v.string(), v.unknown()) })

const ANY_CONFIG = /\.(toml|jsonc?)$/i
const USUAL_CONFIG = /wrangler.*\.(toml|jsonc?)$/i

/** Wrangler looks upwards for the usual names, and `wrangler -c` takes any. */
function possibleConfigs(folder: string, isStart = true): string[] {
  const here = readdirSync(folder).filter((name) => ANY_CONFIG.test(name))
  const hasUsual = here.some((name) => USUAL_CONFIG.test(name))
  const above = hasUsual || dirname(folder) === folder ? [] : possibleConfigs(dirname(folder), false)
  return [...(hasUsual || isStart ? here : []).map((name) => join(folder, name)), ...above]
}

/** A fault counts only in a file that is surely wrangler's. */
function readConfig(path: string, isSure: boolean): unknown {
  try {
    const { text } = decodeText(readFileSync(path))
    return /\.toml$/i.test(path) ? parseToml(text) : parseJsonc(text)
  } catch (error) {
    if (isSure) throw new UsageError(`${relative('.', path)}: ${(error as Error).message.split('\n')[0]}`)
    return undefined
  }
}

/** A list of routes leaves to the assets what it does not match, and what it excludes with `!`. */
function coversAllPaths(routes: unknown): boolean {
  if (!Array.isArray(routes)) return routes === true
  return routes.includes('/*') && !routes.some((route) => String(route).startsWith('!'))
}

/** Whether a config has `out` among its assets. Throws if it would publish them. */
function checkConfig(path: string, config: unknown, out: string): boolean {
  const named = v.is(EnvironmentsSchema, config) ? Object.entries(config.env) : []
  const sections = [['assets', config] as const, ...named.map(([name, each]) => [`env.${name}.assets`, each] as const)]
  let isUsed = false
  for (const [section, each] of sections) {
    if (!v.is(AssetsSchema, each) || pathInside(resolve(dirname(path), each.assets.directory), out) === undefined)
      continue
    isUsed = true
    if (!coversAllPaths(each.assets.run_worker_first))
      throw new UsageError(
        `${relative('.', path)}: set run_worker_first to true under ${section}. Without it, Cloudflare serves your config, cards and private files to anyone`,
      )
  }
  return isUsed
}

/** Throws if a deploy with `given`, or with any config that is at hand, would publish the files in `out`. */
export function checkNotPublished(out: string, given: string | undefined): void {
  const users = possibleConfigs(resolve('.')).filter((path) =>
    checkConfig(path, readConfig(path, !given && USUAL_CONFIG.test(basename(path))), out),
  )
  const isUsed = given ? checkConfig(given, readConfig(given, true), out) : users.length > 0
  // Wrangler sets this for its build command, and does not say which config it has read.
  if (!isUsed && (given || process.env.WRANGLER_COMMAND))
    throw new UsageError(
      `No wrangler config was found that has ${out} as its assets.directory, so run_worker_first cannot be checked. Name the config with --wrangler FILE`,
    )
}
