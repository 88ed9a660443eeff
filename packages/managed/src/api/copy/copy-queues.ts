import { checkFunction, describeValue } from '@pool/core/extend'
import { rejectUnknownOptions } from '../../base/check-options.js'
import { checkObject, checkText } from '../../base/check-value.js'
import { UnsupportedError } from '../../base/errors.js'
import { copyContents, copyControls } from './contents.js'
import { CopyStore, type StoreOptions } from './copy-store.js'
import { type Summary, summarize } from './reading.js'
import {
  changedError,
  checkCounts,
  checkNoNewQueue,
  chooseQueues,
  inspectSource,
  type SourceQueue,
} from './source.js'
import { completeState, openTargets, type TargetQueue } from './target.js'

/** The options of {@link copyQueues}. */
export interface CopyQueuesOptions {
  /** The store to read. */
  readonly from: StoreOptions
  /** The store to write. */
  readonly to: StoreOptions
  /** The names of the queues to copy. By default all that `from` has. */
  readonly queues?: readonly string[] | undefined
  /** Called each time that more of a queue has been stored. If it throws, the copy stops. */
  readonly onProgress?: ((progress: CopiedQueue) => void) | undefined
}

/** How much of a queue has been copied. */
export interface CopiedQueue {
  /** The queue's name. */
  readonly name: string
  /** The number of its items or jobs, those that have ended included. */
  readonly copied: number
}

/**
 * Copies queues from one LevelDB, Redis or PostgreSQL store to another, with their ids, order, due
 * times, results, dependencies, steps, messages, schedules and limits. Stop their workers and
 * producers first. The source keeps all that it has.
 *
 * No copy can be opened until all are complete. If this fails or is killed, call it again: it
 * replaces the unfinished copies.
 *
 * @throws `UnsupportedError` if a queue has workers or changes meanwhile, if the target has it
 * already, or if `queues` would part jobs from their dependencies, children or parents.
 */
export async function copyQueues(options: CopyQueuesOptions): Promise<CopiedQueue[]> {
  checkOptions(options)
  const { queues, onProgress } = options
  const from = new CopyStore('from', options.from)
  const to = new CopyStore('to', options.to)
  try {
    const sources: SourceQueue[] = []
    for (const info of await chooseQueues(from, queues))
      sources.push(await inspectSource(from, info))
    const { targets, isReleasing } = await openTargets(to, sources)
    let summaries: Summary[]
    if (isReleasing) {
      summaries = await checkEarlierCopy(targets)
    } else {
      summaries = await copyAll(targets, onProgress)
      await checkNoNewQueue(from, queues, sources)
      for (const source of sources) await checkCounts(source)
      const state = completeState(sources, summaries)
      for (const target of targets) await target.complete(state)
    }
    for (const target of targets) await target.release()
    return sources.map(({ name }, at) => ({ name, copied: (summaries[at] as Summary).records }))
  } finally {
    await Promise.all([from.close(), to.close()])
  }
}

async function copyAll(
  targets: readonly TargetQueue[],
  onProgress: CopyQueuesOptions['onProgress'],
): Promise<Summary[]> {
  const summaries: Summary[] = []
  for (const target of targets) {
    const { name } = target.source
    summaries.push(await copyContents(target, (copied) => onProgress?.({ name, copied })))
  }
  for (const [at, { source, driver }] of targets.entries()) {
    const { checksum } = await summarize(source.driver, driver)
    if (checksum !== summaries[at]?.checksum) throw changedError(source.name)
  }
  for (const { source, driver } of targets) await copyControls(source.driver, driver)
  return summaries
}

/** Its released queues may be in use, so it cannot start over if the source has changed. */
async function checkEarlierCopy(targets: readonly TargetQueue[]): Promise<Summary[]> {
  const summaries: Summary[] = []
  for (const { source, driver } of targets) summaries.push(await summarize(source.driver, driver))
  const expected = completeState(
    targets.map(({ source }) => source),
    summaries,
  )
  if (targets.every(({ state }) => state === undefined || state === expected)) return summaries
  throw new UnsupportedError(
    'The source has changed since an earlier copy, of which some queues can be opened already. Copy to another prefix or directory.',
  )
}

function checkOptions(options: CopyQueuesOptions): void {
  checkObject('options', options)
  rejectUnknownOptions('copyQueues', options, ['from', 'to', 'queues', 'onProgress'])
  const { queues = [], onProgress } = options
  if (!Array.isArray(queues)) {
    throw new TypeError(`queues must be an array of names, got ${describeValue(queues)}`)
  }
  for (const name of queues) checkText('a name in queues', name)
  if (onProgress !== undefined) checkFunction('onProgress', onProgress)
}
