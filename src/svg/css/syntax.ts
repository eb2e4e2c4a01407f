// CSS is split here because css-tree takes four times the memory.

export interface Declaration {
  name: string
  value: string
  isImportant: boolean
}

/** The index of the quote that ends the string at `start`. */
function endOfString(text: string, start: number): number {
  let at = start + 1
  while (at < text.length && text[at] !== text[start]) at += text[at] === '\\' ? 2 : 1
  return at
}

/** The index of the first of `stops` that is outside strings and brackets, or else the text's length. */
function find(text: string, stops: string, from: number): number {
  let depth = 0
  for (let at = from; at < text.length; at++) {
    const char = text[at]
    if (depth === 0 && stops.includes(char)) return at
    if (char === '\\') at++
    else if (char === '"' || char === "'") at = endOfString(text, at)
    else if (char === '(' || char === '[' || char === '{') depth++
    else if (depth > 0 && (char === ')' || char === ']' || char === '}')) depth--
  }
  return text.length
}

/** The trimmed parts between `separators`, without the empty ones. */
export function split(text: string, separators: string): string[] {
  const parts: string[] = []
  for (let at = 0; at < text.length; ) {
    const end = find(text, separators, at)
    const part = text.slice(at, end).trim()
    if (part) parts.push(part)
    at = end + 1
  }
  return parts
}

export const words = (text: string): string[] => split(text, ' \t\r\n')

export const unquoted = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/s, '$2')

export function withoutComments(css: string): string {
  if (!css.includes('/*')) return css
  return css.replace(/"[^"\n]*"|'[^'\n]*'|url\([^"'()]*\)|(\/\*.*?(?:\*\/|$))/gs, (all, comment) =>
    comment ? ' ' : all,
  )
}

/** Each is a rule, or without a `block` a declaration or an at-rule. */
export function* statements(css: string): Generator<{ head: string; block?: string }> {
  for (let at = 0; at < css.length; ) {
    const stop = find(css, ';{', at)
    const end = css[stop] === '{' ? find(css, '}', stop + 1) : stop
    const head = css.slice(at, stop).trim()
    if (head) yield { head, block: end > stop ? css.slice(stop + 1, end) : undefined }
    at = end + 1
  }
}

export function declarations(block: string): Declaration[] {
  const found: Declaration[] = []
  for (const { head, block: nested } of statements(block)) {
    const colon = head.indexOf(':')
    if (nested !== undefined || colon < 1) continue
    const name = head.slice(0, colon).trim()
    const stated = head.slice(colon + 1)
    const value = stated.replace(/!\s*important$/i, '')
    found.push({
      name: name.startsWith('--') ? name : name.toLowerCase(),
      value: value.trim(),
      isImportant: value.length < stated.length,
    })
  }
  return found
}

/** Replaces each outermost call of a function. `replace` is given what is between its brackets. */
export function replaceCalls(value: string, name: string, replace: (inside: string) => string): string {
  if (!value.includes('(')) return value
  const call = new RegExp(`(?<![\\w-])${name}\\(`, 'gi')
  let [result, from] = ['', 0]
  for (let match = call.exec(value); match; match = call.exec(value)) {
    const end = find(value, ')', call.lastIndex)
    result += value.slice(from, match.index) + replace(value.slice(call.lastIndex, end))
    from = end + 1
    call.lastIndex = from
  }
  return result + value.slice(from)
}

/** What a value's leading `url()` names, and what follows it. */
export function leadingUrl(value: string): { link: string; rest: string } | undefined {
  if (!/^url\(/i.test(value)) return undefined
  const end = find(value, ')', 4)
  return { link: unquoted(value.slice(4, end)), rest: value.slice(end + 1).trim() }
}
