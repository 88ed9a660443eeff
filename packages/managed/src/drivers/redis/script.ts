import { hash } from 'node:crypto'
import { PORTION } from '../common/records.js'
import { KEYS } from '../contract/jobs.js'
import { RECEIPT_LIFE } from '../remote/receipts.js'
import { files } from './lua/embedded.js'

/** The version of the stored format. */
export const FORMAT = '3'

/** The keys of a queue, by their names in the scripts. */
const KEY_NAMES = {
  META: 'meta',
  RECEIPTS: 'receipts',
  RECEIPT_ORDER: 'receipt-order',
  RECORDS: 'records',
  STATES: 'states',
  LISTS: 'lists',
  GROUPS: 'group-states',
  GROUP_NAMES: 'group-names',
  TURNS: 'turns',
  DETAILS: 'details',
  KEY_COUNTS: 'key-counts',
  DEADLINES: 'deadlines',
  LEASES: 'lease-states',
  HOLDS: 'group-holds',
  EXPIRIES: 'group-expiries',
  VALUES: 'values',
  VALUE_ORDER: 'value-order',
  FOLLOWS: 'follows',
}

/** The same, in the order in which the scripts take them. */
export const QUEUE_KEYS: readonly string[] = Object.values(KEY_NAMES)

/** The most records that share a state, and a member of a list. */
export const RUN = 64

/** A longer text shares no state, since each record of a state counts as long as the longest. */
export const SMALL = 1024

/** About the most text in a run of inline records. A claim of one of them writes the others again. */
export const RUN_TEXT = 8192

const CONSTANTS = {
  ...{ FORMAT, PORTION, RUN, SMALL, RUN_TEXT, RECEIPT_LIFE },
  ...{ MAX_PRIORITY: 1000, MIDDLE: 5e14, KEYS_SPACE: KEYS },
}

/** What stands for a name in a script. As variables they would cost each run, and a function may see only 60. */
const SUBSTITUTES = new Map([
  ...Object.entries(CONSTANTS).map(([name, value]) => [name, JSON.stringify(value)] as const),
  ...Object.keys(KEY_NAMES).map((name, at) => [name, `KEYS[${at + 1}]`] as const),
])

const MODULES = [
  ...(['round', 'receipts', 'cohorts', 'lists', 'places', 'groups', 'lanes', 'wake'] as const),
  ...(['limits', 'rates', 'turns', 'rotation', 'adding', 'choosing', 'claiming'] as const),
  ...(['leases', 'recovery', 'settling', 'ends', 'following', 'values', 'changes'] as const),
  ...(['removal', 'controlling', 'inspecting', 'transfer'] as const),
]

/** A Lua script, and the name that Redis caches it under. Its own arguments start at `ARGV[3]`. */
export interface Script {
  readonly source: string
  readonly sha: string
}

/** A server that is out of memory refuses any other script before it starts. */
export const WHEN_FULL = ' flags=allow-oom'

/** Most programs need few of the scripts, or none, so each is made at its first use. */
function script(flags: string, body: () => string): () => Script {
  let made: Script | undefined
  return () => {
    if (made) return made
    const source = `#!lua${flags}\n${files['database.lua']}${body()}`
      .replace(/^ *--.*\n/gm, '')
      .replace(/\b[A-Z_]+\b/g, (name) => SUBSTITUTES.get(name) ?? name)
    made = { source, sha: hash('sha1', source) }
    return made
  }
}

/**
 * A script that has all the modules, and ends with `main`.
 *
 * Redis runs a script from its top each time, and defining every function would take longer than
 * most rounds do. So a module is an empty table, named as its file is, until a member is first read.
 * Only then does its file run, and fill it.
 */
export function queueScript(flags: string, main: string): () => Script {
  return script(flags, () =>
    [
      files['prelude.lua'],
      ...MODULES.map((name) => `local ${name} = setmetatable({}, UNLOADED)`),
      'function runFile(module)',
      ...MODULES.map((name) => `if module == ${name} then\n${files[`${name}.lua`]}return end`),
      'end',
      main,
    ].join('\n'),
  )
}

const RUN_CALLS = 'return round.guard(round.runCalls)'

/** Runs a round that adds records. */
export const GROWING: () => Script = queueScript('', RUN_CALLS)

/** Runs any other round, so that a full server can drain. */
export const DRAINING: () => Script = queueScript(WHEN_FULL, RUN_CALLS)

/** Adds one plain record, or nothing. */
export const LONE_ADD: () => Script = script('', () => files['lone-add.lua'])

/** The keys that it takes. */
export const LONE_ADD_KEYS: readonly string[] = QUEUE_KEYS.slice(0, QUEUE_KEYS.indexOf('turns') + 1)

/** Notes a queue's name and kind. */
export const REGISTER: () => Script = script(WHEN_FULL, () => files['registry.lua'])

/** Reads the names and kinds. As a script, its reply has one shape whatever a client's protocol. */
export const LIST: () => Script = script(' flags=no-writes', () => files['registry.lua'])

/** Writes, removes or reads what processes say of themselves. */
export const HEARTBEATS: () => Script = script(WHEN_FULL, () => files['heartbeats.lua'])
