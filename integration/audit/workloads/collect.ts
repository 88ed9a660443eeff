/** The values that were paired with each key. */
export function collect<K>(pairs: readonly (readonly [K, string])[]): Map<K, Set<string>> {
  const sets = new Map<K, Set<string>>()
  for (const [key, value] of pairs) sets.set(key, (sets.get(key) ?? new Set<string>()).add(value))
  return sets
}
