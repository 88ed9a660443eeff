import type { Fleet, ListedGroup } from '@pool/managed'
import type { GroupsView } from '../shared/status.js'

const PAGE = 1000
/** The largest groups are found by reading them all, and the answer must come in seconds. */
const MAX_GROUPS = 200_000
const SHOWN = 20
/** A survey of many groups answers for so many times as long as it took, however many ask. */
const REST = 3

const surveys = new WeakMap<Fleet, Promise<GroupsView>>()

/** The largest groups of a queue, those with the most dead items, and those that are held. */
export function surveyGroups(fleet: Fleet): Promise<GroupsView> {
  const known = surveys.get(fleet)
  if (known) return known
  const startedAt = performance.now()
  const survey = readGroups(fleet)
  const forget = (): void => void surveys.delete(fleet)
  surveys.set(fleet, survey)
  survey.then(({ total }) => {
    // A few groups are read afresh each time, so that an action's effect shows.
    if (total <= PAGE) forget()
    else setTimeout(forget, REST * (performance.now() - startedAt)).unref()
  }, forget)
  return survey
}

async function readGroups(fleet: Fleet): Promise<GroupsView> {
  const { entries, cursor } = await fleet.groups({ limit: MAX_GROUPS })
  // Only waiting items can be held.
  const holding = entries.some(({ waiting }) => waiting > 0)
    ? (await fleet.groups({ limit: MAX_GROUPS, held: true })).entries
    : []
  const holds = new Map(holding.map((each) => [each.group, each]))
  const all = entries.map((each) => holds.get(each.group) ?? each)
  // A paused group with nothing waiting is not held yet, and must still be found to be resumed.
  const held = all.filter(({ paused, heldBy }) => paused || heldBy)
  const failing = all.filter(({ dead }) => dead > 0)
  return {
    total: all.length,
    complete: cursor === undefined,
    largest: topOf(all, sizeOf),
    failing: topOf(failing, ({ dead }) => dead),
    failingTotal: failing.length,
    held: topOf(held, sizeOf),
    heldTotal: held.length,
  }
}

function sizeOf({ waiting, delayed, blocked, active, dead }: ListedGroup): number {
  return waiting + delayed + blocked + active + dead
}

function topOf(
  groups: readonly ListedGroup[],
  measure: (group: ListedGroup) => number,
): ListedGroup[] {
  return groups
    .toSorted((a, b) => measure(b) - measure(a) || (a.group < b.group ? -1 : 1))
    .slice(0, SHOWN)
}
