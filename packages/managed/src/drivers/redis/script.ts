import { hash } from 'node:crypto'
import { STEP } from '../common/records.js'
import { KEYS } from '../contract/jobs.js'
import { RECEIPT_LIFE } from '../remote/receipts.js'
import { files } from './lua/embedded.js'

/** The version of the stored format. */
export const FORMAT = '3'

/** The keys of a queue, in the order in which lua/prelude.lua takes them. */
export const QUEUE_KEYS: readonly string[] = [
  ...['meta', 'receipts', 'receipt-order', 'records', 'states', 'details', 'lists', 'key-counts'],
  ...['deadlines', 'lease-states', 'group-states', 'group-names', 'turns', 'group-holds'],
  ...['group-expiries', 'values', 'value-order', 'follows'],
]

/** The most records or arguments that one command or one call takes. */
export const CHUNK: number = STEP

/** The most records that share a state, and a member of a list. */
export const RUN = 64

/** A longer text shares no state, since each record of a state counts as long as the longest. */
export const SMALL = 1024

const CONSTANTS = Object.entries({
  ...{ FORMAT, CHUNK, RUN, SMALL, RECEIPT_LIFE },
  ...{ MAX_PRIORITY: 1000, MIDDLE: 5e14, KEYS_SPACE: KEYS },
}).map(([name, value]) => `local ${name} = ${JSON.stringify(value)}`)

const MODULES = [
  ...(['round', 'receipts', 'cohorts', 'lists', 'places', 'groups', 'lanes', 'wake'] as const),
  ...(['limits', 'rates', 'turns', 'rotation', 'adding', 'choosing', 'claiming'] as const),
  ...(['leases', 'recovery', 'settling', 'ends', 'following', 'values', 'changes'] as const),
  ...(['removal', 'controlling', 'inspecting'] as const),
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
    const source = `#!lua${flags}\n${files['database.lua']}${body()}`.replace(/^ *--.*\n/gm, '')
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
      ...CONSTANTS,
      files['prelude.lua'],
      ...MODULES.map((name) => `local ${name} = setmetatable({ false }, UNLOADED)`),
      ...MODULES.map((name) => `${name}[1] = function()\n${files[`${name}.lua`]}end`),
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
export const LONE_ADD: () => Script = script('', () =>
  [...CONSTANTS, files['lone-add.lua']].join('\n'),
)

/** The keys that it takes. */
export const LONE_ADD_KEYS: readonly string[] = [
  ...['meta', 'receipts', 'receipt-order', 'records', 'states', 'lists'],
  ...['group-states', 'group-names', 'turns'],
]

/** Notes a queue's name and kind. */
export const REGISTER: () => Script = script(WHEN_FULL, () => files['registry.lua'])

/** Reads the names and kinds. As a script, its reply has one shape whatever a client's protocol. */
export const LIST: () => Script = script(' flags=no-writes', () => files['registry.lua'])

/** Writes, removes or reads what processes say of themselves. */
export const HEARTBEATS: () => Script = script(WHEN_FULL, () => files['heartbeats.lua'])
