/** Gives an error of this kind in place of the result, so that one bad item does not end a batch. */
export function catching<T, E extends Error>(kind: new (...args: never[]) => E, work: () => T): T | E {
  try {
    return work()
  } catch (error) {
    if (error instanceof kind) return error
    throw error
  }
}
