// A history on a job queue: all the calls of a plain one, and those that jobs add.
import { expect, vi } from 'vitest'
import {
  type GuardedWrite,
  type JobChange,
  type JobDriver,
  type JobEnd,
  type JobRecord,
  KEYS,
  type ValueChange,
} from '../../src/drivers/contract/jobs.js'
import type { AddedRecord, LeasedRecord, Settlement } from '../../src/drivers/contract/queue.js'
import { ERROR, everyPage, GROUPS, History } from './history.js'
import { type Job, JobModel } from './job-model.js'
import type { Item } from './model.js'

const STATES = ['blocked', 'delayed', 'waiting', 'active', 'done', 'dead', 'cancelled'] as const
const NOTICES = ['notices:a', 'notices:b']
const NAMES = ['a', 'a b', 'ab', 'é', 'Z']

export class JobHistory extends History {
  protected override readonly model = new JobModel()
  protected override readonly jobs = true
  /** Every id that was offered, so that those of removed jobs come again. */
  readonly #ids: string[] = []
  /** What the watch of this open has told, and where in the model's ends it began. */
  #news = { heard: new Set<string>(), from: 0, exact: false }

  get #driver(): JobDriver {
    return this.queue.jobs as JobDriver
  }

  protected override moreMoves(): (() => Promise<void>)[] {
    return [
      ...Array(2).fill(() => this.#cancel()),
      ...Array(9).fill(() => this.#removing(() => this.#write())),
      ...Array(2).fill(() => this.#follow()),
      () => this.#progress(),
      () => this.#removing(() => this.#prune()),
      () => this.#removing(() => this.#clearDead()),
    ]
  }

  protected override async open(): Promise<void> {
    await super.open()
    const news = { heard: new Set<string>(), from: this.model.ends.length, exact: false }
    this.#news = news
    // A store may take another way when no one watches.
    if (this.dice.oneIn(3)) return
    await this.#driver.watchEnds((ends) => {
      if (!ends) news.exact = false
      for (const end of ends ?? []) news.heard.add(told(end))
    }).ready
    news.exact = true
  }

  protected override async hear(): Promise<void> {
    const news = this.#news
    const ends = this.model.ends.map(told)
    const missed = () => ends.slice(news.from).filter((end) => news.exact && !news.heard.has(end))
    await vi.waitFor(() => expect(missed()).toEqual([]), { timeout: 5000, interval: 1 })
    expect([...news.heard].filter((end) => !ends.includes(end))).toEqual([])
  }

  protected override async lookAtClaimed(item: Item, { id, values }: LeasedRecord): Promise<void> {
    expect(id).toBe(this.model.jobOf(item).id)
    const space = `job:${id}`
    const all =
      values &&
      (await everyPage(async (cursor) =>
        cursor === undefined ? values : this.#driver.values(space, { limit: 2, cursor }),
      ))
    expect(all).toEqual(this.model.space(space).size > 0 ? this.#valuesOf(space) : undefined)
  }

  protected override async lookAtSettled(outcomes: readonly Settlement[]): Promise<void> {
    for (const { space, name } of outcomes.flatMap(({ put = [] }) => put)) {
      const { entries } = await this.#driver.values(space, { limit: 1, only: name })
      expect(entries[0]?.text).toBe(this.model.space(space).get(name))
    }
  }

  protected override async add(): Promise<void> {
    const capacity = this.dice.pick([Infinity, Infinity, 12])
    const records = Array.from({ length: 1 + this.dice.below(5) }, () => this.#someJob())
    this.note('add', [capacity, records])
    const expected = records.map((record) => this.model.add(record, capacity))
    expect(await this.queue.add(records, { capacity, token: this.token() })).toEqual(expected)
  }

  protected override someOutcome(record: LeasedRecord): Settlement {
    const { dice } = this
    const { id } = record
    const error = { ...ERROR, message: `no\n${this.serial++}` }
    const history = { ...record.history, attempts: record.history.attempts + dice.below(2) }
    // No outcome puts what another expects or puts, since their order is left to each driver.
    const shared = { space: dice.pick(['inbox:a', `job:${this.#someId()}`]), name: `from ${id}` }
    const puts = [this.#ownValue(id), shared].slice(0, dice.pick([0, 0, 1, 2]))
    const put = puts.map((value) => this.#changed(value))
    if (dice.oneIn(12)) return { kind: 'cancel', record, history, error, put }
    if (dice.oneIn(4)) {
      const state = dice.pick(['blocked', 'delayed'] as const)
      const delay = state === 'delayed' || dice.oneIn(2) ? this.span(600) : undefined
      const guarded = [puts[0] ?? this.#ownValue(id), { space: 'some', name: dice.pick(NAMES) }]
      const expected = guarded.slice(0, dice.below(3)).map((value) => this.#likely(value))
      const terms = { state, delay, expect: expected, holdsGroup: dice.oneIn(4), put }
      return { kind: 'park', record, history, ...terms, error: dice.oneIn(3) ? error : undefined }
    }
    const outcome = { ...super.someOutcome(record), put }
    if (dice.oneIn(3)) return outcome
    if (outcome.kind === 'done') return { ...outcome, result: `["é ${this.serial++}"]` }
    return { ...outcome, error }
  }

  protected override cancelledOf(token: string): string[] {
    const jobs = this.model.held(token).map((item) => this.model.jobOf(item))
    return jobs.flatMap(({ id, cancel }) => (cancel ? [id] : []))
  }

  protected override async look(): Promise<void> {
    await super.look()
    const { model } = this
    const ids = [...new Set(this.#ids), 'never added']
    const found = await this.#driver.get(ids, { bodies: true })
    expect(found.map((job) => job && shown(job))).toEqual(
      ids.map((id) => model.jobs.get(id)).map((job) => job && this.#expected(job)),
    )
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
      STATES.filter((one) => !due || (one !== 'delayed' && one !== 'waiting' && one !== 'blocked')),
    )
    const group = this.dice.oneIn(2) ? this.dice.pick(GROUPS) : undefined
    const listed = await everyPage((cursor) =>
      this.#driver.list({ state, group, limit: 3, cursor }),
    )
    const jobs = [...model.jobs.values()].filter(
      (job) => model.stateOf(job) === state && (group === undefined || job.item.group === group),
    )
    const byId = (a, b) => (a.id < b.id ? -1 : 1)
    expect(listed.map(shown).sort(byId)).toEqual(jobs.map((job) => this.#expected(job)).sort(byId))
    const ends = listed.map(({ endedAt }) => endedAt ?? 0)
    expect(ends).toEqual(ends.toSorted((a, b) => b - a))
  }

  async #lookAtValues(): Promise<void> {
    const read = (space: string) =>
      everyPage((cursor) => this.#driver.values(space, { limit: 2, cursor }))
    const own = [this.#someId(), this.#someId()].flatMap((id) => [`job:${id}`, `history:${id}`])
    for (const space of ['some', 'inbox:a', KEYS, ...own]) {
      expect(await read(space)).toEqual(this.#valuesOf(space))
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

  #valuesOf(space: string) {
    const values = [...this.model.space(space)].map(([name, text]) => ({ space, name, text }))
    return values.sort((a, b) => Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)))
  }

  #expected(job: Job) {
    const { id, key, item, progress, result, error, addedAt, startedAt, endedAt } = job
    const { body, group, priority, cost, meta, history } = item
    const state = this.model.stateOf(job)
    const parked = item.parked !== undefined && state !== 'waiting'
    const timed = (state === 'delayed' || parked) && item.readyAt < Infinity
    return {
      ...{ id, key, state, body, group, priority, cost, meta, progress, result, error },
      ...{ parked, resumable: !!job.resumable, cancelling: job.cancel !== undefined },
      ...{ addedAt, readyAt: timed ? item.readyAt : undefined, startedAt, endedAt },
      attempts: history.attempts,
    }
  }

  /** Mostly one of the latest, and at times one that was never added. */
  #someId(): string {
    const ids = this.#ids.slice(-20)
    return ids.length > 0 && !this.dice.oneIn(8) ? this.dice.pick(ids) : `é ${this.dice.below(9)}`
  }

  #ownValue(id: string) {
    const space = `${this.dice.pick(['job', 'job', 'history'])}:${id}`
    return { space, name: this.dice.pick(NAMES) }
  }

  #changed(value: Omit<ValueChange, 'text'>): ValueChange {
    const text = this.dice.oneIn(8) ? '' : `line\n${this.serial++}`
    return { ...value, text: this.dice.oneIn(4) ? undefined : text }
  }

  /** The value as it is, or at times as it may not be. */
  #likely(value: Omit<ValueChange, 'text'>): ValueChange {
    const text = this.model.space(value.space).get(value.name)
    return { ...value, text: this.dice.oneIn(5) ? this.dice.pick([undefined, '', 'other']) : text }
  }

  #someJob(): AddedRecord {
    const { dice } = this
    const id = dice.oneIn(4) ? this.#someId() : `j:"${this.serial++}`
    this.#ids.push(id)
    const value = dice.oneIn(4) ? { space: 'inbox:a', name: `add ${id}` } : this.#ownValue(id)
    const follower = { space: dice.pick(NOTICES), tag: `t${this.serial++}` }
    return {
      body: `"${this.serial++}"`,
      ...this.someLabels(),
      keyedBy: this.someKeying(),
      delay: dice.oneIn(6) ? this.span(300) : undefined,
      job: {
        id,
        blocked: dice.oneIn(5),
        key: this.uses.keys && dice.oneIn(2) ? `k ${dice.below(4)}` : undefined,
        values: dice.oneIn(4) ? [{ ...value, text: `${this.serial++}` }] : undefined,
        follower: dice.oneIn(5) ? follower : undefined,
      },
    }
  }

  /** Makes a move, and looks at once into the spaces of the jobs that it removed. */
  async #removing(move: () => Promise<void>): Promise<void> {
    const { values } = this.model
    const used = [...values].flatMap(([space, names]) => (names.size > 0 ? [space] : []))
    await move()
    for (const space of used.filter((one) => !values.get(one)?.size)) {
      expect((await this.#driver.values(space, { limit: 1 })).entries).toEqual([])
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
    // Whether a write first puts due records in their lanes is left to each driver.
    if (model.delayed.some((item) => item.readyAt <= model.now)) await this.claim()
    const change = dice.oneIn(5) ? undefined : this.#someChange()
    const add = dice.oneIn(change ? 8 : 2) ? this.#someJob() : undefined
    const ids = [change?.id, add?.job?.id, this.#someId()].filter((id) => id !== undefined)
    const value = () =>
      dice.oneIn(2) ? this.#ownValue(dice.pick(ids)) : { space: 'some', name: dice.pick(NAMES) }
    const put = [this.#changed(value())]
    if (this.uses.keys && dice.oneIn(6)) {
      put.push({ space: KEYS, name: `k ${dice.below(4)}`, text: dice.pick([undefined, ...ids]) })
    }
    const held = this.held.length > 0 && dice.oneIn(4) ? dice.pick(this.held) : undefined
    const write: GuardedWrite = {
      expect: dice.oneIn(2) ? [value(), value()].map((one) => this.#likely(one)) : undefined,
      lease: held && {
        token: held.token,
        id: dice.oneIn(3) ? this.#someId() : dice.pick(held.records)[1].id,
      },
      add,
      put: dice.oneIn(4) ? undefined : put,
      change,
    }
    this.note('write', write)
    expect(await this.#driver.write(write)).toBe(model.write(write))
    if (!change) return
    const job = model.jobs.get(change.id)
    const [found] = await this.#driver.get([change.id], { bodies: true })
    expect(found && shown(found)).toEqual(job && this.#expected(job))
  }

  #someChange(): JobChange {
    const { dice, model } = this
    const jobs = [...model.jobs.values()]
    /** Mostly a job that the change suits, or nearly does. */
    const among = (suits: (job: Job) => unknown) => {
      const suited = jobs.filter(suits)
      return suited.length > 0 && !dice.oneIn(5) ? dice.pick(suited).id : this.#someId()
    }
    const blocked = () => among((job) => model.stateOf(job) === 'blocked')
    const unended = () => among((job) => !job.end)
    const ended = () => among((job) => job.end)
    const { priority, cost, meta } = this.someLabels()
    const reschedule = (): JobChange => ({
      kind: 'reschedule',
      id: dice.oneIn(3) ? among((job) => model.delayed.includes(job.item)) : unended(),
      delay: dice.pick([undefined, 0, this.span(300)]),
      priority: dice.oneIn(4) ? 0 : priority,
    })
    return dice.pick<() => JobChange>([
      () => ({ kind: 'unblock', id: blocked() }),
      () => ({ kind: 'unblock', id: blocked() }),
      () => ({ kind: 'fail', id: blocked(), error: ERROR }),
      () => ({ kind: 'wake', id: among((job) => job.item.parked) }),
      () => ({ kind: 'wake', id: among((job) => job.resumable || job.end === 'dead') }),
      reschedule,
      reschedule,
      () => ({ kind: 'withdraw', id: unended(), error: ERROR }),
      () => ({ kind: 'replace', id: unended(), body: `"${this.serial++}"`, cost, meta }),
      () => ({
        kind: 'revive',
        id: ended(),
        from: (['done', 'dead', 'cancelled'] as const).filter(
          (_, at) => at === 1 || !dice.oneIn(4),
        ),
        to: dice.pick(['waiting', 'waiting', 'blocked'] as const),
      }),
      () => ({ kind: 'remove', id: ended() }),
    ])()
  }
}

function shown(job: JobRecord) {
  const { group = '', priority = 0, cost = 1, readyAt } = job
  const { parked = false, resumable = false, cancelling = false } = job
  return {
    ...job,
    ...{ group, priority, cost, parked, resumable, cancelling },
    readyAt: job.state === 'waiting' ? undefined : readyAt,
  }
}

function told({ id, state, result, error }: JobEnd): string {
  return JSON.stringify(state === 'removed' ? [id, state] : [id, state, result, error?.message])
}
