import { attempt } from '../../attempt.ts'

const ESCAPE_RUN = /(?:%[0-9a-f]{2})+/gi
const ONE_CHARACTER = /%[0-7].|%[cd].%[89ab].|%e.(?:%[89ab].){2}|%f.(?:%[89ab].){3}/gi

const tryDecode = (text: string): string | undefined => attempt(() => decodeURIComponent(text))

/** Percent-decodes once. A `%` that starts no valid UTF-8 stays, as SDKs send "100%" that way. */
export function decode(text: string): string {
  if (!text.includes('%')) return text
  return text.replace(ESCAPE_RUN, (run) => tryDecode(run) ?? run.replace(ONE_CHARACTER, (one) => tryDecode(one) ?? one))
}

/** Percent-encodes once, including the characters that end a link in Markdown or CSS. */
export function encode(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  )
}

/** Escapes text for a layer or a `!string!`: separators, `%` and `$(` twice, the rest once. */
export function escapeText(text: string): string {
  return encode(text.replace(/[%,/?#\\]|\$(?=\()/g, encodeURIComponent))
}

/** Escapes a public id or a remote URL, keeping its slashes and colons readable. */
export function escapeId(id: string): string {
  return encode(id).replaceAll('%2F', '/').replaceAll('%3A', ':')
}

export function toBase64Url(bytes: Uint8Array): string {
  const base64 = btoa(String.fromCharCode(...bytes))
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
}

/** Reads either base64 alphabet, padded or not, as UTF-8; or else as Latin-1, which is what `btoa` makes of a URL. */
export function fromBase64(text: string): string | undefined {
  // `atob` would skip the space that something on the way has made of a plus.
  const binary = attempt(() => atob(text.replace(/[- ]/g, '+').replaceAll('_', '/').replace(/=+$/, '')))
  if (binary === undefined) return undefined
  const utf8 = new TextDecoder().decode(Uint8Array.from(binary, (byte) => byte.charCodeAt(0)))
  return utf8.includes('\uFFFD') ? binary : utf8
}
