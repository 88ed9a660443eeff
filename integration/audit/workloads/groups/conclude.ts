import { mayBeUndone } from '../../rollbacks.js'
import type { Tally } from '../../tally.js'
import { groupOf } from '../items.js'
import { checkRate, checkWorkers, outOfOrder, type Verdict } from './checks.js'
import { type BatchRun, costOf, GROUPS, OPTIONS, type QueueName } from './queues.js'

/** The verdict on each limit, by its name in the report. */
export function judgeLimits(runs: readonly BatchRun[]): Record<string, Verdict> {
  const of = (queue: QueueName, settled: boolean): BatchRun[] =>
    runs.filter((run) => run.queue === queue && run.settled === settled)
  const inEachGroup = (all: BatchRun[], check: (some: BatchRun[]) => Verdict): Verdict => {
    const each = GROUPS.map((group) =>
      check(all.filter(({ ids }) => groupOf(ids[0] ?? '') === group)),
    )
    return {
      breaches: each.flatMap(({ breaches }) => breaches),
      reached: each.reduce((sum, { reached }) => sum + reached, 0),
    }
  }
  const { workers, rates } = OPTIONS
  const [working, rated] = [of('workers', true), of('rates', false)]
  return {
    'fleet.maxWorkers': checkWorkers(working, workers.fleet.maxWorkers),
    'fleet.rate': checkRate(rated, rates.fleet.rate, () => 1),
    'fleet.costRate': checkRate(rated, rates.fleet.costRate, costOf),
    'perGroup.maxWorkers': inEachGroup(working, (some) =>
      checkWorkers(some, workers.perGroup.maxWorkers),
    ),
    'perGroup.rate': inEachGroup(rated, (some) => checkRate(some, rates.perGroup.rate, () => 1)),
    'perGroup.costRate': inEachGroup(rated, (some) =>
      checkRate(some, rates.perGroup.costRate, costOf),
    ),
    'one batch of an ordered group': inEachGroup(of('ordered', true), (some) =>
      checkWorkers(some, 1),
    ),
  }
}

export function conclude(tally: Tally): void {
  const runs = tally.observationsOf('groups') as BatchRun[]
  const lasting = runs.filter(({ start, end }) => !mayBeUndone(tally.rollbacks, start, end))
  for (const [limit, { breaches, reached }] of Object.entries(judgeLimits(lasting))) {
    tally.count(`times at ${limit}`, reached)
    tally.violate(`past ${limit}`, breaches)
  }
  const mixed = runs.filter(({ ids }) => new Set(ids.map(groupOf)).size > 1)
  tally.violate(
    'batches of several groups',
    mixed.flatMap(({ ids }) => ids.slice(0, 1)),
  )

  // A process awaits each push to this queue before its next, and the tally keeps a journal's order.
  const sequences = new Map<string, string[]>()
  for (const id of tally.ids('stored').filter((one) => one.startsWith('ordered/'))) {
    const pusher = `${id.split('/').slice(0, -2).join('/')} ${groupOf(id)}`
    sequences.set(pusher, [...(sequences.get(pusher) ?? []), id])
  }
  const all = [...sequences.values()]
  tally.count('items checked for order', all.flat().length - all.length)
  tally.violate(
    'out of order',
    outOfOrder(
      runs.filter(({ settled }) => !settled),
      all,
    ),
  )
}
