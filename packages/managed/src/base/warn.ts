const MAX_MESSAGES = 1000
const given = new Set<string>()

/** Gives a warning, unless this process has had the same one before. */
export function warnOnce(message: string): void {
  // Messages made from data could differ without end, and would fill the memory and the log.
  if (given.has(message) || given.size === MAX_MESSAGES) return
  given.add(message)
  process.emitWarning(message, 'SettingsWarning')
}
