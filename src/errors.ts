/** Every error code and its HTTP status. Codes are stable: programs may switch on them. */
export const STATUS_BY_CODE = {
  invalid_request: 400,
  invalid_url: 400,
  unknown_parameter: 400,
  invalid_value: 400,
  invalid_variable: 400,
  invalid_body: 400,
  invalid_id: 400,
  unknown_transformation: 400,
  unsupported: 400,
  text_overflow: 400,
  limit_exceeded: 400,
  bad_source: 400,
  bad_font: 400,
  fetch_failed: 400,
  invalid_card: 400,
  signature_required: 401,
  bad_signature: 401,
  bad_token: 401,
  host_not_allowed: 403,
  forbidden: 403,
  not_found: 404,
  method_not_allowed: 405,
  request_timeout: 408,
  conflict: 409,
  body_too_large: 413,
  url_too_long: 414,
  rate_limited: 429,
  headers_too_large: 431,
  invalid_config: 500,
  internal: 500,
  origin_failed: 502,
  busy: 503,
  deadline: 503,
  render_crashed: 503,
} as const

export type ErrorCode = keyof typeof STATUS_BY_CODE

export interface ErrorDetails {
  /** The parameter, variable or config key at fault, as it was written. */
  parameter?: string
  /** What would have been valid. */
  expected?: string
  /** The nearest valid spelling. */
  suggestion?: string
  /** The part of a card that is at fault. */
  origin?: { card: string; path: (string | number)[]; file?: string; line?: number }
  /** With an `origin`: the message without it. */
  problem?: string
  /** The text at fault as it was typed, which `suggestion` would replace. */
  typed?: string
  /** Seconds after which the same request may succeed. */
  retryAfter?: number
  /** For a 405: the methods that the path takes. */
  allow?: string
  /** The id or URL of a file that was not found. */
  missing?: string
  /** What an origin answered in place of a file. */
  originStatus?: number
  /** The id that was refused as invalid. */
  invalidId?: string
  /** How many frames or pages a file has, when a later one was asked for. */
  pages?: number
  /** The fingerprint of the source file that a render failed on. It is never sent to a client. */
  source?: string
  /** That file's name, as several may have the same fingerprint. */
  sourceName?: string
}

/** A fault whose message is safe to show to whoever made the request. */
export class OverprintError extends Error {
  override readonly name = 'OverprintError'
  /** Stable, so programs may switch on it. */
  readonly code: ErrorCode
  /** The HTTP status that goes with the code. */
  readonly status: number
  /** Where the fault is, and how to mend it. */
  readonly details: ErrorDetails

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message)
    this.code = code
    this.status = STATUS_BY_CODE[code]
    this.details = details
  }

  /** The message with what was expected and the nearest spelling, on one line. */
  get summary(): string {
    const { expected, suggestion } = this.details
    return [this.message, expected && `Expected ${expected}`, suggestion && `Did you mean ${suggestion}?`]
      .filter(Boolean)
      .join('. ')
  }
}

/** What a program may need to know of a warning without reading it. */
export type WarningCause = 'no_face' | 'overridden' | 'idle' | 'clamped'
/** By message, for the warnings that give one. */
export type WarningCauses = Record<string, WarningCause | undefined>

export type Warn = (message: string, cause?: WarningCause) => void

/** Shortens a user's text for a message, so that the explanation after it is not cut off. */
export function excerpt(text: string, length = 80): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}...` : text
}

export function unsupported(what: string, parameter?: string): OverprintError {
  return new OverprintError('unsupported', `${what} is not supported`, { parameter })
}

export function busy(reason: string): OverprintError {
  return new OverprintError('busy', `The service is busy: ${reason}`, { retryAfter: 1 })
}

export function missedDeadline(requestMs: number): OverprintError {
  return new OverprintError('deadline', `The request took longer than the limit requestMs (${requestMs})`, {
    parameter: 'limits.requestMs',
    retryAfter: 5,
  })
}
