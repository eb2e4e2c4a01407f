/** Gives what `ask` gives, or what it gave for the same key while the files cannot have changed. */
export type Once = <T>(key: unknown, ask: () => T) => T

export const EACH_TIME: Once = (_, ask) => ask()

/**
 * For a server, which asks the file system once for each turn of the event loop. Every request handled in a turn had
 * arrived before the turn began, so none can miss an edit that was made before it was sent.
 */
export function oncePerTurn(): Once {
  const seen = new Map<unknown, unknown>()
  return <T>(key: unknown, ask: () => T): T => {
    if (seen.size === 0) setImmediate(() => seen.clear())
    if (!seen.has(key)) seen.set(key, ask())
    return seen.get(key) as T
  }
}
