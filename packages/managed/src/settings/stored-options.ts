// What an open changes of the options that are stored with a queue: only what it names.
import { isDeepStrictEqual } from 'node:util'
import type { ControlChange, StoredOptions } from '../drivers/contract/controls.js'
import { bindingLimits, binds } from './limits.js'
import type { Config } from './resolve.js'
import type { QueueSettings } from './settings.js'

type Changes = { -readonly [K in keyof StoredOptions]?: StoredOptions[K] | null }

/** The part of a queue's options that bears on what is stored. */
export type Declaration = Pick<
  Config<never>,
  'fleet' | 'perGroup' | 'debounce' | 'key' | 'unique' | 'unlessUnique' | 'fromSettings'
>

/** The limits and the debounce that are named, as they are stored. One that does nothing is `null`. */
export function storedOptionsOf({ fleet, perGroup, debounce }: QueueSettings): Changes {
  const stored = {
    fleet: fleet && bindingLimits(fleet),
    perGroup: perGroup && {
      ...bindingLimits(perGroup),
      ...(perGroup.ordered && { ordered: true }),
      ...(binds(perGroup.capacity) && { capacity: perGroup.capacity }),
    },
    debounce: debounce && {
      wait: debounce.wait,
      ...(binds(debounce.maxWait) && { maxWait: debounce.maxWait }),
    },
  }
  const changes = Object.entries(stored)
    .filter(([, option]) => option !== undefined)
    .map(([name, option]) => [name, option && Object.keys(option).length > 0 ? option : null])
  return Object.fromEntries(changes)
}

/** Whether {@link changesOf} needs to know what is stored. */
export function dependsOnStored(declared: Declaration, hasHandler: boolean): boolean {
  if (declared.unique === undefined && (declared.unlessUnique || declared.key === null)) return true
  return !hasHandler && (declared.fromSettings?.length ?? 0) > 0
}

/**
 * The changes that an open makes. Whatever rests on an option being absent is set only if it still
 * is, since a worker may be storing its own at this moment.
 */
export function changesOf(
  declared: Declaration,
  hasHandler: boolean,
  stored: StoredOptions,
): ControlChange[] {
  if (declared.unlessUnique && !stored.unique) throw declared.unlessUnique
  const always = storedOptionsOf(declared)
  const ifAbsent: Changes = {}

  const { key, unique } = declared
  const namesKey = declared.unlessUnique !== undefined || key === null
  if (unique === false) Object.assign(always, { unique: null, debounce: null })
  else if (unique || (namesKey && stored.unique)) {
    if (key === undefined) ifAbsent.unique = 'item'
    else always.unique = key ? 'key' : 'item'
  }

  // A file that a producer shares with the workers lacks the fields that their code adds.
  for (const option of hasHandler ? [] : (declared.fromSettings ?? [])) {
    if (!declared[option]) continue
    const amended = storedOptionsOf({ [option]: { ...stored[option], ...declared[option] } })
    delete always[option]
    if (isDeepStrictEqual(amended[option], stored[option] ?? null)) continue
    Object.assign(stored[option] ? always : ifAbsent, amended)
  }

  const changes = [
    { kind: 'options', options: always },
    { kind: 'options', options: ifAbsent, ifAbsent: true },
  ] as const
  return changes.filter(({ options }) => Object.keys(options).length > 0)
}
