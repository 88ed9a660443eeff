// Brings a queue that 0.1 or 0.2 stored, in format 1 or 2, to the present format.
import { newId } from '../../common/records.js'
import type { Connection } from '../connection.js'
import { FORMAT, QUEUE_KEYS, queueScript, WHEN_FULL } from '../script.js'
import { files } from './embedded.js'

/** The keys of formats 1 and 2 that format 3 does not keep, in the order in which the script takes them. */
const OLD_KEYS = [
  ...['waiting', 'delayed', 'keys', 'leases', 'held', 'unsettled', 'dead', 'dead-order'],
  ...['lanes', 'groups', 'group-order', 'ready', 'holds', 'expiring', 'debounced'],
  ...['jobs', 'inputs', 'blocked', 'followers', 'done', 'cancelled'],
]

/** A queue that is being migrated has the present version already, which keeps earlier releases out. */
const VERSIONS = ['1', '2', FORMAT]

const BYTES_AT_ONCE = 4 * 1024 * 1024

/** A full server must be able to migrate, or it could not drain. */
const MIGRATE_PART = queueScript(
  WHEN_FULL,
  `local old = {}\ndo\n${files['old-records.lua']}end\n${files['from-formats-1-and-2.lua']}`,
)

/** Which queue to migrate. */
export interface Migration {
  readonly connection: Connection
  /** Starts each of the queue's keys. */
  readonly base: string
  /** Whether it was opened as a job queue. If it is the other kind, nothing is changed. */
  readonly jobs: boolean
  readonly timeout: number
  readonly clock: (() => number) | undefined
}

/**
 * Runs the parts of a migration until none is left. The server keeps how far it has come, so any
 * number of processes can share the work, and go on with that of one that died.
 *
 * @returns False if it knows no such version.
 */
export async function migrate(
  version: string,
  migration: Migration,
  wasUnique: () => Promise<boolean>,
): Promise<boolean> {
  if (!VERSIONS.includes(version)) return false
  const unique = await wasUnique()
  while (await migratePart(migration, unique, BYTES_AT_ONCE));
  return true
}

/** Moves about `bytes` of records, and resolves to whether more are left. */
export async function migratePart(
  { connection, base, jobs, timeout, clock }: Migration,
  unique: boolean,
  bytes: number,
): Promise<boolean> {
  const request = { bytes, jobs: jobs || undefined, unique, opens: newId(), now: clock?.() }
  const more = await connection.run({
    script: MIGRATE_PART(),
    keys: [...QUEUE_KEYS, ...OLD_KEYS].map((key) => base + key),
    values: [`${base}hints`, JSON.stringify(request)],
    timeout,
  })
  return Number(more) === 1
}
