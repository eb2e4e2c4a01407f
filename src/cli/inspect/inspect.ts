// The rules here, in tags.ts and in robots.ts are from these pages. X's may be found only in web archives.
// Those on formats and on an image's headers are our own.
//   https://ogp.me/
//   https://developer.twitter.com/en/docs/twitter-for-websites/cards/guides/getting-started
//   https://developer.twitter.com/en/docs/twitter-for-websites/cards/overview/summary-card-with-large-image
//   https://developers.facebook.com/documentation/business-messaging/whatsapp/link-previews/
//   https://developers.facebook.com/docs/sharing/webmasters/web-crawlers/ (Facebook reads 1 MB of a page)
//   https://developers.facebook.com/docs/sharing/webmasters/images
import { crc32 } from 'node:zlib'
import sharp from 'sharp'
import { sniffFormat } from '../../codecs/sniff.ts'
import { isCutShort } from '../../codecs/truncation.ts'
import { mediaTypeOf } from '../../ops/formats.ts'
import type { SourceFormat } from '../../pixels/platform.ts'
import { crawl, readHtml } from './crawl.ts'
import type { Problem, Report } from './problem.ts'
import { robotsProblems } from './robots.ts'
import { ABSOLUTE, readTags } from './tags.ts'

export interface Inspection {
  tags: Record<string, string>
  image?: { url: string; status: number; bytes: number; format?: string; width?: number; height?: number }
  problems: Problem[]
}

async function measure(bytes: Uint8Array): Promise<{ format: SourceFormat; width: number; height: number }> {
  return { format: sniffFormat(bytes, ''), ...(await sharp(bytes).metadata()).autoOrient }
}

async function inspectImage(
  value: string | undefined,
  pageUrl: string | undefined,
  tags: Inspection['tags'],
): Promise<Omit<Inspection, 'tags'>> {
  const url = value && URL.canParse(value, pageUrl) ? new URL(value, pageUrl).href : value
  if (!url || !ABSOLUTE.test(url)) return { problems: [] }
  const crawled = await crawl(url).catch((error: Error) => error)
  if (crawled instanceof Error) return { problems: [{ code: 'unreachable', message: `The image ${crawled.message}` }] }
  const { response, bytes } = crawled
  const { status, headers } = response
  const picture = response.ok ? await measure(bytes).catch(() => undefined) : undefined
  const image = { url, status, bytes: bytes.length, ...picture }
  if (!picture) {
    const reason = headers.get('x-cld-error')
    const message = response.ok
      ? 'The image URL gives something that is not a picture'
      : `The image URL answers ${status}${reason ? `: ${reason}` : ''}`
    return { image, problems: [{ code: response.ok ? 'not_a_picture' : 'unreachable', message }] }
  }

  const { format, width, height } = picture
  const [statedWidth = `${width}`, statedHeight = `${height}`] = [tags['og:image:width'], tags['og:image:height']]
  const type = mediaTypeOf(format)
  const [stated = type, served] = [tags['og:image:type'], headers.get('content-type')?.split(';')[0].trim()]
  const problems: Problem[] = []
  const report: Report = (code, message) => problems.push({ code, message })
  const size = `The image is ${width}x${height}`
  if (isCutShort(bytes, format, crc32)) report('truncated', 'The image file is cut short')
  if (Number(statedWidth) !== width || Number(statedHeight) !== height)
    report('wrong_size', `${size}, but the tags state a size of ${statedWidth}x${statedHeight}`)
  if (!['jpeg', 'png', 'gif'].includes(format)) {
    const name = format === 'webp' ? 'WebP' : format.toUpperCase()
    report('format', `The image is ${name}, which some crawlers cannot show; use JPEG or PNG`)
  }
  if (stated.replace('jpg', 'jpeg') !== type)
    report('wrong_type', `og:image:type says ${stated}, but the image is ${type}`)
  if (served !== type) report('wrong_type', `The image is ${type}, but is served as ${served ?? 'no type'}`)
  if (bytes.length > 300_000)
    report(
      'too_large',
      `The image is ${Math.round(bytes.length / 1000)} KB; over 300 KB, WhatsApp may drop the preview`,
    )
  if (!headers.has('content-length'))
    report('no_content_length', 'The image has no Content-Length header, which some crawlers require')
  if (width < 300 || height < 200)
    report('too_small', `${size}; X's large card and WhatsApp need a width of 300, and Facebook a height of 200`)
  if (Math.max(width, height) > 4096) report('too_large', `${size}; X takes at most 4096x4096`)
  if (width > 4 * height) report('wrong_shape', `${size}; WhatsApp takes none wider than 4:1`)
  return { image, problems }
}

/** Reads a page's tags, fetches its picture, and lists what will go wrong when the page is shared. */
export async function inspectPage(page: string): Promise<Inspection> {
  const { html, url: pageUrl } = await readHtml(page)
  const ofTags: Problem[] = []
  const tags = readTags(html, (code, message) => ofTags.push({ code, message }))
  const [main, twitter] = [tags['og:image'] || tags['twitter:image'], tags['twitter:image']]
  const [{ image, problems }, second] = await Promise.all([
    inspectImage(main, pageUrl, tags),
    inspectImage(twitter === main ? undefined : twitter, pageUrl, {}),
  ])
  const ofTwitter = second.problems.map(({ code, message }) => ({ code, message: `twitter:image: ${message}` }))
  const barred = await robotsProblems(pageUrl, image?.url, second.image?.url)
  return { tags, image, problems: [...ofTags, ...problems, ...ofTwitter, ...barred] }
}
