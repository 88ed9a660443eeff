import { isDeepStrictEqual } from 'node:util'
import { wholeTime } from '../common/records.js'
import type { ControlChange, StoredOptions } from '../contract/controls.js'
import type { Rules } from './rules.js'
import { FOREVER, type Scope } from './state.js'

/** Stores a change of limits or pauses, and says whether it may have made a difference. */
export async function control(rules: Rules, change: ControlChange, now: number): Promise<boolean> {
  const { storage, state, groups, scheduler } = rules
  // Each is the whole queue's. A group's rate waits for no record that is too costly for the queue.
  const governing = (): unknown[] => [state.options.perGroup, scheduler.limitsOf().maxCost]
  const before = governing()
  if (change.kind === 'options') {
    const given = Object.entries(change.options).filter(([, option]) => option !== undefined)
    const merged = Object.entries({ ...state.options, ...Object.fromEntries(given) })
    const options: StoredOptions = asData(Object.fromEntries(merged.filter(([, one]) => one)))
    if (isDeepStrictEqual(options, state.options)) return false
    groups.raiseFormat()
    state.options = options
  } else {
    const fields = fieldsAfter(
      change,
      change.group === undefined ? state : groups.find(change.group),
      now,
    )
    if (Object.values(fields).some((field) => field !== undefined)) groups.raiseFormat()
    if (groups.plain) return false
    Object.assign(change.group === undefined ? state : groups.edit(change.group), fields)
  }
  storage.stateChanged()
  if (!isDeepStrictEqual(governing(), before)) await scheduler.reindexAll(now)
  return true
}

function fieldsAfter(
  change: Exclude<ControlChange, { kind: 'options' }>,
  scope: Scope,
  now: number,
): Scope {
  if (change.kind === 'overrides') {
    const overrides = asData(change.overrides ?? {})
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
