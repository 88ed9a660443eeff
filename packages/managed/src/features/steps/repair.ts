// A failover may lose a child's add, or the request for its end, and keep the parent's word that it
// has launched them. A request can be made again from here. An add needs the child's input, which only
// the handler has, so the parent is woken to launch again.
import type { JobDriver, Value } from '../../drivers/contract/jobs.js'
import { BackgroundTask } from '../background-task.js'
import { CONCURRENCY, forEachInChunks } from '../batching.js'
import type { EndInbox } from '../ends/inbox.js'
import { jobSpace, readValue, valuePages } from '../values.js'
import { type FanIn, followOpenChildren, readFanIn } from './child-ends.js'
import type { Orphans } from './orphans.js'
import {
  type Children,
  decodeRecord,
  type Entry,
  entryName,
  LAUNCHES,
  type LaunchPlace,
  relaunchValues,
} from './stored.js'

/** The least time between two passes. */
const GAP = 250
/** Another process may lose a write to a failover after we have mended it, so we look once more. */
const SECOND_LOOK = 30_000

/**
 * Checks the steps that wait for children, when the store may have lost writes. It reads no other
 * job, and wakes only a parent that has lost a child.
 */
export class ChildRepair {
  readonly #jobs: JobDriver
  readonly #inbox: EndInbox
  readonly #orphans: Orphans
  readonly #task: BackgroundTask
  /** How many resets were heard of, and how many of them a whole pass has followed. */
  #resets = 0
  #mendedResets = 0

  constructor(
    jobs: JobDriver,
    inbox: EndInbox,
    orphans: Orphans,
    report: (error: unknown) => void,
  ) {
    this.#jobs = jobs
    this.#inbox = inbox
    this.#orphans = orphans
    this.#task = new BackgroundTask({
      run: (signal) => this.#checkAll(signal),
      report,
      gap: GAP,
      keepsAlive: false,
    })
  }

  /** The store may have lost writes while no process was there to be told. */
  afterStart(): void {
    this.#task.wake()
  }

  /** The store may have lost writes just now, even those of a launch that is still under way. */
  afterReset(): void {
    this.#resets++
    this.#task.wake()
  }

  /** Never rejects. */
  close(): Promise<void> {
    return this.#task.close()
  }

  async #checkAll(signal: AbortSignal): Promise<number | undefined> {
    const resets = this.#resets
    const followsReset = resets > this.#mendedResets
    let hasAny = false
    for await (const { entries } of valuePages(this.#jobs, LAUNCHES, { limit: CONCURRENCY })) {
      signal.throwIfAborted()
      await forEachInChunks(entries, (listed) => this.#check(listed, followsReset), signal)
      hasAny ||= entries.length > 0
    }
    this.#mendedResets = resets
    return followsReset && hasAny ? SECOND_LOOK : undefined
  }

  async #check({ name: key, text }: Value, followsReset: boolean): Promise<void> {
    const jobs = this.#jobs
    const { id, index } = JSON.parse(text) as LaunchPlace
    const [stored, fanIn] = await Promise.all([
      readValue(jobs, jobSpace(id), entryName(index)),
      readFanIn(jobs, id, key),
      // Without its own end, its children would not be cancelled.
      this.#orphans.follow(id),
    ])
    const children = stored.text && decodeRecord<Entry>(stored.text).children
    if (!children || !fanIn || !(await this.#hasLoss(id, key, children, fanIn, followsReset)))
      return
    await jobs.write({ put: relaunchValues(id), change: { id, kind: 'wake' } })
  }

  /** Mends what can be mended from here, and says whether the parent must launch again. */
  async #hasLoss(
    id: string,
    key: string,
    children: Children,
    fanIn: FanIn,
    followsReset: boolean,
  ): Promise<boolean> {
    // A round is stored in the fan-in before its children count as launched.
    if (fanIn.round < children.round) return children.launched
    if (fanIn.isDecided || fanIn.round > children.round) return false
    // Until a retry has revived the children, to follow them would bring back their old failures.
    const isUnderWay = children.round === 0 || children.revived
    if (!children.launched && !(followsReset && isUnderWay)) return false
    return (await followOpenChildren(this.#jobs, this.#inbox, id, key, fanIn)).length > 0
  }
}
