import type {
  GuardedWrite,
  JobDriver,
  JobRecord,
  ValueChange,
} from '../../drivers/contract/jobs.js'
import type { Dependencies } from '../dependencies/dependencies.js'
import { prepareRestart } from '../dependencies/restarting.js'
import { unstoredAttempt } from '../history/reading.js'
import { freshExpiry } from '../jobs/expiry.js'
import { hasEnded } from '../jobs/waiters.js'
import { holderValue } from '../keys/holder.js'
import { jobSpace, readValues } from '../values.js'
import { fanInName } from './child-ends.js'
import { parentValue } from './orphans.js'
import { reopened } from './replay.js'
import {
  DIED,
  decodeEntries,
  decodeMail,
  type Entry,
  encodeRecord,
  entryName,
  HEAD,
  type Head,
  keyOf,
  MAIL,
  NOT_IDLE,
  ownValue,
  PARKED,
  PROGRESSED,
  TAKEN,
} from './stored.js'
import { commitName } from './within.js'

/**
 * Makes a job that has ended run again, without the step `from` and those that began after it, or
 * without any. False if it has not ended, is unknown, or a later job has had its key.
 */
export async function restartJob(
  jobs: JobDriver,
  dependencies: Dependencies,
  id: string,
  from: string | undefined,
): Promise<boolean> {
  for (;;) {
    const [job] = await jobs.get([id], { bodies: false })
    if (!job || !hasEnded(job)) return false
    const own = await readValues(jobs, jobSpace(id))
    const values = new Map(own.map(({ name, text }) => [name, text]))
    // A job with a key has seen its leader end, or has lost the key.
    const waiting = job.key === undefined ? await prepareRestart(jobs, id, values) : undefined
    const key = job.key === undefined ? [] : [holderValue(job.key, id)]
    // Another restart, a message, or a retry and a second death changes one of these.
    const unchanged = [HEAD, MAIL, DIED].map((name) => ownValue(id, name, values.get(name)))
    const write: GuardedWrite = {
      expect: [...key, ...unchanged, ...(waiting?.expect ?? [])],
      put: [
        ...forgetSteps(id, decodeEntries(own), values, from),
        ...unstoredAttempt(job, own),
        freshExpiry(id),
        ...(waiting?.put ?? []),
      ],
      change: {
        id,
        kind: 'revive',
        from: [job.state as 'done'],
        to: waiting ? 'blocked' : 'waiting',
      },
    }
    if (await jobs.write(write)) {
      await waiting?.finish(dependencies)
      return true
    }
    if (await hasLostKey(jobs, job)) return false
  }
}

async function hasLostKey(jobs: JobDriver, { id, key }: JobRecord): Promise<boolean> {
  return key !== undefined && !(await jobs.write({ expect: [holderValue(key, id)] }))
}

/** The changes that forget steps. Their messages are no longer taken, and their children are orphans. */
function forgetSteps(
  id: string,
  entries: readonly Entry[],
  values: ReadonlyMap<string, string>,
  from: string | undefined,
): ValueChange[] {
  const first = from === undefined ? 0 : entries.find(({ name }) => name === from)?.index
  if (first === undefined) {
    throw new RangeError(`Job ${JSON.stringify(id)} has no step ${JSON.stringify(from)}`)
  }
  const headText = values.get(HEAD)
  if (headText === undefined) return []
  const head = JSON.parse(headText) as Head
  const epoch = head.epoch + 1
  const kept = entries.filter(({ index }) => index < first)
  const forgotten = entries.filter(({ index }) => index >= first)
  // A step may have committed in a transaction before its entry was stored.
  const prefixes = [fanInName(''), commitName('')]
  const keys = new Set(kept.map((entry) => keyOf(head, entry)))
  const isForgotten = (name: string): boolean =>
    prefixes.some((prefix) => name.startsWith(prefix)) && !keys.has(name.split(':')[1] as string)
  const gone = [
    // Without DIED, a failure that is kept stays one: its compensation may have run.
    ...[DIED, NOT_IDLE, PARKED, PROGRESSED],
    ...forgotten.map(({ index }) => entryName(index)),
    ...[...values.keys()].filter(isForgotten),
  ]
  const taken = kept.reduce((sum, entry) => sum + (entry.taken?.length ?? 0), 0)
  return [
    ...gone.map((name) => ownValue(id, name, undefined)),
    ...kept
      .filter(({ state }) => state === 'open')
      .map((entry) => ownValue(id, entryName(entry.index), encodeRecord(reopened(entry)))),
    ownValue(id, HEAD, JSON.stringify({ ...head, epoch })),
    ownValue(id, MAIL, JSON.stringify({ ...decodeMail(values.get(MAIL)), epoch })),
    ownValue(id, TAKEN, String(taken)),
    ...(entries.some(({ children }) => children) ? [parentValue(id)] : []),
  ]
}
