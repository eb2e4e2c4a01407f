const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ')
const IN_FIGURES = /^(?<year>\d{4})[-/](?<month>\d\d?)[-/](?<day>\d\d?)(?!\d)/
const WEEKDAY = '(?:[a-z]+,? )??'
const MONTH = String.raw`(?<month>${MONTHS.join('|')})[a-z]*\.?`
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`
const IN_WORDS = [`${MONTH} ${DAY}`, `${DAY}[ -]${MONTH}`].map(
  (dayAndMonth) => new RegExp(String.raw`^${WEEKDAY}${dayAndMonth},?[ -](?<year>\d{4})\b`, 'i'),
)
export const TIME = /[T ](?<hour>\d\d?):(?<minute>\d\d)(?::[\d.]+)? ?(?<zone>Z|[+-]\d\d:?\d\d)?/i

/** The day as it was written, at midnight UTC. It never passes through a time zone. */
export function dayOf(text: string): Date | undefined {
  const parts = [IN_FIGURES, ...IN_WORDS].map((form) => form.exec(text)?.groups).find(Boolean)
  if (!parts) return undefined
  const month = /\d/.test(parts.month) ? Number(parts.month) - 1 : MONTHS.indexOf(parts.month.toLowerCase())
  const date = new Date(Date.UTC(Number(parts.year), month, Number(parts.day)))
  // Date.UTC takes the year 1, which Hugo gives to a page without a date, for 1901.
  if (date.getUTCFullYear() !== Number(parts.year)) return undefined
  return date.getUTCMonth() === month && date.getUTCDate() === Number(parts.day) ? date : undefined
}

/** The same, as in 2026-01-31. */
export const isoDayOf = (text: string): string | undefined => dayOf(text)?.toISOString().slice(0, 10)

/** Whether a date was written for machines, and not spelt out for readers. */
export const isTimestamp = (text: string): boolean => IN_FIGURES.test(text) || TIME.test(text)

/** Spells out what `dayOf` gives, in the first of these languages that is known. */
export function dayFormat(languages: string[]): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat(languages, { dateStyle: 'long', timeZone: 'UTC' })
}

const DAY_MS = 24 * 3600_000

/** Whether a text in any language has this day's number beside its year. */
function shows(text: string, day: Date): boolean {
  const [number, month, year] = [`0?${day.getUTCDate()}`, `0?${day.getUTCMonth() + 1}`, day.getUTCFullYear()]
  const dayFirst = String.raw`${number}(\D{1,20}|\D${month}\D)${year}`
  return new RegExp(String.raw`(?<![\d:])(${dayFirst}|${year}\D{1,2}${month}\D{1,2}${number})(?![\d:])`).test(text)
}

/**
 * The day that a page shows its readers, in ISO 8601, if that is not the stated one. Tags are often in UTC, where it may
 * be another day than the author's. `lead` is what stands by the title, and `times` are all of the page's own.
 */
export function dayAsShown(stated: string, lead: { text: string; date?: string }, times: string[]): string | undefined {
  const statedDay = dayOf(stated)
  if (!statedDay || shows(lead.text, statedDay)) return undefined
  const isStated = (day: Date | undefined): boolean => day?.getTime() === statedDay.getTime()
  const date = times.map(dayOf).some(isStated) ? stated : (lead.date ?? stated)
  const day = dayOf(date) ?? statedDay
  const nearby = TIME.test(date) ? [0, 1, -1].map((days) => new Date(day.getTime() + days * DAY_MS)) : []
  const shown = nearby.find((candidate) => shows(lead.text, candidate)) ?? day
  return isStated(shown) ? undefined : shown.toISOString().slice(0, 10)
}
