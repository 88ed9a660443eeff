// A history on a job queue: all the calls of a plain one, and those that jobs add.
import { expect } from 'vitest'
import type { GuardedWrite, JobDriver, JobRecord } from '../../src/drivers/contract/jobs.js'
import type { AddedRecord, LeasedRecord, Settlement } from '../../src/drivers/contract/queue.js'
import { ERROR, everyPage, GROUPS, History } from './history.js'
import { type Job, JobModel } from './job-model.js'

const STATES = ['blocked', 'delayed', 'waiting', 'active', 'done', 'dead', 'cancelled'] as const
const NOTICES = ['notices:a', 'notices:b']
const NAMES = ['a', 'a b', 'ab', 'é', 'Z']

export class JobHistory extends History {
  protected override readonly model = new JobModel()
  protected override readonly jobs = true

  get #driver(): JobDriver {
    return this.queue.jobs as JobDriver
  }

  protected override moreMoves(): (() => Promise<void>)[] {
    return [
      ...Array(3).fill(() => this.#cancel()),
      ...Array(4).fill(() => this.#write()),
      ...Array(2).fill(() => this.#follow()),
      () => this.#progress(),
      () => this.#prune(),
      () => this.#clearDead(),
    ]
  }

  protected override async add(): Promise<void> {
    const capacity = this.dice.pick([Infinity, Infinity, 12])
    const records = Array.from({ length: 1 + this.dice.below(5) }, () => this.#someJob())
    this.note('add', [capacity, records])
    const expected = records.map((record) => this.model.add(record, capacity))
    expect(await this.queue.add(records, { capacity, token: this.token() })).toEqual(expected)
  }

  protected override someOutcome(record: LeasedRecord): Settlement {
    const outcome = super.someOutcome(record)
    if (this.dice.oneIn(3)) return outcome
    if (outcome.kind === 'done') return { ...outcome, result: `["é ${this.serial++}"]` }
    return { ...outcome, error: { ...ERROR, message: `no\n${this.serial++}` } }
  }

  protected override cancelledOf(token: string): string[] {
    const jobs = this.model.held(token).map((item) => this.model.jobOf(item))
    return jobs.flatMap(({ id, cancel }) => (cancel ? [id] : []))
  }

  protected override async look(): Promise<void> {
    await super.look()
    const { model } = this
    const jobs = [...model.jobs.values()]
    expect((await this.queue.counts()).blocked ?? 0).toBe(model.blocked.length)
    const ids = [...jobs.map(({ id }) => id), 'never added']
    const found = await this.#driver.get(ids, { bodies: true })
    expect(found.map((job) => job && shown(job))).toEqual([
      ...jobs.map((job) => this.#expected(job)),
      undefined,
    ])
    const dead = await this.queue.listDead({ offset: 0, limit: Infinity })
    expect(dead.map(({ id }) => id)).toEqual(model.dead.map((item) => model.jobOf(item).id))
    await this.#lookAtList()
    await this.#lookAtValues()
  }

  async #lookAtList(): Promise<void> {
    const { model } = this
    // A job that is due, but not yet in its lane, may be listed as either.
    const due = model.delayed.some((item) => item.readyAt <= model.now)
    const state = this.dice.pick(
      STATES.filter((one) => !due || (one !== 'delayed' && one !== 'waiting')),
    )
    const listed = await everyPage((cursor) => this.#driver.list({ state, limit: 3, cursor }))
    const jobs = [...model.jobs.values()].filter((job) => model.stateOf(job) === state)
    const byId = (a, b) => (a.id < b.id ? -1 : 1)
    expect(listed.map(shown).sort(byId)).toEqual(jobs.map((job) => this.#expected(job)).sort(byId))
    const ends = listed.map(({ endedAt }) => endedAt ?? 0)
    expect(ends).toEqual(ends.toSorted((a, b) => b - a))
  }

  async #lookAtValues(): Promise<void> {
    const read = (space: string) =>
      everyPage((cursor) => this.#driver.values(space, { limit: 2, cursor }))
    for (const space of ['some', `job:${this.#someId()}`]) {
      const expected = [...this.model.space(space)].map(([name, text]) => ({ space, name, text }))
      expected.sort((a, b) => Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)))
      expect(await read(space)).toEqual(expected)
    }
    const only = this.dice.pick(NAMES)
    const { entries, now } = await this.#driver.values('some', { limit: 1, only })
    expect([entries[0]?.text, now]).toEqual([this.model.space('some').get(only), this.model.now])
    const notices = (await Promise.all(NOTICES.map(read))).flat().flatMap(({ space, text }) => {
      const [state, tags, detail] = text.split('\n')
      const told = state === 'done' ? detail : JSON.parse(detail).message
      return tags.split(' ').map((tag) => `${space} ${tag} ${state} ${told}`)
    })
    expect(notices.sort()).toEqual([...this.model.notices].sort())
  }

  #expected(job: Job) {
    const { id, item, progress, result, error, addedAt, startedAt, endedAt } = job
    const { body, group, priority, cost, history } = item
    const state = this.model.stateOf(job)
    const readyAt = state === 'delayed' ? item.readyAt : undefined
    const times = { addedAt, readyAt, startedAt, endedAt }
    return {
      id,
      state,
      body,
      group,
      priority,
      cost,
      attempts: history.attempts,
      progress,
      result,
      error,
      ...times,
    }
  }

  /** Mostly one of the latest, and at times one that was never added. */
  #someId(): string {
    const ids = [...this.model.jobs.keys()].slice(-15)
    return ids.length > 0 && !this.dice.oneIn(8) ? this.dice.pick(ids) : `é ${this.dice.below(9)}`
  }

  #someJob(): AddedRecord {
    const { dice } = this
    const id = dice.oneIn(4) ? this.#someId() : `j:"${this.serial++}`
    const blocked = dice.oneIn(4)
    const values = blocked
      ? [{ space: `job:${id}`, name: 'after', text: `${this.serial++}` }]
      : undefined
    return {
      body: `"${this.serial++}"`,
      group: dice.pick(GROUPS) || undefined,
      priority: this.uses.priorities ? dice.pick([undefined, undefined, -3, 7]) : undefined,
      cost: dice.pick([undefined, undefined, 2, 9]),
      delay: dice.oneIn(6) ? this.span(300) : undefined,
      job: { id, blocked, values },
    }
  }

  async #cancel(): Promise<void> {
    const id = this.#someId()
    const error = { name: 'CancelledError', message: `stop ${this.serial++}` }
    this.note('cancel', id)
    expect(await this.#driver.cancel(id, error)).toBe(this.model.cancel(id, error))
  }

  async #progress(): Promise<void> {
    if (this.held.length === 0) return
    const { token, records } = this.dice.pick(this.held)
    const id = this.dice.oneIn(4) ? this.#someId() : records[0][1].id
    const progress = `${this.serial++}`
    this.note('progress', [token, id])
    this.model.progress(token, id, progress)
    await this.#driver.progress(token, [{ id, progress }])
  }

  async #follow(): Promise<void> {
    const space = this.dice.pick(NOTICES)
    const requests = [0, 1, 2].map(() => ({ id: this.#someId(), tag: `t${this.serial++}` }))
    this.note('follow', [space, requests])
    const unknown = requests.filter(({ id, tag }) => !this.model.follow(space, id, tag))
    expect(new Set(await this.#driver.follow(space, requests))).toEqual(
      new Set(unknown.map(({ id }) => id)),
    )
  }

  async #prune(): Promise<void> {
    const { dice, model } = this
    const kept = model.kept()
    // Of the jobs that ended in one millisecond, a driver may take any to be the newer.
    let maxKept = dice.below(12)
    while (maxKept > 0 && kept[maxKept] && kept[maxKept].endedAt === kept[maxKept - 1].endedAt)
      maxKept++
    const terms = { keep: dice.pick([300, 1000, 1e9]), maxKept, grace: dice.pick([0, 200]) }
    this.note('prune', terms)
    model.prune(terms)
    const next = await this.#driver.prune(terms)
    const oldest = model.kept().at(-1)?.endedAt
    if (oldest === undefined) return expect(next).toBeUndefined()
    const lifetime = model.kept().length > maxKept ? Math.min(terms.grace, terms.keep) : terms.keep
    expect(next).toBe(oldest + lifetime - model.now)
  }

  async #clearDead(): Promise<void> {
    const [item] = this.model.dead
    const id = item && this.dice.oneIn(2) ? this.model.jobOf(item).id : this.#someId()
    this.note('clearDead', id)
    expect(await this.queue.clearDead([id])).toBe(this.model.clearDead(id))
  }

  async #write(): Promise<void> {
    const { dice, model } = this
    const value = () => ({ space: 'some', name: dice.pick(NAMES) })
    const guarded = value()
    const text = dice.oneIn(5)
      ? dice.pick([undefined, 'other'])
      : model.space('some').get(guarded.name)
    const from = dice.pick(['blocked', 'blocked', 'dead'] as const)
    const id =
      model[from].length > 0 && !dice.oneIn(6)
        ? model.jobOf(dice.pick(model[from])).id
        : this.#someId()
    const to = from === 'dead' ? 'blocked' : dice.pick(['waiting', 'waiting', 'dead'])
    const job = {
      ...this.#someJob(),
      delay: undefined,
      job: { id: dice.oneIn(3) ? this.#someId() : `s${this.serial++}` },
    }
    const write = {
      expect: [{ ...guarded, text }],
      put: [{ ...value(), text: dice.oneIn(3) ? undefined : `line\n${this.serial++}` }],
      ...(dice.oneIn(4) ? { add: job } : { move: { id, from, to, error: ERROR } }),
    } as GuardedWrite
    this.note('write', write)
    expect(await this.#driver.write(write)).toBe(model.write(write))
  }
}

function shown(job: JobRecord) {
  const { meta: _, group = '', priority = 0, cost = 1, readyAt, ...rest } = job
  return { ...rest, group, priority, cost, readyAt: job.state === 'delayed' ? readyAt : undefined }
}
