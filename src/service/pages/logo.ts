import { OverprintError } from '../../errors.ts'
import type { Logo } from '../../page/brand.ts'
import type { PictureRequest } from '../request.ts'
import type { PictureResult } from '../result.ts'

/** With a default the picture is optional, so one that is missing, slow or damaged is no error. */
const THUMBNAIL = {
  variables: { logo: { type: 'image', default: '' } },
  image: '$logo',
  steps: [{ width: 64, height: 64, crop: 'fit' }],
}

/** Has the renderer look at a picture, so that a logo is read as a card will read it, in any format and runtime. */
export function logoRequest(id: string): PictureRequest {
  return {
    path: '/draft',
    query: '',
    draft: { card: THUMBNAIL, extension: 'png' },
    body: new Map([['logo', id]]),
    header: () => undefined,
    isTrusted: true,
    isFresh: true,
    findsColor: true,
  }
}

/** For `catch`: gives undefined for the fault of a file, and passes on that of the service. */
export function unlessUnusable(error: unknown): undefined {
  if (error instanceof OverprintError && error.status < 429) return undefined
  throw error
}

/** Or why the picture cannot be had or drawn. */
export async function logoOf(id: string, rendering: Promise<PictureResult>): Promise<Logo | string> {
  try {
    const { isDegraded, parsed, picture } = await rendering
    if (isDegraded) return parsed.recipe.warnings[0]
    return { id, size: Math.max(picture.input.width, picture.input.height), color: picture.color }
  } catch (error) {
    unlessUnusable(error)
    return `${(error as OverprintError).summary}; logo is left out`
  }
}
