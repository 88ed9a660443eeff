import { abortable, checkSignal } from '@pool/core/extend'
import { checkTransaction } from '../../features/transactions.js'
import { decodeItem, encodeItem } from '../../runtime/push/item.js'
import { checkGroupName as checkName } from '../../settings/limits.js'
import { PendingJob } from './pending-job.js'
import type { JobClient, JobQueue } from './types.js'

/** Gives the queue that a client is to use now, or the promise of it while it is being opened. */
export type FindQueue<T, R> = () => JobQueue<T, R> | Promise<JobQueue<T, R>>

type Adds<T, R> = Pick<JobQueue<T, R>, 'add' | 'addMany'>

/** Makes the client of the queue `name`. It keeps nothing, so it follows a queue that is reopened. */
export function createJobClient<T, R>(name: string, find: FindQueue<T, R>): JobClient<T, R> {
  const open = async (signal?: AbortSignal): Promise<JobQueue<T, R>> =>
    abortable(Promise.resolve(find()), checkSignal(signal))

  const addsTo = (pick: (queue: JobQueue<T, R>) => Adds<T, R>): Adds<T, R> => ({
    async add(input, options) {
      const found = find()
      if (!(found instanceof Promise)) return pick(found).add(input, options)
      // The caller may change its input while the queue opens.
      const copy = decodeItem(encodeItem(input, Infinity)) as T
      return onceOpen(found, options?.signal, (queue) => pick(queue).add(copy, options))
    },
    async addMany(inputs, options) {
      const found = find()
      if (!(found instanceof Promise)) return pick(found).addMany(inputs, options)
      const own = Array.isArray(inputs) ? inputs.slice() : inputs
      return onceOpen(found, options?.signal, (queue) => pick(queue).addMany(own, options))
    },
  })

  return {
    name,
    ...addsTo((queue) => queue),
    within(tx) {
      checkTransaction(tx)
      return addsTo((queue) => queue.within(tx))
    },
    job(id) {
      const checked = checkName('id', id)
      return new PendingJob(checked, name, async (signal) => (await open(signal)).job(checked))
    },
    jobs: async (options) => (await open()).jobs(options),
    stats: async () => (await open()).stats(),
  }
}

/**
 * Makes an add the moment that its queue is open, whether or not it has a signal. Were it to wait
 * any longer, a later add could overtake it, and the older input of a key would stand.
 */
async function onceOpen<Q, V>(
  opening: Promise<Q>,
  signal: AbortSignal | undefined,
  add: (queue: Q) => Promise<V>,
): Promise<V> {
  checkSignal(signal)
  const adding = opening.then(add)
  // After an abort no one waits for it. It has the signal too, and so adds nothing.
  adding.catch(() => {})
  await abortable(opening, signal)
  return adding
}
