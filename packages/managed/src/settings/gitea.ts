import type { Entry, Warn } from './document.js'
import { findKey, isGiteasOwn, isRetired } from './keys.js'
import { count, storeType } from './values.js'

/** Gitea's older default for `LENGTH`, which was the size of a buffer in front of the disk. */
const OLD_DEFAULT_LENGTH = 20
/** No longer length is taken for that of such a buffer. */
const MAX_BUFFER_LENGTH = 1000

/** Whether a `CONN_STR` names a LevelDB directory, as Gitea allows. */
export function isLevelUrl(value: unknown): boolean {
  return typeof value === 'string' && /^leveldb:\/\//i.test(value)
}

/**
 * Warns of the entries that Gitea reads in another way. They keep the meaning that they have here,
 * since a file may well have been written for us, and its items be stored where we read it to say.
 */
export function warnOfGiteaMeanings(entries: readonly Entry[], warn: Warn): void {
  const isOldFile = entries.some(({ location }) => isRetired(location.key))
  const giteasSections = new Set(entries.filter(isSignOfGitea).map(({ queue }) => queue))
  const types = new Map(
    entries
      .filter(({ location }) => findKey(location.key)?.option === 'type')
      .map(({ queue, value }) => [queue, storeType.read(value)]),
  )
  for (const entry of entries) {
    const isGiteas = isOldFile || giteasSections.has(entry.queue)
    const isInMemory = (types.get(entry.queue) ?? types.get(undefined)) === 'memory'
    const warning = otherMeaning(entry, isGiteas, isInMemory)
    if (warning) warn(entry.location, warning)
  }
}

function isSignOfGitea({ value, location }: Entry): boolean {
  const isOldType = typeof value === 'string' && value.toLowerCase() === 'persistable-channel'
  return isOldType || isGiteasOwn(location.key)
}

function otherMeaning(
  { value, location }: Entry,
  isGiteas: boolean,
  isInMemory: boolean,
): string | undefined {
  if (value === '' || value === null) return undefined
  const key = findKey(location.key)
  if (key?.option === 'url' && isLevelUrl(value)) {
    return 'is ignored, since a leveldb:// address does not choose the directory here; give its path as DATADIR'
  }
  // An option's own name, such as `capacity`, is not Gitea's, and 0 is the default in both.
  if (key?.ini !== location.key.toUpperCase() || !((key.reader.read(value) as number) > 0)) {
    return undefined
  }
  if (key.option === 'timeout' && isGiteas) {
    return "aborts a batch that runs this long, but in older Gitea it bounded the queue's creation; remove it, or else the keys that only Gitea has"
  }
  if (key.option === 'maxAttempts' && isGiteas) {
    return 'sends an item to the dead list after so many failures, but in older Gitea it counted the tries to create the queue; remove it, or else the keys that only Gitea has'
  }
  if (key.option !== 'capacity' || isInMemory) return undefined
  const length = count.read(value) as number
  const longest = isGiteas ? MAX_BUFFER_LENGTH : OLD_DEFAULT_LENGTH
  if (length < OLD_DEFAULT_LENGTH || length > longest) return undefined
  return `fails pushes while ${length} items wait, but in older Gitea it only sized a buffer in memory; remove it, or write CAPACITY if that is meant`
}
