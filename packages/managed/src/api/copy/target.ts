// The queues that a copy writes. Each has the stored option `copying` until all are complete:
//
//   marked ──▶ erased ──▶ loaded ──▶ complete ──▶ released
//
// All are marked before any is loaded, and all are complete before any is released. So a queue
// that has no mark, beside a complete one of the same copy, has been released.
import { UnsupportedError } from '../../base/errors.js'
import { digestKey } from '../../drivers/common/format.js'
import { newId } from '../../drivers/common/records.js'
import type { LoadPart, LoadReply } from '../../drivers/contract/transfer.js'
import { entriesOf } from '../../features/paging.js'
import type { CopyStore, TransferDriver } from './copy-store.js'
import { rejectWorkers, type SourceQueue } from './source.js'

export class TargetQueue {
  readonly source: SourceQueue
  readonly driver: TransferDriver
  readonly #completeMark: string
  #mark: string | undefined

  constructor(
    source: SourceQueue,
    driver: TransferDriver,
    mark: string | undefined,
    completeMark: string,
  ) {
    this.source = source
    this.driver = driver
    this.#mark = mark
    this.#completeMark = completeMark
  }

  get isMarked(): boolean {
    return this.#mark !== undefined
  }

  get isComplete(): boolean {
    return this.#mark === this.#completeMark
  }

  /** Each part changes the mark. So a second copier, or a store that lost a write, stops this one. */
  load(part: Omit<LoadPart, 'expect' | 'next'>): Promise<LoadReply> {
    return this.#load(part, newId())
  }

  async markComplete(): Promise<void> {
    await this.#load({}, this.#completeMark)
  }

  async release(): Promise<void> {
    if (this.isMarked) await this.#load({}, undefined)
  }

  async #load(
    part: Omit<LoadPart, 'expect' | 'next'>,
    next: string | undefined,
  ): Promise<LoadReply> {
    const reply = await this.driver.transfer.load({ ...part, expect: this.#mark, next })
    if (reply === 'refused') {
      throw new UnsupportedError(
        `Another copy has taken over queue ${JSON.stringify(this.source.name)} in the target, or the target has lost a part of it`,
      )
    }
    this.#mark = next
    return reply
  }
}

/**
 * Gives a marked and empty target for each source. Or, with `areComplete`, those of a copy that was
 * killed while it released them. Nothing is made in the store if one of its queues is in the way.
 */
export async function openTargets(
  store: CopyStore,
  sources: readonly SourceQueue[],
): Promise<{ targets: TargetQueue[]; areComplete: boolean }> {
  const completeMark = `complete ${digestKey(JSON.stringify(sources.map(({ name }) => name)))}`
  const open = async (
    source: SourceQueue,
    as: Parameters<CopyStore['open']>[0],
  ): Promise<TargetQueue> => {
    const driver = await store.open(as)
    if (driver.place === source.driver.place)
      throw new UnsupportedError('from and to are the same store')
    return new TargetQueue(source, driver, (await driver.fleet()).options.copying, completeMark)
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
  const marked = existing.filter(({ isMarked }) => isMarked)
  const someAreReleased = marked.length < existing.length && existing.length === sources.length
  if (someAreReleased && marked.length > 0 && marked.every(({ isComplete }) => isComplete)) {
    return { targets: existing, areComplete: true }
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
  const unfinished = targets.filter(({ isMarked }) => isMarked)
  for (const target of targets) await target.load({})
  // The source may have been used since, so nothing of an earlier try can be trusted.
  for (const target of unfinished) await erase(target)
  return { targets, areComplete: false }
}

/** A queue that has never held anything passes: a kill between its making and its mark leaves one. */
async function rejectUsed({ source: { name }, driver, isMarked }: TargetQueue): Promise<void> {
  if (isMarked) return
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
