// What a handler asks for, once its arguments are checked.
import { types } from 'node:util'
import {
  checkCount,
  checkDuration,
  checkFunction,
  checkSignal,
  describeValue,
} from '@pool/core/extend'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import { rejectUnknownOptions } from '../../base/check-options.js'
import { checkAboveZero, checkDelay, checkObject } from '../../base/check-value.js'
import { checkGroupName, checkPriority } from '../../settings/limits.js'
import { checkDefinition, type JobDefinition } from '../jobs/definition.js'
import type {
  ChildOptions,
  ReceiveOptions,
  StepContext,
  StepOptions,
  WaitOptions,
} from './types.js'

const MAX_CHILDREN = 10_000

export interface StepRequest {
  readonly kind: 'step'
  readonly name: string
  readonly fn: (step: StepContext) => unknown
  readonly options: StepOptions
}

export interface SleepRequest extends WaitOptions {
  readonly kind: 'sleep'
  readonly name: string
  readonly time: number | Date
}

export interface ReceiveRequest extends WaitOptions {
  readonly kind: 'receive'
  readonly topic: string
  readonly timeout: number
  readonly schema: StandardSchemaV1 | undefined
}

export interface ChildrenRequest {
  readonly kind: 'run' | 'map'
  readonly name: string
  readonly job: JobDefinition<unknown, unknown, never>
  readonly inputs: readonly unknown[]
  readonly tolerant: boolean
  readonly priority: number | undefined
  readonly group: string | undefined
}

export type Request = StepRequest | SleepRequest | ReceiveRequest | ChildrenRequest

/** For the name of a step, and a topic. */
export function checkStepName(name: string, value: unknown): string {
  if (typeof value === 'string') return checkGroupName(name, value)
  throw new TypeError(`${name} must be a string, got ${describeValue(value)}`)
}

export function stepRequest(name: string, fn: StepRequest['fn'], given: StepOptions = {}): Request {
  checkStepName('name', name)
  checkFunction('fn', fn)
  checkOptions('ctx.step', given, ['maxAttempts', 'retryDelay', 'when', 'timeout'])
  const { maxAttempts, retryDelay, when, timeout } = given
  if (maxAttempts !== undefined) checkCount('maxAttempts', maxAttempts)
  if (typeof retryDelay !== 'function') checkDelay('retryDelay', retryDelay ?? 0)
  if (when !== undefined) checkFunction('when', when)
  if (timeout !== undefined) checkAboveZero('timeout', checkDuration('timeout', timeout))
  return { kind: 'step', name, fn, options: { maxAttempts, retryDelay, when, timeout } }
}

export function sleepRequest(name: string, time: number | Date, given: WaitOptions = {}): Request {
  checkStepName('name', name)
  checkOptions('ctx.sleep', given, ['signal'])
  if (!types.isDate(time)) checkDelay('time', time)
  else if (Number.isNaN(time.getTime())) throw new RangeError('time must be a valid Date')
  return { kind: 'sleep', name, time, signal: checkSignal(given.signal) }
}

export function receiveRequest(topic: string, given: ReceiveOptions = {}): Request {
  checkStepName('topic', topic)
  checkOptions('ctx.receive', given, ['timeout', 'schema', 'signal'])
  const { timeout = Infinity, schema } = given
  if (schema !== undefined && typeof schema?.['~standard']?.validate !== 'function') {
    throw new TypeError(`schema must be a Standard Schema, got ${describeValue(schema)}`)
  }
  checkDuration('timeout', timeout)
  return { kind: 'receive', topic, timeout, schema, signal: checkSignal(given.signal) }
}

export function childrenRequest(
  kind: 'run' | 'map',
  name: string,
  job: ChildrenRequest['job'],
  given: Iterable<unknown>,
  options: ChildOptions & { mode?: unknown } = {},
): Request {
  checkStepName('name', name)
  checkDefinition(job)
  checkOptions(`ctx.${kind}`, options, ['priority', 'group', ...(kind === 'map' ? ['mode'] : [])])
  const { mode = 'fail-fast' } = options
  if (mode !== 'fail-fast' && mode !== 'tolerant') {
    throw new TypeError(`mode must be "fail-fast" or "tolerant", got ${describeValue(mode)}`)
  }
  if (typeof given === 'string' || typeof given?.[Symbol.iterator] !== 'function') {
    throw new TypeError(`inputs must be an iterable, got ${describeValue(given)}`)
  }
  const inputs: unknown[] = []
  for (const input of given) {
    if (inputs.push(input) <= MAX_CHILDREN) continue
    throw new RangeError(`inputs must hold at most ${MAX_CHILDREN} inputs`)
  }
  const priority = options.priority === undefined ? undefined : checkPriority(options.priority)
  const group = options.group === undefined ? undefined : checkGroupName('group', options.group)
  return { kind, name, job, inputs, tolerant: mode === 'tolerant', priority, group }
}

function checkOptions(call: string, options: object, known: readonly string[]): void {
  checkObject('options', options)
  rejectUnknownOptions(call, options, known)
}
