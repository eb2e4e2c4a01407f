import type { IncomingMessage } from 'node:http'
import { signUrl } from '../../client/sign-url.ts'
import { excerpt, OverprintError } from '../../errors.ts'
import { json, type ResponseParts } from '../../http/respond.ts'
import { splitUrl } from '../../url/syntax/address.ts'
import { decode } from '../../url/syntax/escape.ts'
import { readBody, readDraft } from './body.ts'
import { Conflict, openCard, saveCard } from './card-files.ts'
import { listProject } from './listing.ts'
import { addFile } from './uploads.ts'
import type { Workspace } from './workspace.ts'

/** By method, what gives the JSON of the answer. */
type Handlers = Record<string, () => unknown>

async function signed({ config: { secret } }: Workspace, path: string): Promise<{ path: string }> {
  if (secret) return { path: await signUrl(path, secret) }
  throw new OverprintError('signature_required', 'Its URLs need a signature, and the designer has no secret', {
    expected: "the service's secret in OVERPRINT_SECRET when overprint design starts",
  })
}

function handlersFor(workspace: Workspace, request: IncomingMessage, path: string): Handlers {
  if (path === '/design/project') return { GET: () => listProject(workspace) }
  if (path === '/design/presets') return { GET: () => workspace.pageData() }
  if (/^\/design\/signed\/card\/[\w-]+\.\w+$/.test(path))
    return { GET: () => signed(workspace, (request.url ?? '').slice('/design/signed'.length)) }
  const [, kind, escaped = ''] = /^\/design\/(cards|files)\/(.*)$/.exec(path) ?? []
  const name = decode(escaped)
  if (kind === 'cards')
    return {
      GET: () => openCard(workspace, name),
      PUT: async () => saveCard(workspace, name, await readDraft(request)),
    }
  if (kind === 'files')
    return {
      PUT: async () => {
        const bytes = await readBody(request, workspace.limits.sourceBytes, 'the limit sourceBytes')
        const query = new URLSearchParams(splitUrl(request.url ?? '').query)
        return addFile(workspace, { name, bytes, id: query.get('id') ?? undefined, keep: query.getAll('keep') })
      },
    }
  throw new OverprintError('not_found', `The designer has no route ${excerpt(path)}`)
}

/** The routes under /design/, for a request that has passed the guards. */
export async function answerRoute(
  workspace: Workspace,
  request: IncomingMessage,
  path: string,
): Promise<ResponseParts> {
  const handlers = handlersFor(workspace, request, path)
  const handler = handlers[request.method ?? '']
  if (!handler) {
    const allow = Object.keys(handlers).join(', ')
    throw new OverprintError('method_not_allowed', 'This method is not allowed here', { expected: allow, allow })
  }
  try {
    return json(await handler())
  } catch (error) {
    if (!(error instanceof Conflict)) throw error
    return json({ code: error.code, message: error.message, ...error.onDisk }, error.status)
  }
}
