import { closest } from 'fastest-levenshtein'
import type { QueueSettings } from './settings.js'
import {
  count,
  directory,
  flag,
  rate,
  share,
  size,
  storeType,
  text,
  time,
  type ValueReader,
} from './values.js'

/** An option as files spell it. */
export interface Key {
  readonly option: keyof QueueSettings
  /** The field of that option, if it is an object that is set field by field. */
  readonly field?: string
  readonly ini: string
  readonly reader: ValueReader<unknown>
  /** Whether a number of 0 or less stands for the default, as it does in Gitea. */
  readonly zeroIsDefault?: true
}

function limitKeys(option: 'fleet' | 'perGroup', start: string): Key[] {
  return [
    {
      option,
      field: 'maxWorkers',
      ini: `${start}_MAX_WORKERS`,
      reader: count,
      zeroIsDefault: true,
    },
    { option, field: 'rate', ini: `${start}_RATE`, reader: rate },
    { option, field: 'costRate', ini: `${start}_COST_RATE`, reader: rate },
  ]
}

const KEYS: readonly Key[] = [
  { option: 'type', ini: 'TYPE', reader: storeType },
  { option: 'dataDir', ini: 'DATADIR', reader: directory },
  { option: 'url', ini: 'CONN_STR', reader: text },
  { option: 'prefix', ini: 'PREFIX', reader: text },
  { option: 'listenUrl', ini: 'LISTEN_URL', reader: text },
  { option: 'migrate', ini: 'MIGRATE', reader: flag },
  { option: 'capacity', ini: 'LENGTH', reader: count, zeroIsDefault: true },
  { option: 'batchSize', ini: 'BATCH_LENGTH', reader: count, zeroIsDefault: true },
  { option: 'linger', ini: 'LINGER', reader: time },
  { option: 'maxWorkers', ini: 'MAX_WORKERS', reader: count, zeroIsDefault: true },
  { option: 'pushTimeout', ini: 'PUSH_TIMEOUT', reader: time },
  { option: 'retryDelay', ini: 'RETRY_DELAY', reader: time },
  { option: 'maxAttempts', ini: 'MAX_ATTEMPTS', reader: count, zeroIsDefault: true },
  { option: 'leaseTime', ini: 'LEASE_TIME', reader: time, zeroIsDefault: true },
  { option: 'timeout', ini: 'TIMEOUT', reader: time, zeroIsDefault: true },
  { option: 'rate', ini: 'RATE', reader: rate },
  { option: 'sync', ini: 'SYNC', reader: flag },
  { option: 'maxItemBytes', ini: 'MAX_ITEM_BYTES', reader: size, zeroIsDefault: true },
  ...limitKeys('fleet', 'FLEET'),
  ...limitKeys('perGroup', 'PER_GROUP'),
  { option: 'perGroup', field: 'ordered', ini: 'PER_GROUP_ORDERED', reader: flag },
  {
    option: 'perGroup',
    field: 'capacity',
    ini: 'PER_GROUP_LENGTH',
    reader: count,
    zeroIsDefault: true,
  },
  { option: 'debounce', field: 'wait', ini: 'DEBOUNCE_WAIT', reader: time },
  {
    option: 'debounce',
    field: 'maxWait',
    ini: 'DEBOUNCE_MAX_WAIT',
    reader: time,
    zeroIsDefault: true,
  },
  { option: 'keep', ini: 'KEEP', reader: time },
  { option: 'maxKept', ini: 'MAX_KEPT', reader: count, zeroIsDefault: true },
  { option: 'share', ini: 'SHARE', reader: share },
  { option: 'heartbeat', ini: 'HEARTBEAT', reader: flag },
]

/** Gitea names its Redis keys by these. Our stored format is our own. */
const IGNORED = ['QUEUE_NAME', 'SET_NAME']
const RETIRED = ['WORKERS', 'BOOST_WORKERS', 'BOOST_TIMEOUT', 'BLOCK_TIMEOUT', 'WRAP_IF_NECESSARY']

function fold(spelling: string): string {
  return spelling.toLowerCase().replace(/[\s_.-]/g, '')
}

/** The key as code spells it, such as `fleet.rate`. */
function pathOf({ option, field }: Key): string {
  return field ? `${option}.${field}` : option
}

const KEYS_BY_SPELLING = new Map(
  KEYS.flatMap((key) => [key.ini, pathOf(key)].map((spelling) => [fold(spelling), key] as const)),
)

/** Whether this names an option that is an object of keys, such as `fleet`. */
export function hasFields(spelling: string): boolean {
  return KEYS.some(({ option, field }) => field && fold(option) === fold(spelling))
}

/** Finds a key by its INI name or its option's, in any letter case. */
export function findKey(spelling: string): Key | undefined {
  return KEYS_BY_SPELLING.get(fold(spelling))
}

/** Whether Gitea once had this key, and has dropped it. */
export function isRetired(spelling: string): boolean {
  return RETIRED.some((name) => fold(name) === fold(spelling))
}

/** Whether Gitea has this key, and we have no use for it. */
export function isGiteasOwn(spelling: string): boolean {
  return IGNORED.some((name) => fold(name) === fold(spelling))
}

/** The key that a wrong spelling is nearest to, as a file of this style would write it. */
export function nearestKey(spelling: string, style: 'ini' | 'option'): string {
  // Only the start is compared, since a key may be as long as the file.
  const folded = fold(spelling.slice(0, 64))
  const nearest =
    KEYS.find(({ option }) => fold(option) === folded) ??
    (findKey(closest(folded, [...KEYS_BY_SPELLING.keys()])) as Key)
  return style === 'ini' ? nearest.ini : pathOf(nearest)
}
