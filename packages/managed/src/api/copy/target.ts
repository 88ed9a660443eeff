// The queues that a copy writes. Each is locked, by the stored option `copying`, until all are complete:
//
//   locked ──▶ erased ──▶ loaded ──▶ complete ──▶ released
//
// All are locked before any is loaded, and all are complete before any is released. So a queue
// that is not locked, beside a complete one of the same copy, has been released.
import { UnsupportedError } from '../../base/errors.js'
import { digestKey } from '../../drivers/common/format.js'
import { newId } from '../../drivers/common/records.js'
import type { LoadPart, LoadReply } from '../../drivers/contract/transfer.js'
import { entriesOf } from '../../features/paging.js'
import type { CopyStore, TransferDriver } from './copy-store.js'
import type { Summary } from './reading.js'
import { rejectWorkers, type SourceQueue } from './source.js'

export class TargetQueue {
  readonly source: SourceQueue
  readonly driver: TransferDriver
  #state: string | undefined

  constructor(source: SourceQueue, driver: TransferDriver, state: string | undefined) {
    this.source = source
    this.driver = driver
    this.#state = state
  }

  /** The stored option `copying`. */
  get state(): string | undefined {
    return this.#state
  }

  get isLocked(): boolean {
    return this.#state !== undefined
  }

  /** Each part changes the state. So a second copier, or a store that lost a write, stops this one. */
  load(part: Omit<LoadPart, 'expect' | 'next'>): Promise<LoadReply> {
    return this.#load(part, newId())
  }

  async complete(state: string): Promise<void> {
    await this.#load({}, state)
  }

  async release(): Promise<void> {
    if (this.isLocked) await this.#load({}, undefined)
  }

  async #load(
    part: Omit<LoadPart, 'expect' | 'next'>,
    next: string | undefined,
  ): Promise<LoadReply> {
    const reply = await this.driver.transfer.load({ ...part, expect: this.#state, next })
    if (reply === 'refused') {
      throw new UnsupportedError(
        `Another copy has taken over queue ${JSON.stringify(this.source.name)} in the target, or the target has lost a part of it`,
      )
    }
    this.#state = next
    return reply
  }
}

/** The state of a complete queue. It names the queues of its copy, and what they held. */
export function completeState(
  sources: readonly SourceQueue[],
  summaries: readonly Summary[],
): string {
  return completePrefix(sources) + digestKey(JSON.stringify(summaries))
}

function completePrefix(sources: readonly SourceQueue[]): string {
  return `complete ${digestKey(JSON.stringify(sources.map(({ name }) => name)))} `
}

/**
 * Gives a locked and empty target for each source. Or, with `isReleasing`, those of a copy that was
 * killed while it released them. Nothing is made in the store if one of its queues is in the way.
 */
export async function openTargets(
  store: CopyStore,
  sources: readonly SourceQueue[],
): Promise<{ targets: TargetQueue[]; isReleasing: boolean }> {
  const open = async (
    source: SourceQueue,
    as: Parameters<CopyStore['open']>[0],
  ): Promise<TargetQueue> => {
    const driver = await store.open(as)
    if (driver.place === source.driver.place)
      throw new UnsupportedError('from and to are the same store')
    return new TargetQueue(source, driver, (await driver.fleet()).options.copying)
  }

  const listed = new Map((await store.list()).map((info) => [info.name, info]))
  const found = new Map<string, TargetQueue>()
  for (const source of sources) {
    const { name, jobs } = source
    const info = listed.get(name)
    if (info && info.jobs !== jobs) throw existsError(name)
    if (info) found.set(name, await open(source, { name, jobs }))
  }
  const existing = [...found.values()]
  const locked = existing.filter(({ isLocked }) => isLocked)
  const someAreReleased = locked.length < existing.length && existing.length === sources.length
  const complete = completePrefix(sources)
  if (
    someAreReleased &&
    locked.length > 0 &&
    locked.every(({ state }) => state?.startsWith(complete))
  ) {
    return { targets: existing, isReleasing: true }
  }
  for (const target of existing) await rejectUsed(target)

  const targets: TargetQueue[] = []
  for (const source of sources) {
    const { name, jobs, unique } = source
    const target = found.get(name) ?? (await open(source, { name, jobs, unique }))
    // SQL can push to a queue that is not listed yet.
    if (!found.has(name)) await rejectUsed(target)
    targets.push(target)
  }
  const unfinished = targets.filter(({ isLocked }) => isLocked)
  for (const target of targets) await target.load({})
  // The source may have been used since, so nothing of an earlier try can be trusted.
  for (const target of unfinished) await erase(target)
  return { targets, isReleasing: false }
}

/** A queue that has never held anything passes: a kill between its making and its lock leaves one. */
async function rejectUsed({ source: { name }, driver, isLocked }: TargetQueue): Promise<void> {
  if (isLocked) return
  const { nextDelayed: _, ...counts } = await driver.counts()
  const { outcomes, options, overrides, paused } = await driver.fleet()
  const isCounted = [...Object.values(counts), ...Object.values(outcomes)].some(Boolean)
  if (isCounted || Object.keys(options).length > 0 || overrides || paused) throw existsError(name)
  for await (const _ of entriesOf((cursor) => driver.transfer.dumpRecords('cancelled', cursor)))
    throw existsError(name)
  for await (const _ of entriesOf((cursor) => driver.transfer.dumpValues(cursor)))
    throw existsError(name)
  await rejectWorkers(driver, name, 'target')
}

async function erase(target: TargetQueue): Promise<void> {
  const { driver } = target
  while ((await target.load({ erase: true })) === 'more');
  for await (const { group } of entriesOf((cursor) => driver.groups({ limit: 1000, cursor }))) {
    await Promise.all([
      driver.control({ kind: 'overrides', group, overrides: null }),
      driver.control({ kind: 'resume', group }),
    ])
  }
  await driver.control({ kind: 'resume' })
}

function existsError(name: string): UnsupportedError {
  return new UnsupportedError(
    `The target has a queue ${JSON.stringify(name)} already. Copy to another prefix or directory, or leave that queue out.`,
  )
}
