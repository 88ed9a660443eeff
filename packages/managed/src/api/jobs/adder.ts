import { abortable, checkFunction } from '@pool/core/extend'
import { AlreadyInQueueError } from '../../base/errors.js'
import type { TestClock } from '../../base/test-clock.js'
import { newId } from '../../drivers/common/records.js'
import type { NewJob } from '../../drivers/contract/jobs.js'
import type { AddedRecord } from '../../drivers/contract/queue.js'
import type { DescribeAdd } from '../../features/jobs/job-meta.js'
import { type AddedJob, isKeyed, type KeyedAdds } from '../../features/keys/adding.js'
import type { Pushing } from '../../runtime/engine/engine.js'
import type { FirstAttempts } from '../../runtime/engine/first-attempts.js'
import type { Codec, PushTerms } from '../../runtime/push/codec.js'
import { CHUNK, type Encode, sizeOf, withProgress } from '../../runtime/push/push-source.js'
import { checkGroupName as checkName } from '../../settings/limits.js'
import { checkItems, checkKey, PUSH_OPTION_NAMES } from '../arguments.js'
import type { PushOptions } from '../managed-queue.js'
import { type After, JobHandle, type JobOwner } from './job.js'
import { checkChoice } from './schedule-options.js'
import { checkAt, delayUntil } from './timing.js'
import type { AddJobOptions, AddJobsOptions, Job } from './types.js'

const ADD_MANY_OPTION_NAMES = [...PUSH_OPTION_NAMES, 'id', 'at', 'key', 'expiresIn', 'meta']
const ADD_OPTION_NAMES = [...ADD_MANY_OPTION_NAMES, 'after', 'mode']

/** What an add says of all its jobs. */
interface AddTerms {
  readonly push: PushTerms
  /** The option `at`, in milliseconds since 1970. */
  readonly at: number | undefined
  readonly key: AddJobOptions<never>['key']
  readonly signal: AbortSignal | undefined
}

type Encoded = AddedRecord | Promise<AddedRecord>
type Handle<R, T> = Job<R, T> & { added: boolean }

/** What a {@link JobAdder} needs of its queue. */
export interface AdderParts<Handled> {
  readonly owner: JobOwner
  readonly codec: Codec<Handled>
  /** The way in for the adds that are in no transaction. */
  readonly engine: Pushing
  /** The queue's option `key`. */
  readonly keyOf: ((input: Handled) => string | number | undefined) | undefined
  readonly keyedAdds: KeyedAdds
  readonly describeAdd: DescribeAdd
  readonly testClock: TestClock | undefined
  /** Only under `immediate`. */
  readonly firstAttempts: FirstAttempts | undefined
  /** Throws unless an add may begin, and gives the terms that it shares with a push. */
  admit(options: PushOptions | undefined, call: string, known: readonly string[]): PushTerms
  traceSend<V>(
    terms: PushTerms,
    id: string | undefined,
    send: (terms: PushTerms) => Promise<V>,
  ): Promise<V>
}

/** The calls that add jobs to one queue. A `target` other than its engine is a transaction. */
export class JobAdder<T, R, Handled> {
  readonly #parts: AdderParts<Handled>
  /** The last add that may have a key and still waits for an asynchronous schema. */
  #checking: Promise<unknown> | undefined

  constructor(parts: AdderParts<Handled>) {
    this.#parts = parts
  }

  async add(target: Pushing, input: T, options?: AddJobOptions<T>): Promise<Handle<R, T>> {
    const { owner, engine, firstAttempts, traceSend } = this.#parts
    const terms = this.#admit(options, 'add', ADD_OPTION_NAMES)
    const hasOwnId = options?.id !== undefined
    const id = hasOwnId ? checkName('id', options.id) : newId()
    const tolerant = checkChoice('mode', options?.mode, ['fail-fast', 'tolerant']) === 'tolerant'
    const after =
      options?.after === undefined ? undefined : JobHandle.readAfter(options.after, owner)
    const waits = after !== undefined && after.all.length > 0
    const inTransaction = target !== engine
    const { driver, waiters } = owner.services()
    const attempt = firstAttempts?.expect(id)
    const tellNews = inTransaction ? undefined : waiters.news.expect(id, !hasOwnId)
    let isStoredUnderId = false
    try {
      const job = await traceSend(terms.push, id, async (traced): Promise<AddedJob> => {
        const clash = hasOwnId ? 'id' : waits ? 'after' : undefined
        const encode = (item: unknown): Encoded => this.#encode(item, terms, traced, id, clash)
        if (waits) {
          // The input is copied first, since the caller may change it while we ask the store.
          const record = await encode(input)
          const adding = this.#addDependant(target, record, after, tolerant, terms.signal)
          return { id, added: await abortable(adding, terms.signal) }
        }
        if (this.#mayHaveKey(terms)) return this.#storeInOrder(encode(input), terms.signal)
        return { id, added: await addPlainly(target, input, encode, terms.signal) }
      })
      isStoredUnderId = job.added && job.id === id
      if (attempt && isStoredUnderId) {
        const [stored] = waits ? await driver.jobs.get([id], { bodies: false }) : []
        if (stored?.state !== 'blocked') await abortable(attempt.ended, terms.signal)
      }
      return this.#handle(job, inTransaction)
    } finally {
      attempt?.forget()
      tellNews?.(isStoredUnderId)
    }
  }

  async addMany(
    target: Pushing,
    inputs: Iterable<T>,
    options?: AddJobsOptions<T>,
  ): Promise<Handle<R, T>[]> {
    const jobs: AddedJob[] = []
    await this.pushMany(target, inputs, options, jobs)
    return jobs.map((job) => this.#handle(job, target !== this.#parts.engine))
  }

  /** Gives how many were added. It lists the job of each input in `listed`, if given that. */
  async pushMany(
    target: Pushing,
    inputs: Iterable<T>,
    options: AddJobsOptions<T> | undefined,
    listed?: AddedJob[],
  ): Promise<number> {
    const { firstAttempts, traceSend } = this.#parts
    let own: Iterable<T>
    let terms: AddTerms
    const idOf = options?.id
    try {
      own = checkItems(inputs, 'add')
      if ((options as AddJobOptions | undefined)?.after !== undefined) {
        throw new TypeError('addMany has no option "after". Give it to an add of each job')
      }
      terms = this.#admit(options, 'addMany', ADD_MANY_OPTION_NAMES)
      if (idOf !== undefined) checkFunction('id', idOf)
    } catch (error) {
      throw withProgress(error, { added: 0, index: 0 })
    }
    const jobs = listed ?? (firstAttempts && [])
    let index = 0
    const added = await traceSend(terms.push, undefined, (traced) => {
      const encode = (input: unknown): Encoded => {
        const id = idOf ? checkName('the result of id', idOf(input as T, index++)) : newId()
        return this.#encode(input, terms, traced, id, idOf && 'id')
      }
      if (this.#mayHaveKey(terms)) return this.#storeEach(own, encode, terms.signal, jobs)
      if (!jobs) return target.pushMany(own, encode, terms.signal)
      return pushAndList(target, own, encode, terms.signal, jobs)
    })
    if (firstAttempts && jobs) {
      const ids = jobs.map(({ id }) => id)
      await firstAttempts.ofAll(ids, terms.signal)
    }
    return added
  }

  #admit(
    options:
      | (PushOptions & Pick<AddJobOptions<T>, 'at' | 'key' | 'expiresIn' | 'meta'>)
      | undefined,
    call: string,
    known: readonly string[],
  ): AddTerms {
    const { admit, describeAdd, firstAttempts } = this.#parts
    const admitted = admit(options, call, known)
    const meta = describeAdd(options)
    const push = meta === undefined ? admitted : { ...admitted, meta }
    const at = checkAt(options)
    const { key, signal } = options ?? {}
    checkKey(key as string)
    if (!firstAttempts) return { push, at, key, signal }
    return { push: { ...push, delay: 0 }, at: undefined, key, signal }
  }

  #mayHaveKey({ key }: AddTerms): boolean {
    return key !== undefined || this.#parts.keyOf !== undefined
  }

  /** `clash`: an option of the add that cannot go with a key. */
  #encode(
    input: unknown,
    terms: AddTerms,
    traced: PushTerms,
    id: string,
    clash: 'id' | 'after' | undefined,
  ): Encoded {
    const { codec, keyOf, testClock } = this.#parts
    // The delay is taken for each job, since an `addMany` may take long.
    const timed =
      terms.at === undefined ? traced : { ...traced, delay: delayUntil(terms.at, testClock) }
    if (!this.#mayHaveKey(terms)) return codec.encode(input, timed, { id })
    const given = terms.key
    return codec.encode(input, timed, (data, handled): NewJob => {
      const key = typeof given === 'function' ? given(data as never) : (given ?? keyOf?.(handled))
      if (key === undefined) return { id }
      if (clash) throw new TypeError(`A job cannot have both a key and the option ${clash}`)
      return { id, key: checkName('key', key) }
    })
  }

  async #addDependant(
    target: Pushing,
    record: AddedRecord,
    after: After,
    tolerant: boolean,
    signal: AbortSignal | undefined,
  ): Promise<boolean> {
    const { owner, engine } = this.#parts
    const { dependencies } = owner.services()
    for (const job of after.pending) JobHandle.readAfter([await job.open()], owner)
    return dependencies.add({
      id: (record.job as NewJob).id,
      after: after.all,
      tolerant,
      committed: target === engine ? undefined : after.committed,
      store: async (job) => {
        signal?.throwIfAborted()
        return addPlainly(target, undefined, () => ({ ...record, job }), signal)
      },
    })
  }

  /** A schema may answer out of order, and the last add of a key must be the one that stands. */
  #storeInOrder(encoded: Encoded, signal: AbortSignal | undefined): Promise<AddedJob> {
    if (!this.#checking && !(encoded instanceof Promise)) return this.#store(encoded, signal)
    const ready = Promise.allSettled([this.#checking, encoded]).then(() => encoded)
    const storing = ready.then((record) => this.#store(record, signal))
    const leave = (): void => {
      if (this.#checking === checking) this.#checking = undefined
    }
    const checking: Promise<void> = ready.then(leave, leave)
    this.#checking = checking
    return abortable(storing, signal)
  }

  async #store(record: AddedRecord, signal: AbortSignal | undefined): Promise<AddedJob> {
    const { owner, engine, keyedAdds } = this.#parts
    signal?.throwIfAborted()
    owner.services()
    if (isKeyed(record)) return keyedAdds.add(record, signal)
    const added = await addPlainly(engine, undefined, () => record, signal)
    return { id: (record.job as NewJob).id, added }
  }

  /** Adds a chunk at a time. Each job is an add of its own, and they share the store's calls. */
  async #storeEach(
    inputs: Iterable<T>,
    encode: Encode,
    signal: AbortSignal | undefined,
    listed: AddedJob[] | undefined,
  ): Promise<number> {
    const progress = { added: 0, index: 0 }
    let chunk: Promise<AddedJob | { error: unknown }>[] = []
    let bytes = 0
    const awaitChunk = async (): Promise<void> => {
      const outcomes = await Promise.all(chunk)
      chunk = []
      bytes = 0
      for (const outcome of outcomes) if ('added' in outcome && outcome.added) progress.added++
      for (const outcome of outcomes) {
        if ('error' in outcome) throw outcome.error
        listed?.push(outcome)
        progress.index++
      }
    }
    try {
      try {
        for (const input of inputs) {
          const encoded = encode(input)
          const record = encoded instanceof Promise ? await abortable(encoded, signal) : encoded
          chunk.push(this.#storeInOrder(record, signal).catch((error) => ({ error })))
          bytes += sizeOf(record)
          if (chunk.length >= CHUNK.records || bytes >= CHUNK.bytes) await awaitChunk()
        }
      } finally {
        // What came before a bad input is still stored, and its own failure comes first.
        await awaitChunk()
      }
    } catch (error) {
      throw withProgress(error, progress)
    }
    return progress.added
  }

  #handle({ id, added }: AddedJob, inTransaction: boolean): Handle<R, T> {
    return Object.assign(new JobHandle<R, T>(id, this.#parts.owner, inTransaction), { added })
  }
}

/** Pushes one job, and says whether its id and its key were free. */
export function addPlainly(
  target: Pushing,
  input: unknown,
  encode: Encode,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  return target.push(input, encode, signal).then(isAdded, isNotAdded)
}

async function pushAndList(
  target: Pushing,
  inputs: Iterable<unknown>,
  encode: Encode,
  signal: AbortSignal | undefined,
  listed: AddedJob[],
): Promise<number> {
  const jobs: NewJob[] = []
  const taken = new Set<NewJob | undefined>()
  const note = (record: AddedRecord): AddedRecord => {
    jobs.push(record.job as NewJob)
    return record
  }
  const encodeAndNote = (input: unknown): Encoded => {
    const encoded = encode(input)
    return encoded instanceof Promise ? encoded.then(note) : note(encoded)
  }
  const added = await target.pushMany(inputs, encodeAndNote, signal, ({ job }) => taken.add(job))
  for (const job of jobs) listed.push({ id: job.id, added: !taken.has(job) })
  return added
}

function isAdded(): boolean {
  return true
}

function isNotAdded(error: unknown): boolean {
  if (error instanceof AlreadyInQueueError) return false
  throw error
}
