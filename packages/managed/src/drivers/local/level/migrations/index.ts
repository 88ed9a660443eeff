// The only code that knows formats 1 and 2.
import { StoreError } from '../../../../base/errors.js'
import { damageError } from '../errors.js'
import type { LevelTransactions } from '../transactions.js'
import { Migration } from './migration.js'

/** The `version` of a directory in either format. Both releases refuse any other. */
export const OLD_VERSION = '1'

/** Matches the keys of a queue in either format, and finds its escaped name. */
export const OLD_KEYS: RegExp =
  /^data\/([^/]+)\/(?:state$|(?:back|front|lane|dead|delayed|blocked|job)[/0])/

/** Brings a queue to the present format, if it is not. Damage that would lose a setting stops it. */
export async function migrateAtOpen(
  transactions: LevelTransactions,
  onError: ((error: Error) => void) | undefined,
): Promise<void> {
  const { database, name } = transactions
  const queue = `queue ${JSON.stringify(name)}`
  const lost = await new Migration(transactions, (key) => {
    throw damageError(database.path, `the "${key}" record of ${queue} is missing or wrong`)
  }).run()
  if (!lost) return
  const message = `${lost} items of ${queue} in ${database.path} are lost: their records were missing`
  onError?.(new StoreError('ERR_STORE_FORMAT', message))
}
