/** What `work` gives, or undefined if it throws. For work that fails only on faulty input, whose fault is no matter. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}
