/** The unique queue at one instant, read straight from the store as docs/reference/formats.md says. */
export interface KeySnapshot {
  /** The waiting and delayed entries. */
  readonly entries: readonly string[]
  /** How many of them the store believes to have each key. */
  readonly counts: ReadonlyMap<string, number>
}

/** The keys that are taken without an item, that an item lacks, or whose count is wrong. */
export function wrongKeys({ entries, counts }: KeySnapshot): string[] {
  const found = new Map<string, number>()
  for (const entry of entries) {
    const [, , key = ''] = entry.split(' ', 3)
    found.set(key, (found.get(key) ?? 0) + 1)
  }
  const keys = new Set([...found.keys(), ...counts.keys()])
  return [...keys].filter((key) => found.get(key) !== counts.get(key))
}
