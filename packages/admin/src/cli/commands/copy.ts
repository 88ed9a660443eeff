import { type CopiedQueue, copyQueues, type StoreOptions } from '@pool/managed'
import { formatCount, plural } from '../../shared/wording.js'
import type { CommonFlags } from '../connect.js'
import { Failure, noSuchQueue, quote } from '../failure.js'
import { Stores, typeOfUrl } from '../stores.js'
import { say, sayJson, sayTable, showProgress } from '../terminal.js'

interface CopyFlags extends CommonFlags {
  to: string
  toPrefix?: string
}

/** Copies the named queues, or all, to another store. */
export async function copy(names: string[], flags: CopyFlags): Promise<void> {
  if (flags.admin !== undefined) {
    const advice = 'Stop the application, and name its store with --data, --url or --config.'
    throw new Failure('usage', 'A copy cannot be made through --admin.', advice)
  }
  const to = targetOf(flags)
  const stores = await Stores.from(flags)
  const [first] = names
  stores.checkPrefixApplies(first)
  const from = stores.onlyStoreOf(names)
  const known = (await stores.beside(first)).map(({ name }) => name)
  stores.checkReachable(first, { mayBeNew: false })
  const unknown = names.find((name) => !known.includes(name))
  if (unknown !== undefined) throw noSuchQueue(unknown, known)
  if (known.length === 0) throw new Failure('notFound', 'The source has no queues.')

  let latest: CopiedQueue | undefined
  const stopProgress = showProgress(() =>
    latest
      ? `Copied ${plural(latest.copied, 'item')} of ${quote(latest.name)} so far…`
      : 'Preparing…',
  )
  const copies = await copyQueues({
    from,
    to,
    queues: first === undefined ? undefined : names,
    onProgress(progress) {
      latest = progress
    },
  }).finally(stopProgress)
  if (flags.json) return sayJson(copies)
  const rows = copies.map(({ name, copied }) => ({ QUEUE: name, COPIED: formatCount(copied) }))
  sayTable(rows, ['COPIED'])
  say('The source still has them all. Start the application on the new store only.')
}

function targetOf({ to, toPrefix }: CopyFlags): StoreOptions {
  if (to.includes('://')) return { type: typeOfUrl(to), url: to, prefix: toPrefix }
  // It would be taken for a directory, and may hold a password, so it is not repeated.
  if (/^[^/\\]{2,}:/.test(to)) {
    throw new Failure('usage', '--to must be a redis:// or postgres:// URL, or a directory.')
  }
  if (toPrefix !== undefined) {
    throw new Failure(
      'usage',
      '--to-prefix cannot apply, since only Redis and PostgreSQL have one.',
    )
  }
  return { type: 'level', dataDir: to }
}
