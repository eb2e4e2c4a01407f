/** What `work` gives, or undefined if it throws. For work that fails only on faulty input, whose fault is no matter. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}

/** Gives an error of this kind in place of the result. Any other is thrown. */
export function catching<T, E extends Error>(kind: new (...args: never[]) => E, work: () => T): T | E {
  try {
    return work()
  } catch (error) {
    if (error instanceof kind) return error
    throw error
  }
}
