import { PORTION, PORTION_TEXT } from '../../common/records.js'
import type {
  EndWatch,
  GuardedWrite,
  JobDriver,
  JobRecord,
  StoreTime,
  Value,
} from '../../contract/jobs.js'
import type { DriverPage, ErrorRecord, PageRequest } from '../../contract/queue.js'
import { pageOfRecords } from '../listing.js'
import { positionOf } from '../pages.js'
import { hasEnded, type Job, type StoredRecord } from '../record.js'
import type { Rules } from '../rules.js'
import type { EndsListener, Runner } from '../runner.js'
import { backlogOf } from '../state.js'
import { cancel, conditionsHold, prune, write } from './changing.js'
import { describeJob, sizeOfJob } from './reading.js'

/** The calls that a job queue has besides those of any queue. */
export class LocalJobs implements JobDriver {
  readonly #runner: Runner

  constructor(runner: Runner) {
    this.#runner = runner
  }

  async get(
    ids: readonly string[],
    { bodies }: { bodies: boolean },
  ): Promise<(JobRecord | undefined)[]> {
    const found: (JobRecord | undefined)[] = []
    while (found.length < ids.length) {
      await this.#runner.run((rules) => {
        let text = 0
        for (const id of ids.slice(found.length, found.length + PORTION)) {
          const record = rules.records.job(id)
          const job = record && describeJob(rules, record, bodies)
          found.push(job)
          text += sizeOfJob(job)
          if (text >= PORTION_TEXT) break
        }
      })
    }
    return found
  }

  async list(request: Parameters<JobDriver['list']>[0]): Promise<DriverPage<JobRecord>> {
    const { state, cursor } = request
    const from = positionOf(state, cursor)
    return this.#runner.run(async (rules) => {
      if (['waiting', 'delayed', 'blocked'].includes(state)) await this.#runner.promote(rules)
      const describe = (record: StoredRecord): JobRecord => describeJob(rules, record as Job, true)
      return pageOfRecords(rules, request, from, describe, sizeOfJob)
    })
  }

  progress(token: string, updates: readonly { id: string; progress: string }[]): Promise<void> {
    return this.#runner.run(({ leases, records }) => {
      for (const { id, progress } of updates) {
        const record = leases.heldJob(token, id)
        if (!record) continue
        record.job.progress = progress
        records.save(record)
      }
    })
  }

  cancel(id: string, error: ErrorRecord): Promise<boolean> {
    return this.#runner.run((rules) => {
      const effect = cancel(rules, id, error)
      if (effect === 'requested') this.#runner.watchers.tell('cancel')
      if (effect === 'ended') this.#tellOfMove(rules)
      return effect !== undefined
    }, true)
  }

  prune(terms: Parameters<JobDriver['prune']>[0]): Promise<number | undefined> {
    return this.#runner.run((rules) => prune(rules, terms))
  }

  follow(space: string, requests: readonly { id: string; tag: string }[]): Promise<string[]> {
    return this.#runner.run(async ({ storage, records, ends }) => {
      const unknown: string[] = []
      const tagsOf = new Map<string, Set<string>>()
      for (const { id, tag } of requests)
        tagsOf.set(id, (tagsOf.get(id) ?? new Set<string>()).add(tag))
      for (const [id, tags] of tagsOf) {
        const record = records.job(id)
        if (!record) unknown.push(id)
        else if (hasEnded(record)) ends.notify(record, space, tags)
        else for (const tag of tags) ends.follow(record, space, tag)
        await storage.checkpoint()
      }
      return unknown
    })
  }

  async values(
    space: string,
    { limit, cursor, only }: PageRequest & { only?: string | undefined },
  ): Promise<DriverPage<Value> & StoreTime> {
    const [from] = positionOf('values', cursor)
    return this.#runner.run(async ({ values, state, now }) => {
      const { time } = this.#runner
      const at = { now: time.wall(), ...(time.isReal && { steady: { now, skew: state.skew } }) }
      if (only === undefined) return { ...(await values.page(space, from, limit)), ...at }
      const text = values.get(space, only)
      return { entries: text === undefined ? [] : [{ space, name: only, text }], ...at }
    })
  }

  write(guarded: GuardedWrite): Promise<boolean> {
    const { add, change } = guarded
    return this.#runner.run(async (rules) => {
      if (!conditionsHold(rules, guarded)) return false
      if (add) await this.#runner.promote(rules)
      const removed = change?.kind === 'remove' ? rules.records.job(change.id) : undefined
      write(rules, guarded, removed ? await rules.values.ownedBy(removed) : [])
      if (add || change) this.#tellOfMove(rules)
      return true
    }, true)
  }

  watchEnds(listener: EndsListener): EndWatch {
    const { endsListeners } = this.#runner
    endsListeners.add(listener)
    return { ready: Promise.resolve(), stop: () => void endsListeners.delete(listener) }
  }

  #tellOfMove({ state }: Rules): void {
    this.#runner.watchers.tell('room', 'idle')
    if (backlogOf(state) > 0) this.#runner.watchers.tell('work')
  }
}
