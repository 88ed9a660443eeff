import { wholeTime } from '../common/records.js'
import type { ControlChange } from '../contract/controls.js'
import { groupArgument } from './codec.js'

/** A change as `control` in lua/controlling.lua takes it. */
export function controlArguments(change: ControlChange): unknown[] {
  if (change.kind === 'options') {
    return [false, 'set', textsOf(change.options), change.ifAbsent ?? false]
  }
  const group = groupArgument(change.group)
  if (change.kind === 'overrides') {
    return [group, 'set', textsOf({ overrides: change.overrides }), false, change.keep ?? false]
  }
  return [group, change.kind, change.kind === 'pauseFor' ? wholeTime(change.ms) : 0]
}

/** Each as JSON text, since the script's own JSON would round the numbers, or false to remove it. */
function textsOf(controls: object): Record<string, string | false> {
  const given = Object.entries(controls).filter(([, value]) => value !== undefined)
  return Object.fromEntries(
    given.map(([name, value]) => [name, value !== null && JSON.stringify(value)]),
  )
}
