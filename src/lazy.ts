/** Makes a value when it is first asked for, and keeps it. If that throws, the next call tries again. */
export function lazy<T extends object | string>(make: () => T): () => T {
  let value: T | undefined
  return () => {
    value ??= make()
    return value
  }
}
