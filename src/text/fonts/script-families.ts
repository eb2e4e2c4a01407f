import { attempt } from '../../attempt.ts'

type Property = 'Script' | 'Script_Extensions'

/** Undefined if the runtime's Unicode is older than the script. */
function patternFor(property: Property, script: string): RegExp | undefined {
  return attempt(() => new RegExp(`\\p{${property}=${script}}`, 'u'))
}

/** Turns a table of families by script into a function from a text to the families for the scripts in it. */
export function familiesByScript(table: Record<string, string>, property: Property): (text: string) => string[] {
  let patterns: { pattern?: RegExp; family: string }[] | undefined
  return (text) => {
    // Compiled on first use, which a Latin card never reaches.
    patterns ??= Object.entries(table).map(([script, family]) => ({ pattern: patternFor(property, script), family }))
    return patterns.filter(({ pattern }) => pattern?.test(text)).map(({ family }) => family)
  }
}
