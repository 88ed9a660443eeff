// The rules of a queue's status. docs/guide/admin.md has them in words.
import { HOLDS } from '../shared/limits.js'
import type { Caveat, Status } from '../shared/status.js'
import { formatCount, formatDuration, formatRate, plural } from '../shared/wording.js'
import type { Facts, WorkerFacts } from './facts.js'

const MINUTE = 60_000
/** A restart of the only worker takes a moment, and is not yet a queue that is stuck. */
const WORKER_GAP = 10_000
/** For how long nothing may happen, where nothing says how long it should take. */
export const PATIENCE: number = 5 * MINUTE
/** A batch is overdue after so many times the longest that succeeded, but never within a minute. */
const SLOWEST_FACTOR = 3
/** So many items that wait for a retry deserve a look, even while most deliveries succeed. */
const MANY_RETRIES = 10

/** A queue's condition, and its cause in a sentence. */
export interface Judgement {
  readonly status: Status
  readonly caveat?: Caveat
  readonly reason: string
}

type Rule = (facts: Facts) => Judgement | undefined

/** The trouble to act on first comes first. */
const TROUBLES: readonly Rule[] = [
  paused,
  abandoned,
  blockedByHang,
  stalled,
  failing,
  hanging,
  suspect,
  behind,
  retrying,
  dead,
  noWorkers,
]

/** Says what state a queue is in, and why. */
export function judge(facts: Facts): Judgement {
  if (facts.closing) return { status: 'closing', reason: 'It is shutting down.' }
  for (const rule of TROUBLES) {
    const judgement = rule(facts)
    if (judgement) return judgement
  }
  const { status, reason, caveat } = healthy(facts)
  if (!facts.unseen) return { status, reason, ...(caveat && { caveat }) }
  return { status, caveat: 'unseen', reason: `${reason} ${UNSEEN[facts.unseen.why]}` }
}

const UNSEEN = {
  store: 'This store tells nothing of other processes, or of their failures.',
  heartbeat: 'Items have moved, but no worker sends a heartbeat.',
}
const NO_WORKER = 'No worker is running.'

function paused(facts: Facts): Judgement | undefined {
  const { workers, heldBy, active } = facts
  const by = (cause: string): Judgement => ({
    status: 'paused',
    reason: `${cause}, and ${waitingItems(facts)}.`,
  })
  if (facts.paused) return by('No process takes items until it is resumed')
  // A paused group is also what is blamed while the others only wait for their rate.
  if (heldBy === 'pause' && active === 0 && idleTimeOf(workers) > 2 * MINUTE) {
    return by('Each group with work is paused or held')
  }
  if (workers.length === 0 || workers.some((worker) => !worker.paused)) return undefined
  return by('Each process is paused by itself, not started or shutting down')
}

/** There is work, and no one to do it. */
function abandoned(facts: Facts): Judgement | undefined {
  const { active, waitingFor } = facts
  if (!hasNoWorkers(facts)) return undefined
  if (active > 0) {
    const lost = `${plural(active, 'item')} had been taken by a worker that sends no heartbeat any more`
    return stuck(`${lost}, and ${waitingItems(facts)}. It has died, or its event loop is blocked.`)
  }
  if (waitingFor < WORKER_GAP) return undefined
  return stuck(`${NO_WORKER} An item has waited for ${formatDuration(waitingFor)}.`)
}

function blockedByHang(facts: Facts): Judgement | undefined {
  const { waiting, workers } = facts
  const hung = overdueWorker(workers)
  if (!hung || waiting === 0 || isHeldOnPurpose(facts)) return undefined
  if (idleTimeOf(workers) < patienceOf(hung, workers)) return undefined
  return stuck(`${describeHang(hung)} No other is ending, and ${waitingItems(facts)}.`)
}

/** Items may start, and yet none does. */
function stalled(facts: Facts): Judgement | undefined {
  const { waiting, active, waitingFor, workers, unseen, heldBy } = facts
  if (waiting === 0 || isHeldOnPurpose(facts) || heldBy === 'order') return undefined
  if (workers.some(({ busy }) => busy > 0)) return undefined
  if (unseen) {
    if (unseen.stillFor < PATIENCE) return undefined
    const hint =
      active > 0
        ? `, with ${plural(active, 'item')} leased to other processes. Are they alive?`
        : '. Is a worker running?'
    return stuck(`Nothing has moved for ${formatDuration(unseen.stillFor)}${hint}`)
  }
  const time = Math.min(waitingFor, idleTimeOf(workers))
  if (active > 0 || time < PATIENCE) return undefined
  return stuck(
    `No worker has taken an item for ${formatDuration(time)}. Other queues may hold all of the manager's workers, or handlers may still run after their timeout.`,
  )
}

function failing(facts: Facts): Judgement | undefined {
  const { workers, retrying, waiting, active, dead } = facts
  const idleTime = idleTimeOf(workers)
  // A process that has had nothing to do for long says little about the present.
  const latest = workers.flatMap(({ recent }) =>
    recent && recent.idleTime <= idleTime + MINUTE ? [recent] : [],
  )
  if (latest.length === 0) {
    if (retrying === 0) return undefined
    const since = hasNoWorkers(facts) ? ` ${NO_WORKER}` : ''
    return { status: 'failing', reason: `${retryingItems(facts)}.${since}` }
  }
  const failed = sum(latest, (recent) => recent.failed)
  const done = sum(latest, (recent) => recent.done)
  if (failed <= done) return undefined
  // Failures that left nothing to retry count only while they go on.
  const goesOn = waiting + active > 0 ? idleTime < 2 * PATIENCE : dead > 2 && idleTime < MINUTE
  if (retrying === 0 && !(goesOn && latest.some(({ lastFailed }) => lastFailed))) return undefined
  const share =
    failed === 1 ? 'The last batch' : `${failed} of the last ${formatCount(failed + done)} batches`
  const left = retrying > 0 ? ` ${retryingItems(facts)}.` : ''
  return { status: 'failing', reason: `${share} failed or asked for a retry.${left}` }
}

function hanging({ workers }: Facts): Judgement | undefined {
  const hung = overdueWorker(workers)
  return hung && { status: 'working', caveat: 'hanging', reason: describeHang(hung) }
}

function suspect({ workers }: Facts): Judgement | undefined {
  const worker = workers.find(({ suspects }) => suspects)
  return worker && { status: 'working', caveat: 'suspect', reason: describeSuspects(worker) }
}

function behind(facts: Facts): Judgement | undefined {
  const { growth, waiting, active, heldBy, workers } = facts
  // More than the workers take in one round, or any busy queue would flicker in and out of this.
  if (!growth || waiting <= active) return undefined
  const isRated = isHeldByRate(facts)
  if (active === 0 && !isRated) return undefined
  const busy = sum(workers, (worker) => worker.busy)
  const isSaturated = busy > 0 && busy >= sum(workers, (worker) => worker.limit)
  const hold = isRated ? 'rate' : heldBy
  const saturated = isSaturated ? ', and every worker is busy. More workers may help' : ''
  const cause = hold && hold !== 'no-workers' ? `, held by ${HOLDS[hold]}` : saturated
  const grew = `The backlog grew by ${formatCount(growth.by)} in ${formatDuration(growth.span)}`
  return { status: 'behind', reason: `${grew}${cause}.` }
}

function retrying(facts: Facts): Judgement | undefined {
  if (facts.retrying < MANY_RETRIES) return undefined
  const reason = `${retryingItems(facts)}, though the latest batches went well.`
  return { status: healthy(facts).status, caveat: 'retrying', reason }
}

function dead(facts: Facts): Judgement | undefined {
  if (facts.dead === 0) return undefined
  const also = hasNoWorkers(facts) ? ` ${NO_WORKER}` : ''
  const reason = `${plural(facts.dead, 'dead item')} to retry or delete.${also}`
  return { status: 'attention', reason }
}

function noWorkers(facts: Facts): Judgement | undefined {
  if (!hasNoWorkers(facts)) return undefined
  const { status, reason } = healthy(facts)
  // A rate that is used up is no sign of work here.
  const calm = status === 'working' ? 'waiting' : status
  return { status: calm, caveat: 'no-workers', reason: `${NO_WORKER} ${reason}` }
}

function healthy(facts: Facts): Judgement {
  const { waiting, delayed, blocked, active, parked, heldBy, throughput, workers } = facts
  const working = (reason: string): Judgement => ({ status: 'working', reason })
  if (waiting > 0 && isHeldByRate(facts)) {
    return working(`It goes as fast as its rate allows, and ${waitingItems(facts)}.`)
  }
  if (active + waiting > 0 && throughput > 0) {
    const outlook = facts.emptyIn ? `, and empty in about ${formatDuration(facts.emptyIn)}` : ''
    return working(`Finishing ${formatRate(throughput)}${outlook}.`)
  }
  if (active > 0) {
    const longest = workers.reduce((most, { runningFor }) => Math.max(most, runningFor), 0)
    const age = longest >= 1000 ? `, the oldest for ${formatDuration(longest)}` : ''
    return working(`${plural(active, 'item')} running${age}.`)
  }
  if (heldBy === 'pause' || heldBy === 'order') {
    const reason = `Held by ${HOLDS[heldBy]}, and ${waitingItems(facts)}.`
    return { status: 'waiting', caveat: 'held', reason }
  }
  if (waiting > 0)
    return { status: 'waiting', reason: `${plural(waiting, 'item')} waiting to start.` }
  if (facts.retrying > 0) return { status: 'waiting', reason: `${retryingItems(facts)}.` }
  if (throughput > 0) return working(`Keeping up, at ${formatRate(throughput)} lately.`)
  if (idleTimeOf(workers) < WORKER_GAP) return working('Keeping up.')
  if (parked > 0)
    return { status: 'waiting', reason: `${plural(parked, 'job')} parked between steps.` }
  if (blocked > 0) {
    return { status: 'waiting', reason: `${plural(blocked, 'job')} blocked until others end.` }
  }
  const later = `${plural(delayed, 'item')} delayed until later.`
  return { status: 'idle', reason: delayed > 0 ? later : 'Nothing to do.' }
}

function stuck(reason: string): Judgement {
  return { status: 'stuck', reason }
}

function hasNoWorkers({ workers, unseen }: Facts): boolean {
  return workers.length === 0 && !unseen
}

function isHeldByRate({ heldBy, workers }: Facts): boolean {
  const started = workers.filter((worker) => !worker.paused)
  return heldBy === 'rate' || (started.length > 0 && started.every((worker) => worker.rateUsedUp))
}

function isHeldOnPurpose(facts: Facts): boolean {
  return facts.heldBy === 'pause' || isHeldByRate(facts)
}

/** Since a batch last ended in any process, or Infinity if none is known to have. */
function idleTimeOf(workers: readonly WorkerFacts[]): number {
  return workers.reduce((least, { recent }) => Math.min(least, recent?.idleTime ?? least), Infinity)
}

/** How long a batch of `worker` may run. A `timeout` is the application's own word on that. */
function patienceOf({ timeout }: WorkerFacts, workers: readonly WorkerFacts[]): number {
  if (timeout !== undefined) return Math.max(MINUTE, timeout)
  const succeeded = workers.flatMap(({ recent }) =>
    recent && recent.done + recent.longestDoneTime > 0 ? [recent.longestDoneTime] : [],
  )
  if (succeeded.length === 0) return PATIENCE
  return Math.max(MINUTE, SLOWEST_FACTOR * Math.max(...succeeded))
}

/** The process with the oldest batch that has run for too long. */
function overdueWorker(workers: readonly WorkerFacts[]): WorkerFacts | undefined {
  return workers
    .filter(
      (worker) => worker.runningFor > MINUTE && worker.runningFor > patienceOf(worker, workers),
    )
    .sort((a, b) => b.runningFor - a.runningFor)[0]
}

function describeHang(worker: WorkerFacts): string {
  const hang = `A batch of ${worker.name} has run for ${formatDuration(worker.runningFor)}, and may hang.`
  return worker.suspects ? `${hang} ${describeSuspects(worker)}` : hang
}

function describeSuspects({ name, suspects = 0 }: WorkerFacts): string {
  const what = suspects === 1 ? 'A batch that was' : `${formatCount(suspects)} batches that were`
  const verb = suspects === 1 ? 'is' : 'are'
  return `${what} running when a worker crashed ${verb} being tried again in ${name}. Other items from the crash may be delayed meanwhile, to find the cause.`
}

function waitingItems({ waiting }: Facts): string {
  return waiting === 1 ? '1 is waiting' : `${formatCount(waiting)} are waiting`
}

function retryingItems({ retrying, mayRetryMore }: Facts): string {
  const count = `${mayRetryMore ? 'At least ' : ''}${plural(retrying, 'item')}`
  return `${count} ${retrying === 1 ? 'waits' : 'wait'} for a retry`
}

function sum<T>(all: readonly T[], count: (one: T) => number): number {
  return all.reduce((total, one) => total + count(one), 0)
}
