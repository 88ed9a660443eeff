import {
  checkCount,
  checkDuration,
  checkFunction,
  checkSignal,
  describeValue,
} from '@pool/core/extend'
import type { QueueOptions } from '../queue/options.js'
import type { QueueSettings, Settings } from './settings.js'

type Check = (name: string, value: unknown) => unknown

function must(expected: string, test: (value: unknown) => boolean): Check {
  return (name, value) => {
    if (!test(value))
      throw new TypeError(`${name} must be ${expected}, got ${describeValue(value)}`)
  }
}

function hasMethod(value: unknown, method: string): boolean {
  return typeof Object(value)[method] === 'function'
}

/** Throws unless the value is a string with something in it. */
export const checkText = must('a non-empty string', (value) => typeof value === 'string' && !!value)
/** Throws unless the value is true or false. */
export const checkFlag = must('true or false', (value) => typeof value === 'boolean')
/** Throws unless the value is an object. */
export const checkObject = must(
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
)

/** Returns a time that a store can keep: any but Infinity. */
export function checkDelay(name: string, value: unknown): number {
  const ms = checkDuration(name, value)
  if (ms === Infinity) throw new RangeError(`${name} must be finite, got Infinity`)
  return ms
}

function checkAboveZero(name: string, ms: number): void {
  if (ms === 0) throw new RangeError(`${name} must be above 0 milliseconds, got 0`)
}

const SETTING_CHECKS: Record<keyof QueueSettings, Check> = {
  type: must('"level", "memory", "redis" or "immediate"', (value) =>
    ['level', 'memory', 'redis', 'immediate'].includes(value as string),
  ),
  dataDir: checkText,
  url: checkText,
  prefix: checkText,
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
    checkCount(`${name}.limit`, Object(value).limit)
    checkDelay(`${name}.interval`, Object(value).interval)
  },
  sync: checkFlag,
  maxItemBytes: checkCount,
}

const OPTION_CHECKS: Record<keyof QueueOptions, Check> = {
  ...SETTING_CHECKS,
  store: must('a Store', (value) => hasMethod(value, 'open')),
  client: checkObject,
  key: checkFunction,
  schema: must('a Standard Schema', (value) => hasMethod(Object(value)['~standard'], 'validate')),
  autoStart: checkFlag,
  itemType: checkText,
  signal: (_name, value) => checkSignal(value as AbortSignal),
  onError: checkFunction,
}

/** A copy with only the known keys that are set, so that it can be spread over another. */
function pick<O extends object>(source: O, checks: Record<string, Check>, path: string): O {
  const picked: Record<string, unknown> = {}
  for (const [key, check] of Object.entries(checks)) {
    const value = (source as Record<string, unknown>)[key]
    if (value === undefined) continue
    check(path + key, value)
    picked[key] = value
  }
  return picked as O
}

/** Gives a checked copy of a call's options. */
export function checkOptions<T, Pushed>(options: QueueOptions<T, Pushed>): QueueOptions<T, Pushed> {
  checkObject('options', options)
  // `type: 'store'` says no more than the store itself does.
  const namesStore = options.store !== undefined && (options.type as string) === 'store'
  return pick(namesStore ? { ...options, type: undefined } : options, OPTION_CHECKS, '')
}

/** Gives a checked copy of settings. */
export function checkSettings(settings: Settings): Required<Settings> {
  checkObject('settings', settings)
  if (hasMethod(settings, 'then')) {
    throw new TypeError('settings must be an object, got a promise: await loadSettings()')
  }
  const section = (path: string, values: QueueSettings = {}): QueueSettings => {
    checkObject(path, values)
    return pick(values, SETTING_CHECKS, `${path}.`)
  }
  const { queue, queues = {} } = settings
  checkObject('settings.queues', queues)
  return {
    queue: section('settings.queue', queue),
    queues: Object.fromEntries(
      Object.entries(queues).map(([name, own]) => [name, section(`settings.queues.${name}`, own)]),
    ),
  }
}
