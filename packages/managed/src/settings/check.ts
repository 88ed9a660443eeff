import { checkCount, checkDuration, checkFunction, checkSignal } from '@pool/core/extend'
import { rejectUnknownOptions } from '../base/check-options.js'
import {
  type Check,
  checkAboveZero,
  checkDelay,
  checkFlag,
  checkObject,
  checkText,
  isPath,
  must,
} from '../base/check-value.js'
import { checkDebounce, checkLimits, checkPerGroup, checkShare } from './limits.js'
import type { QueueOptions } from './options.js'
import { origins } from './origins.js'
import type { Settings } from './settings.js'

function hasMethod(value: unknown, method: string): boolean {
  return typeof Object(value)[method] === 'function'
}

/** `null` removes an option that is stored with the queue. */
function orNull(check: Check): Check {
  return (name, value) => (value === null ? null : check(name, value))
}

const CHECKS: Record<keyof QueueOptions, Check> = {
  type: must('"level", "memory", "redis", "postgres" or "immediate"', (value) =>
    ['level', 'memory', 'redis', 'postgres', 'immediate'].includes(value as string),
  ),
  dataDir: must('the path of a directory', isPath),
  url: checkText,
  prefix: checkText,
  listenUrl: checkText,
  migrate: checkFlag,
  capacity: checkCount,
  batchSize: checkCount,
  linger: checkDelay,
  maxWorkers: checkCount,
  pushTimeout: checkDuration,
  retryDelay: (name, value) => typeof value === 'function' || checkDelay(name, value),
  maxAttempts: checkCount,
  leaseTime: (name, value) => checkAboveZero(name, checkDelay(name, value)),
  timeout: (name, value) => checkAboveZero(name, checkDuration(name, value)),
  rate(name, value) {
    checkObject(name, value)
    rejectUnknownOptions(name, value as object, ['limit', 'interval'])
    checkCount(`${name}.limit`, Object(value).limit)
    checkDelay(`${name}.interval`, Object(value).interval)
  },
  sync: checkFlag,
  maxItemBytes: checkCount,
  fleet: orNull(checkLimits),
  perGroup: orNull(checkPerGroup),
  debounce: orNull(checkDebounce),
  keep: checkDuration,
  maxKept: (name, value) => checkCount(name, value, 0),
  telemetry: must('what openTelemetry() gives', (value) => hasMethod(value, 'startSend')),
  share: checkShare,
  heartbeat: checkFlag,
  group: checkFunction,
  cost: checkFunction,
  store: must('a Store', (value) => hasMethod(value, 'open')),
  client: checkObject,
  pgPool: checkObject,
  key: orNull(checkFunction),
  schema: must('a Standard Schema', (value) => hasMethod(Object(value)['~standard'], 'validate')),
  autoStart: checkFlag,
  itemType: checkText,
  signal: (_name, value) => checkSignal(value as AbortSignal),
  onError: checkFunction,
}

/** The options whose fields are set, and overruled, one by one. */
export const NESTED_OPTIONS = ['fleet', 'perGroup', 'debounce'] as const
/** One of them. */
export type NestedOption = (typeof NESTED_OPTIONS)[number]

/** The name of every option of a queue. */
export const OPTION_NAMES: readonly string[] = Object.keys(CHECKS)

/**
 * Gives a checked copy of a call's options, or of the section of settings at `path`. It has only
 * the known keys that are set, and a `url` that was given as undefined, which may be a mistake.
 */
export function checkOptions<T, Input>(
  options: QueueOptions<T, Input>,
  path?: string,
): QueueOptions<T, Input> {
  checkObject(path ?? 'options', options)
  if (path) rejectUnknownOptions(path, options, OPTION_NAMES)
  const picked: Record<string, unknown> = 'url' in options ? { url: undefined } : {}
  for (const [key, check] of Object.entries(CHECKS)) {
    const value: unknown = options[key as keyof QueueOptions]
    // `type: 'store'` says no more than the store itself does.
    if (value === undefined || (key === 'type' && value === 'store' && options.store)) continue
    const checked = check(path ? `${path}.${key}` : key, value)
    picked[key] = NESTED_OPTIONS.includes(key as NestedOption) ? checked : value
  }
  const origin = origins.get(options)
  if (origin) origins.set(picked, origin)
  return picked
}

/** Checks the top of settings, and none of their sections. */
export function checkSectionNames(settings: Settings): void {
  checkObject('settings', settings)
  if (hasMethod(settings, 'then')) {
    throw new TypeError('settings must be an object, got a promise: await loadSettings()')
  }
  const stray = OPTION_NAMES.find((key) => Object(settings)[key] !== undefined)
  if (stray) {
    throw new TypeError(`settings.${stray} must stand in a section, as settings.queue.${stray}`)
  }
  rejectUnknownOptions('settings', settings, ['queue', 'queues'])
  if (settings.queues !== undefined) checkObject('settings.queues', settings.queues)
}

/** Gives a checked copy of settings. */
export function checkSettings(settings: Settings): Required<Settings> {
  checkSectionNames(settings)
  const { queue = {}, queues = {} } = settings
  const sections = Object.entries(queues).map(([name, own = {}]) => [
    name,
    checkOptions(own, `settings.queues.${name}`),
  ])
  return { queue: checkOptions(queue, 'settings.queue'), queues: Object.fromEntries(sections) }
}
