import { inBackground } from '../../base/background.js'
import { newId } from '../../drivers/common/records.js'
import { hintsAt } from '../../drivers/common/watchers.js'
import type { Value } from '../../drivers/contract/jobs.js'
import { BackgroundTask } from '../background-task.js'
import { forEachInChunks } from '../batching.js'
import { type JobQueueDriver, readValue, valuePages } from '../values.js'
import {
  declareSchedule,
  removeSchedule,
  replacing,
  SCHEDULES,
  type ScheduleDefinition,
  type StoredSchedule,
} from './schedules.js'
import { timetableOf } from './timetable.js'

/**
 * A value that changes with each schedule that is removed or redefined: `LINEAGE.CHANGE`. Its first
 * half stays for as long as the store keeps its data.
 */
const REVISION = { space: 'schedule-revision', name: 'latest' }

/**
 * The schedules that this process has declared, which it declares again if the store loses them.
 *
 * It follows what other processes do to them, or it would bring back one that was removed. A
 * schedule that is absent was removed if the revision has moved on within its lineage, and else lost.
 */
export class Declarations {
  readonly #queue: JobQueueDriver
  readonly #task: BackgroundTask
  readonly #declared = new Map<string, StoredSchedule>()
  /** As of the last comparison with the store. */
  #revision: string | undefined
  #starting: Promise<void> | undefined
  #mayHaveLost = false
  #stopWatching: (() => void) | undefined

  constructor(queue: JobQueueDriver, report: (error: unknown) => void) {
    this.#queue = queue
    this.#task = new BackgroundTask({
      run: (signal) => this.#compare(signal),
      report,
      gap: (took) => Math.max(50, 10 * took),
      keepsAlive: false,
    })
  }

  async declare(name: string, definition: ScheduleDefinition): Promise<void> {
    this.#starting ??= inBackground(() => this.#start())
    await this.#starting
    const revise = (): Promise<Value> => this.#nextRevision()
    this.#declared.set(name, await declareSchedule(this.#queue.jobs, name, definition, revise))
  }

  /** Says whether there was one. */
  async remove(name: string): Promise<boolean> {
    this.#declared.delete(name)
    const wasThere = await removeSchedule(this.#queue.jobs, name, () => this.#nextRevision())
    // A declaration that was under way may have put it back in the list.
    if (wasThere) this.#declared.delete(name)
    return wasThere
  }

  /** Never rejects. */
  async close(): Promise<void> {
    await this.#starting?.catch(() => {})
    this.#stopWatching?.()
    await this.#task.close()
  }

  async #start(): Promise<void> {
    try {
      this.#revision = await this.#readRevision()
    } catch (error) {
      this.#starting = undefined
      throw error
    }
    this.#stopWatching = this.#queue.watch((hint) => {
      if (hint === 'reset') this.#mayHaveLost = true
      if (hintsAt(hint, REVISION.space)) this.#task.wake()
    })
  }

  /** Begins a lineage if the store has none. */
  async #readRevision(): Promise<string> {
    const { jobs } = this.#queue
    for (;;) {
      const { text } = await readValue(jobs, REVISION.space, REVISION.name)
      if (text !== undefined) return text
      const first = { ...REVISION, text: `${newId()}.0` }
      if (await jobs.write({ expect: [{ ...REVISION, text }], put: [first] })) return first.text
    }
  }

  async #nextRevision(): Promise<Value> {
    return { ...REVISION, text: `${lineageOf(await this.#readRevision())}.${newId()}` }
  }

  async #compare(signal: AbortSignal): Promise<undefined> {
    const before = await this.#readRevision()
    if (before === this.#revision && !this.#mayHaveLost) return
    this.#mayHaveLost = false
    try {
      const { absent, now } = await this.#adoptStored(signal)
      // Read afterwards, it covers every removal that the pages showed.
      const after = await this.#readRevision()
      const known = this.#revision as string
      const wereRemoved = after !== known && lineageOf(after) === lineageOf(known)
      const settle = async ([name, schedule]: [string, StoredSchedule]): Promise<void> => {
        if (!wereRemoved) await this.#restore(name, schedule, now)
        else if (this.#declared.get(name) === schedule) this.#declared.delete(name)
      }
      await forEachInChunks(absent, settle, signal)
      this.#revision = before
    } catch (error) {
      this.#mayHaveLost = true
      throw error
    }
  }

  /** Takes over the definitions that the store has, and gives the schedules that it lacks. */
  async #adoptStored(
    signal: AbortSignal,
  ): Promise<{ absent: Map<string, StoredSchedule>; now: number }> {
    const absent = new Map(this.#declared)
    let now = 0
    for await (const page of valuePages(this.#queue.jobs, SCHEDULES)) {
      signal.throwIfAborted()
      now = page.now
      for (const { name, text } of page.entries) {
        const isUntouched = absent.has(name) && absent.get(name) === this.#declared.get(name)
        if (isUntouched) this.#declared.set(name, JSON.parse(text) as StoredSchedule)
        absent.delete(name)
      }
    }
    return { absent, now }
  }

  /** It goes on in step with its old times, from now. */
  async #restore(name: string, schedule: StoredSchedule, now: number): Promise<void> {
    const timetable = await timetableOf(schedule, schedule.next)
    if (this.#declared.get(name) !== schedule) return
    const next = Math.max(schedule.next, timetable(now))
    await this.#queue.jobs.write(replacing(name, undefined, { ...schedule, next }))
  }
}

function lineageOf(revision: string): string {
  return revision.slice(0, revision.indexOf('.'))
}
