import { checkFunction, describeValue } from '@pool/core/extend'
import { rejectUnknownOptions } from '../../base/check-options.js'
import { checkObject, checkText } from '../../base/check-value.js'
import { copyContents, countRecords } from './contents.js'
import { CopyStore, type StoreOptions } from './copy-store.js'
import { checkUnchanged, chooseQueues, inspectSource, type SourceQueue } from './source.js'
import { openTargets, type TargetQueue } from './target.js'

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
    const { targets, areComplete } = await openTargets(to, sources)
    const copies: CopiedQueue[] = []
    for (const target of targets) {
      const { name } = target.source
      const copied = areComplete
        ? await countRecords(target.source)
        : await copyContents(target, (count) => onProgress?.({ name, copied: count }))
      copies.push({ name, copied })
    }
    if (!areComplete) await complete(targets)
    for (const target of targets) await target.release()
    return copies
  } finally {
    await Promise.all([from.close(), to.close()])
  }
}

async function complete(targets: readonly TargetQueue[]): Promise<void> {
  for (const { source } of targets) await checkUnchanged(source)
  for (const target of targets) await target.markComplete()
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
