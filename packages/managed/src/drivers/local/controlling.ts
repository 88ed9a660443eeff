import { isDeepStrictEqual } from 'node:util'
import { wholeTime } from '../common/records.js'
import type { ControlChange, StoredOptions } from '../contract/controls.js'
import type { Rules } from './rules.js'
import { FOREVER, type Scope } from './state.js'

/**
 * Stores a change of limits or pauses, and says whether it may have made a difference. If it bears
 * on every group, they are left to `Scheduler.reindexPart`.
 */
export function control(rules: Rules, change: ControlChange): boolean {
  const { storage, state, groups, scheduler, now } = rules
  // Each is the whole queue's. A group's rate waits for no record that is too costly for the queue.
  const governing = (): unknown[] => [state.options.perGroup, scheduler.limitsOf().maxCost]
  const before = governing()
  if (change.kind === 'options') {
    const given = asData(change.options)
    const merged = { ...state.options, ...given, ...(change.ifAbsent && state.options) }
    const kept = Object.entries(merged).filter(([, option]) => option !== null)
    const options: StoredOptions = Object.fromEntries(kept)
    if (isDeepStrictEqual(options, state.options)) return false
    state.options = options
  } else {
    const scope = change.group === undefined ? state : groups.edit(change.group)
    Object.assign(scope, fieldsAfter(change, scope, now))
  }
  if (!isDeepStrictEqual(governing(), before)) state.reindexFrom = ''
  storage.stateChanged()
  return true
}

function fieldsAfter(
  change: Exclude<ControlChange, { kind: 'options' }>,
  scope: Scope,
  now: number,
): Scope {
  if (change.kind === 'overrides') {
    const kept = Object.entries(scope.overrides ?? {}).filter(([name]) =>
      change.keep?.includes(name),
    )
    const overrides = asData({ ...Object.fromEntries(kept), ...change.overrides })
    return { overrides: Object.keys(overrides).length > 0 ? overrides : undefined }
  }
  if (change.kind !== 'pauseFor')
    return { pausedUntil: change.kind === 'pause' ? FOREVER : undefined }
  const until = Math.max(scope.pausedUntil ?? 0, now + wholeTime(change.ms))
  return { pausedUntil: until > now ? until : undefined }
}

/** A copy, as it would be read back from a disk. */
function asData<T>(value: T): T {
  return JSON.parse(JSON.stringify(value))
}
