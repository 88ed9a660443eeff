import { hash } from 'node:crypto'
import { NO_KEY } from '../common/format.js'
import { STEP } from '../common/records.js'
import { RECEIPT_LIFE } from '../remote/receipts.js'
import { joinLua } from './join-lua.js'
import { files } from './lua/embedded.js'

/** The keys of a queue, in the order in which its scripts take them. Each takes the first few. */
export const QUEUE_KEYS = [
  ...['meta', 'receipts', 'receipt-order', 'waiting', 'delayed', 'keys'],
  ...['leases', 'held', 'unsettled', 'dead', 'dead-order'],
  ...['lanes', 'groups', 'group-order', 'ready', 'holds', 'expiring', 'debounced'],
  ...['values', 'value-order', 'jobs', 'inputs', 'blocked', 'followers', 'done', 'cancelled'],
] as const

/** How often, at least, a caller that makes receipts has them tidied. */
export const TIDY_INTERVAL = 20_000

const CONSTANTS = { NO_KEY, STEP, RECEIPT_TIME: RECEIPT_LIFE, TIDY_INTERVAL, MAX_PRIORITY: 1000 }

/** A Lua script, and the name that Redis caches it under. Its own arguments start at `ARGV[3]`. */
export interface Script {
  readonly source: string
  readonly sha: string
}

/** A script that runs a round of one queue's calls. */
export interface QueueScript extends Script {
  /** How many of {@link QUEUE_KEYS} it takes. */
  readonly keys: number
}

type Topic = keyof typeof files extends `${infer Name}.lua` ? Name : never

/** A server that is out of memory refuses any other script before it starts. */
const WHEN_FULL = ' flags=allow-oom'

function script(flags: string, topics: readonly Topic[]): Script {
  const constants = Object.entries(CONSTANTS).map(
    ([name, value]) => `local ${name} = ${JSON.stringify(value)}\n`,
  )
  const sources = [
    files['database.lua'],
    constants.join(''),
    ...topics.map((topic) => files[`${topic}.lua`]),
  ]
  const source = `#!lua${flags}\n${joinLua(sources)}`
  return { source, sha: hash('sha1', source) }
}

/** Most programs need few of the scripts, or none. */
function lazily<T>(make: () => T): () => T {
  let made: T | undefined
  return () => {
    made ??= make()
    return made
  }
}

function queueScript(flags: string, lastKey: string, topics: readonly Topic[]): () => QueueScript {
  return lazily(() => ({
    ...script(flags, ['prelude', 'keys', 'receipts', ...topics, 'round']),
    keys: QUEUE_KEYS.indexOf(lastKey as never) + 1,
  }))
}

const BATCHES: Topic[] = ['dead', 'moves', 'leases', 'inspect']
const PLAIN: Topic[] = ['plain-add', 'entries', 'layout', 'totals', 'plain-claim', ...BATCHES]
const GROUPS: Topic[] = [
  ...(['entries', 'layout', 'totals', 'groups', 'wake', 'lanes', 'limits', 'turns'] as const),
  ...(['grouped-claim', 'upgrade'] as const),
]
const GROUPED: Topic[] = [...GROUPS, 'controls', 'grouped-add', 'grouped-clear', ...BATCHES]
const JOB_ADDS: Topic[] = [...GROUPS, 'values', 'jobs', 'job-lanes', 'job-add']
const JOBS: Topic[] = [
  ...JOB_ADDS,
  'controls',
  'job-moves',
  'leases',
  'inspect',
  'job-removal',
  'job-lists',
]

/** A batch queue in format 1 or 2, or a job queue. */
export type QueueKind = 'plain' | 'grouped' | 'jobs'

/**
 * The scripts of each kind of queue. `growing` runs a round that adds records, and `draining` any
 * other, so that a full server can drain. A run defines each function of its script anew, so a round
 * that only adds has a shorter one.
 */
export const QUEUE_SCRIPTS: Record<
  QueueKind,
  Record<'adding' | 'growing' | 'draining', () => QueueScript>
> = {
  plain: {
    adding: queueScript('', 'keys', ['plain-add']),
    growing: queueScript('', 'dead-order', PLAIN),
    draining: queueScript(WHEN_FULL, 'dead-order', PLAIN),
  },
  grouped: {
    adding: queueScript('', 'debounced', [...GROUPS, 'grouped-add']),
    growing: queueScript('', 'debounced', GROUPED),
    draining: queueScript(WHEN_FULL, 'debounced', GROUPED),
  },
  jobs: {
    adding: queueScript('', 'cancelled', JOB_ADDS),
    growing: queueScript('', 'cancelled', JOBS),
    draining: queueScript(WHEN_FULL, 'cancelled', JOBS),
  },
}

/** For a round that only gets jobs, as all who wait for a result do. */
export const GET_JOBS: () => QueueScript = queueScript(WHEN_FULL, 'cancelled', [
  'job-reads',
  'jobs',
  'job-lists',
])

/** Adds one plain record, or nothing. */
export const LONE_PUSH: () => QueueScript = lazily(() => ({
  ...script('', ['lone-push']),
  keys: QUEUE_KEYS.indexOf('delayed') + 1,
}))

/** Notes a queue's name and kind. */
export const REGISTER: () => Script = lazily(() => script(WHEN_FULL, ['registry']))

/** Reads the names and kinds. As a script, its reply has one shape whatever a client's protocol. */
export const LIST: () => Script = lazily(() => script(' flags=no-writes', ['registry']))

/** Writes, removes or reads what processes say of themselves. */
export const HEARTBEATS: () => Script = lazily(() => script(WHEN_FULL, ['heartbeats']))
