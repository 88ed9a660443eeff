import { setTimeout as sleep } from 'node:timers/promises'
import type { Plant } from './plants.js'
import type { Child } from './processes/child.js'
import { steadyNow } from './processes/clock.js'
import { COMPUTATIONS } from './processes/computing.js'
import type { Fleet } from './processes/fleet.js'
import type { Random } from './random.js'
import type { FaultTools, StoreUnderTest } from './stores/store.js'
import type { Tally } from './tally.js'
import { LEASE_TIME, PUSH_TIMEOUT } from './timing.js'

const HOUR = 3_600_000

/** What a fault has to work with. */
export interface FaultContext {
  readonly fleet: Fleet
  readonly store: StoreUnderTest
  readonly tally: Tally
  readonly random: Random
  readonly plants: readonly Plant[]
}

export type Fault = (context: FaultContext) => Promise<void>

/** `kill -9`, mostly of a process under full load, and at times of one that is opening its queues. */
const killAny: Fault = async (context) => {
  const { fleet, random, tally } = context
  const victim = random.pick(fleet.children)
  if (random.oneIn(8)) {
    await fleet.ask(victim, 'hello')
    await random.pause(100)
  } else await underLoad(victim, context)
  await fleet.kill(victim)
  tally.count('kills in a push or a handler', victim.busy ? 1 : 0)
  fleet.replace(victim)
}

/**
 * `kill -9` of the process that holds the store, mostly under full load, and at times as it takes
 * over. One time in four another process dies with it.
 */
const killHolder: Fault = async (context) => {
  const { fleet, random, store, tally } = context
  if (!random.oneIn(8)) await underLoad(random.pick(fleet.children), context)
  let holder: Child | undefined
  await fleet.until('a process holds the store', () => {
    holder = fleet.children.find((child) => store.isHeldBy?.(child.pid))
    return holder !== undefined
  })
  const other = random.pick(fleet.children)
  const victims = [...new Set([holder as Child, ...(random.oneIn(4) ? [other] : [])])]
  await Promise.all(victims.map((victim) => fleet.kill(victim)))
  tally.count('kills in a push or a handler', holder?.busy ? 1 : 0)
  tally.count('kills of the holder', 1)
  tally.count('others killed with the holder', victims.length - 1)
  for (const victim of victims) fleet.replace(victim)
}

/** A shutdown that gives the handlers no time. The process must end by itself. */
const shutdown: Fault = async (context) => {
  const leaver = context.random.pick(context.fleet.children)
  await underLoad(leaver, context)
  await context.fleet.shutDown(leaver)
  context.fleet.replace(leaver)
}

/** Stops a consumer inside a handler until its lease is long gone. It then gives stale outcomes. */
const freeze: Fault = async (context) => {
  const { fleet, random } = context
  const sleeper = random.pick(fleet.consumers)
  await whileHolding(sleeper, context, async (held) => {
    sleeper.signal('SIGSTOP')
    await sleep(LEASE_TIME * 1.5)
    // A holder that is stopped stops the store.
    const othersGoOn = fleet.consumers.length > 1 && !mayHold(sleeper, context)
    if (othersGoOn) await fleet.handled(`the items of ${sleeper.name}`, held)
    sleeper.signal('SIGCONT')
    // Time to claim again, if it wrongly would.
    await sleep(LEASE_TIME / 5)
  })
  await fleet.working([sleeper])
}

/**
 * Steps the clocks an hour ahead, two hours back, and right again, each time across a running batch
 * and a delay. Every other process keeps the true time, so their clocks also disagree.
 */
const stepClocks: Fault = async (context) => {
  const { fleet, random } = context
  await fleet.working(fleet.children)
  const half = random.below(Math.min(2, fleet.children.length))
  const stepped = fleet.children.filter((_, place) => place % 2 === half)
  const among = (some: Child[]): Child => random.pick(some.filter((one) => stepped.includes(one)))
  for (const offset of [HOUR, -HOUR, 0]) {
    let delayed = ''
    await whileHolding(among(fleet.consumers), context, async () => {
      delayed = await fleet.ask(among(fleet.producers), 'pushDelayed', 400)
      await Promise.all(stepped.map((child) => fleet.ask(child, 'setClock', offset)))
      fleet.burst(50)
      await sleep(100)
    })
    await fleet.handled('the items that were delayed across a step of the clock', [delayed])
  }
}

/** A bulk of the largest items, and a kill of a consumer as they come due. */
const largeItems: Fault = async (context) => {
  const { fleet, random } = context
  await fleet.ask(random.pick(fleet.producers), 'pushLarge')
  await random.pause(300)
  const victim = random.pick(fleet.consumers)
  await fleet.kill(victim)
  fleet.replace(victim)
}

/** Handlers keep the event loop for longer than their lease: ten back to back, and then one alone. */
const compute: Fault = async ({ fleet, random, tally, plants }) => {
  await fleet.working(fleet.consumers)
  for (const kind of ['short', 'long'] as const) {
    const { mostRuns } = COMPUTATIONS[kind]
    await Promise.all(fleet.consumers.map((one) => fleet.ask(one, 'openComputing', kind)))
    const request = {
      name: String(tally.ids('computed').length),
      repeats: plants.includes('repeats') ? mostRuns : 0,
    }
    const ids = await fleet.ask(random.pick(fleet.consumers), 'compute', request)
    await Promise.all(fleet.consumers.map((one) => fleet.ask(one, 'closeComputing')))
    fleet.catchUp()
    tally.count('jobs that computed', ids.length)
    tally.violate(
      `a ${kind} computation ran too often`,
      ids.filter((id) => tally.times('computed', id) > mostRuns),
    )
  }
}

/** The faults beside a kill that happen on every store. */
export const PROCESS_FAULTS = {
  freeze,
  shutdown,
  clock: stepClocks,
  'large-items': largeItems,
  compute,
}

/** Every fault that this store can suffer, by name. */
export function faultsOf(store: StoreUnderTest): Record<string, Fault> {
  const kill = store.isHeldBy ? killHolder : killAny
  const faults: Record<string, Fault> = { kill, ...PROCESS_FAULTS }
  for (const [name, strike] of Object.entries(store.faults)) {
    faults[name] = async (context) => {
      const { fleet } = context
      await fleet.working(fleet.children)
      await strike(toolsOf(context))
      // The same processes must go on unaided. Otherwise the next kill would hide one that is stuck.
      await fleet.working(fleet.children)
    }
  }
  return faults
}

function toolsOf({ fleet, random, tally, plants }: FaultContext): FaultTools {
  return {
    random,
    async load(duration = 300) {
      fleet.burst(duration)
      await random.pause(100)
    },
    async mayRollBack(act) {
      // A handler that ended before may have its outcome stored within, and one that was claimed
      // within may start after.
      const from = steadyNow() - PUSH_TIMEOUT
      await act()
      tally.rollbacks.push({ from, to: steadyNow() + LEASE_TIME })
    },
    async plantStaleReplica(cutOff) {
      if (!plants.includes('stale-replica')) return
      await cutOff()
      await fleet.ask(random.pick(fleet.producers), 'pushDelayed', HOUR)
    },
  }
}

/** Where the holder of a directory cannot be found, any process may be it. */
function mayHold(child: Child, { store }: FaultContext): boolean {
  return store.isHeldBy?.(child.pid) ?? store.settings.type === 'level'
}

/** Returns at a random moment of a burst in which `child` takes part. */
async function underLoad(child: Child, { fleet, random }: FaultContext): Promise<void> {
  await fleet.working([child])
  const wait = 5 + random.below(random.oneIn(10) ? 300 : 50)
  fleet.burst(wait + 20)
  await sleep(wait)
}

/** Keeps a batch in its handler during `act`. The only owner of a store must not run it again. */
async function whileHolding(
  consumer: Child,
  { fleet, tally }: FaultContext,
  act: (held: string[]) => Promise<void>,
): Promise<void> {
  const holding = fleet.ask(consumer, 'hold')
  fleet.burst(50)
  const held = await holding
  const deliveries = (): number[] => {
    fleet.catchUp()
    return held.map((id) => tally.times('received', id))
  }
  const before = deliveries()
  await act(held)
  const after = deliveries()
  if (consumer.role === 'both') {
    tally.violate(
      'run twice at once by one owner',
      held.filter((_, at) => after[at] !== before[at]),
    )
  }
  await fleet.ask(consumer, 'release')
}
