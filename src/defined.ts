/** `Object.assign`, but for values that are undefined. */
export function assignDefined<T extends object>(target: T, values: Partial<T>): T {
  for (const key in values) {
    const value = values[key]
    if (value !== undefined) target[key] = value as T[typeof key]
  }
  return target
}

/** A copy without the keys whose value is undefined. */
export const defined = <T extends object>(values: T): T => assignDefined({} as T, values)
