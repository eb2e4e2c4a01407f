/** As `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>()
  for (const item of items) {
    const key = keyOf(item)
    const group = groups.get(key)
    if (group) group.push(item)
    else groups.set(key, [item])
  }
  return groups
}

/** The key that most items have, and those items. Of equals, the first. */
export function largestGroup<T, K>(items: T[], keyOf: (item: T) => K): [K, T[]] | undefined {
  return [...groupBy(items, keyOf)].sort(([, a], [, b]) => b.length - a.length)[0]
}
