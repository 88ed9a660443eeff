import { escapeName } from '../../../common/format.js'
import { takeBack } from '../../settling.js'
import { countRecords } from '../../state.js'
import type { Database } from '../database.js'
import { endOf, NAMES, prefixOf } from '../layout.js'
import { Migration, oldPrefixOf, wasJobQueue } from '../migrations/migration.js'
import { Rewriting } from '../rewriting.js'
import { STATE } from '../storage.js'
import { LevelTransactions } from '../transactions.js'
import { Rebuild } from './rebuild.js'

/** What a repair found of one queue. */
export interface RepairedQueue {
  /** The queue's name. */
  readonly name: string
  /** How many items were recovered whole: in any state, and kept jobs too. */
  readonly recovered: number
  /** How many were found changed. What is left of them goes to the dead list, at the latest in its turn. */
  readonly damaged: number
  /** How many the queue is known to have held, and were not found. Undefined if nothing tells. */
  readonly lost: number | undefined
}

/** Makes a whole queue of what was salvaged. What it lost besides items is added to `damage`. */
export async function repairQueue(
  database: Database,
  name: string,
  damage: string[],
): Promise<RepairedQueue> {
  const [prefix, listing] = [prefixOf(name), NAMES + escapeName(name)]
  const { old, listed, hasPresent, hasEarlier, jobs } = await database.run(async () => {
    const old = STATE.decode(database.get(`${prefix}state`) ?? '', '')
    const listed = database.get(listing)
    const record = await firstUnder(database, `${prefix}record/`)
    const seemsJobs = wasJobQueue(database, name) || /^[^\n]*"job":\{"addedAt"/.test(record ?? '')
    return {
      old,
      listed,
      hasPresent: (await firstUnder(database, prefix)) !== undefined,
      hasEarlier: (await firstUnder(database, oldPrefixOf(name))) !== undefined,
      jobs: old?.jobs ?? (listed === 'jobs' || seemsJobs),
    }
  })
  const told = new Set<string>()
  const tell = (key: string): void => {
    const what = key === 'state' ? 'the limits, pause and stored options' : `the "${key}" record`
    told.add(`queue ${JSON.stringify(name)} has lost ${what}`)
  }
  const transactions = new LevelTransactions(database, name, jobs)
  let lost: number | undefined = 0
  let damaged = 0
  if (hasPresent) ({ lost, damaged } = await new Rebuild(transactions, old, tell).run())
  if (hasEarlier && old && !old.migrating) {
    // The migration had ended, and only the deletion of these keys was lost.
    await new Rewriting(transactions).each(oldPrefixOf(name), () => {})
  } else if (hasEarlier) {
    const migration = new Migration(transactions, tell)
    const missed = await migration.run(true)
    lost = missed === undefined || lost === undefined ? undefined : Math.max(lost, missed)
    damaged += migration.damaged
  }
  const found = await new Rewriting(transactions).part((rules) => {
    takeBack(rules, [...rules.leases.byToken.values()])
    const isUnique = listed === 'unique' || (listed !== 'simple' && rules.state.options.unique)
    database.put(listing, jobs ? 'jobs' : isUnique ? 'unique' : 'simple')
    return countRecords(rules.state)
  })
  damage.push(...told)
  return { name, recovered: found - damaged, damaged, lost }
}

async function firstUnder(database: Database, prefix: string): Promise<string | undefined> {
  for await (const [, text] of database.entries(prefix, endOf(prefix))) return text
  return undefined
}
