import { describe, expect, test } from 'vitest'
import { Tally } from '../audit/tally.js'
import { judgeUnique, type UniqueEvent } from '../audit/workloads/batches/unique.js'
import { checkRate, checkWorkers, outOfOrder } from '../audit/workloads/groups/checks.js'
import { idOf, itemOf, keyOf, MAX_BYTES } from '../audit/workloads/items.js'
import { judge } from '../audit/workloads/jobs/checks.js'
import { type KeyEvent, missedChanges } from '../audit/workloads/keys/checks.js'
import { judge as judgeSteps, type StepEvent } from '../audit/workloads/steps/checks.js'

test('a push with no answer may go either way, and a refused one may not be handled', () => {
  const tally = new Tally()
  tally.add([
    ['handled', ['kept', 'unanswered and handled', 'refused and handled', 'kept', 'kept']],
    ['offered', ['kept', 'unanswered', 'unanswered and handled', 'refused', 'refused and handled']],
    ['stored', ['kept']],
    ['refused', ['refused', 'refused and handled']],
  ])
  expect(tally.totals).toEqual({
    pushed: 1,
    uncertain: 2,
    duplicated: 2,
    counts: {},
    violations: { lost: [], unexpected: ['refused and handled'], early: [] },
  })
})

test('a push that was to be rolled back may not be handled, even if it had no answer', () => {
  const tally = new Tally()
  tally.add([
    ['rolling back', ['a', 'b']],
    ['offered', ['a', 'b']],
    ['handled', ['b']],
  ])
  expect(tally.totals.violations.unexpected).toEqual(['b'])
})

describe('the checks of a unique queue', () => {
  const [delayed = '', ...others] = Array.from({ length: 999 }, (_, at) => `unique/${at}@200@500`)
  const twin = others.find((id) => keyOf(id) === keyOf(delayed)) as string
  const stranger = others.find((id) => keyOf(id) !== keyOf(delayed)) as string
  const push = (id: string, at: number, kind: UniqueEvent['kind']): UniqueEvent[] => [
    { kind: 'offered', id, at },
    { kind, id, at: at + 10 },
  ]
  const first = [...push(delayed, 0, 'stored'), { kind: 'received', id: delayed, at: 600 } as const]

  test('find a push that is stored beside a delayed twin, and excuse one that may have come after it', () => {
    const beside = (id: string, at: number): string[] =>
      judgeUnique([...first, ...push(id, at, 'stored')], []).storedBesideTwin
    expect([beside(twin, 100), beside(twin, 495), beside(stranger, 100)]).toEqual([[twin], [], []])
  })

  test('find a refusal after the last twin was delivered, unless a failover may have taken one', () => {
    const refused = (id: string, at: number, rollbacks = [{ from: 800, to: 900 }]): string[] =>
      judgeUnique([...first, ...push(id, at, 'duplicate')], rollbacks).refusedWithNoTwin
    expect([refused(twin, 599), refused(twin, 850)]).toEqual([[], []])
    expect([refused(twin, 601), refused(stranger, 100)]).toEqual([[twin], [stranger]])
  })
})

test('a job may have two outcomes only if a failover may have undone one', () => {
  const runs = [100, 900].flatMap((at) => [
    { kind: 'returned', id: 'parts/a', result: `r${at}`, at } as const,
    { kind: 'ended', id: 'parts/a', outcome: `r${at}` } as const,
  ])
  const twice = (from: number) => judge(runs, [{ from, to: 200 }]).violations['two outcomes']
  expect([twice(100), twice(101)]).toEqual([[], ['parts/a']])
})

test('no failover excuses a lost item', () => {
  const tally = new Tally()
  tally.rollbacks.push({ from: 0, to: Infinity })
  tally.add([
    ['offered', ['a@200@5']],
    ['stored', ['a@200@5']],
  ])
  expect(tally.totals.violations.lost).toEqual(['a@200@5'])
})

test.for([200, 4097, MAX_BYTES, MAX_BYTES + 1])(
  'an item of %i bytes has exactly so many',
  (bytes) => {
    expect(Buffer.byteLength(JSON.stringify(itemOf(idOf('simple/é', bytes))))).toBe(bytes)
  },
)

describe('the checks of groups', () => {
  const batch = (ids: string, start: number, end = start, handled = Infinity) => ({
    ids: ids.split(' '),
    start,
    end,
    handled,
  })

  test('count batches that overlap, and not one that starts as another ends', () => {
    const batches = [batch('a', 0, 10), batch('b', 10, 20), batch('c', 19, 30)]
    expect(checkWorkers(batches, 1).breaches).toEqual(['c'])
    expect(checkWorkers(batches, 2)).toEqual({ breaches: [], reached: 1 })
  })

  test('find a burst across any edge of an interval, and excuse handlers that started late', () => {
    const breaches = (...batches: ReturnType<typeof batch>[]): string[] =>
      checkRate(batches, { limit: 2, interval: 100 }, () => 1).breaches
    expect(breaches(batch('a@90 b@90', 95), batch('c@101', 105))).toHaveLength(1)
    expect(breaches(batch('a@90 b@90', 95), batch('c@90', 190))).toEqual([])
    expect(breaches(batch('a@0 b@0', 190), batch('c@180', 190))).toEqual([])
  })

  test('find an item that overtakes, and excuse a stale repeat', () => {
    const pushed = [['a', 'b', 'c']]
    expect(
      outOfOrder(
        [batch('a b', 0, 5), batch('a b', 6, 7), batch('c', 8), batch('a', 1, 99)],
        pushed,
      ),
    ).toEqual([])
    expect(outOfOrder([batch('a b', 0, 5, 1), batch('c', 6), batch('b', 7)], pushed)).toEqual(['c'])
    expect(outOfOrder([batch('a c b', 0, 5)], pushed)).toEqual(['c'])
  })
})

test('a change is missed unless a later run of its key has its input, or one that may be newer', () => {
  const [older, change, newer] = ['syncs/0/a@200@0', 'syncs/1/a@200@100', 'syncs/2/a@200@200']
  const missedAfter = (id: string, start: number, olderResolvedAt = 10): boolean => {
    const events: KeyEvent[] = [
      { kind: 'added', id: older, at: olderResolvedAt },
      { kind: 'added', id: change, at: 110 },
      { kind: 'handled', id, start, end: 900 },
    ]
    return missedChanges(events).includes(change)
  }
  expect([missedAfter(change, 105), missedAfter(newer, 300), missedAfter(older, 300, 105)]).toEqual(
    [false, false, false],
  )
  expect([
    missedAfter(older, 300),
    missedAfter(older, 50, 105),
    missedAfter('syncs/3/b@200@200', 300),
  ]).toEqual([true, true, true])
})

describe('the checks of steps', () => {
  const step = 'order charge'
  const ran = (run: string, at: number) => ({ kind: 'ran', step, run, at }) as const
  const saw = (run: string, at: number, value = 'v') =>
    ({ kind: 'saw', step, run, value, at }) as const
  const found = (kind: string, events: StepEvent[], from = 900) =>
    judgeSteps([ran('a', 0), saw('a', 10), ...events], [{ from, to: from }]).violations[kind]

  test('find a stored step that runs again, and excuse a replay and a run with no lease', () => {
    const again = (events: StepEvent[], from?: number) =>
      found('a stored step ran again', events, from)
    expect([again([saw('b', 30)]), again([ran('stale', 20)])]).toEqual([[], []])
    expect(again([ran('b', 20), saw('b', 30)])).toEqual([step])
    expect([again([saw('b', 30, 'w')]), again([saw('b', 30, 'w')], 10)]).toEqual([[step], []])
  })

  test('want one row in the ledger, with the value that was seen, through any failover', () => {
    const wrong = (...values: string[]) =>
      found('not once in the ledger', [{ kind: 'ledger', rows: values.map((v) => [step, v]) }], 10)
    expect(wrong('v')).toEqual([])
    expect([wrong(), wrong('v', 'v'), wrong('w')]).toEqual([[step], [step], [step]])
  })
})
