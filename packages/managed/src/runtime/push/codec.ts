import { describeValue } from '@pool/core/extend'
import { err, ok, type Result } from '@pool/result'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import { InvalidItemError } from '../../base/errors.js'
import type { Keying } from '../../drivers/contract/controls.js'
import type { NewJob } from '../../drivers/contract/jobs.js'
import type { AddedRecord } from '../../drivers/contract/queue.js'
import { checkGroupName } from '../../settings/limits.js'
import type { Config } from '../../settings/resolve.js'
import type { KnownControls } from '../known-controls.js'
import { canonicalJson, decodeItem, encodeItem, formatPath } from './item.js'

/** What a schema made of an item. */
export type Checked<T> = Result<T, InvalidItemError>

/** What a push says of all its items. */
export interface PushTerms {
  readonly delay: number
  readonly group: string | undefined
  readonly priority: number | undefined
  readonly meta: string | undefined
  /** In place of the queue's option `key`. */
  readonly key?: PushKey | undefined
}

/** The option `key` of a push. A function gets the item as it was pushed. */
export type PushKey = string | number | ((item: never) => string | number)

/** Makes a job of an item as it was pushed, and as a handler would get it. It may give it a key. */
export type KeyJob<T> = (data: unknown, handled: T) => NewJob

/** Turns one queue's items into records, and checks them against its schema. */
export class Codec<T> {
  readonly #config: Config<T>
  readonly #controls: Readonly<KnownControls>

  constructor(config: Config<T>, controls: Readonly<KnownControls>) {
    this.#config = config
    this.#controls = controls
  }

  /** Whether the queue is unique, by this opener's word or by what it last heard of the store. */
  get isUnique(): boolean {
    return this.#config.unique === true || this.#controls.unique !== undefined
  }

  /** Whether this opener has the option `group` or `cost`. */
  get hasLabels(): boolean {
    return this.#config.group !== undefined || this.#config.cost !== undefined
  }

  get hasSchema(): boolean {
    return this.#config.schema !== undefined
  }

  /** The item is copied before this returns. Only an asynchronous schema makes it a promise. */
  encode(
    item: unknown,
    terms: PushTerms,
    job?: NewJob | KeyJob<T>,
  ): AddedRecord | Promise<AddedRecord> {
    const keyedBy = this.keying(terms.key)
    return this.#read(item, (body, data, handled) => ({
      body,
      key: keyedBy && this.#keyOf(keyedBy, terms.key, data, handled),
      keyedBy: typeof job === 'function' ? 'key' : keyedBy,
      delay: terms.delay,
      group: terms.group ?? this.groupOf(handled),
      priority: terms.priority,
      cost: this.costOf(handled),
      meta: terms.meta,
      job: typeof job === 'function' ? job(data, handled) : job,
    }))
  }

  /** What a push with this option `key` is keyed by, if by anything. */
  keying(given: PushKey | undefined): Keying | undefined {
    if (given !== undefined) return 'key'
    if (!this.isUnique) return undefined
    const { key, unique } = this.#config
    // A `key` for all queues must not change how one is keyed that another opener made unique.
    return key && (unique || this.#controls.unique === 'key') ? 'key' : 'item'
  }

  /** The key that a push of this item to a unique queue would have. */
  async key(item: unknown, given: PushKey | undefined): Promise<string> {
    const keyedBy = this.keying(given) ?? 'item'
    return this.#read(item, (_body, data, handled) => this.#keyOf(keyedBy, given, data, handled))
  }

  /** Runs the schema, which the queue must have. */
  check(data: unknown): Checked<T> | Promise<Checked<T>> {
    const schema = this.#config.schema as StandardSchemaV1<unknown, T>
    const result = schema['~standard'].validate(data)
    return 'then' in result ? Promise.resolve(result).then(toChecked) : toChecked(result)
  }

  /** Checks an item, and gives `use` its JSON, its data, and what a handler would get. */
  #read<R>(item: unknown, use: (body: string, data: unknown, handled: T) => R): R | Promise<R> {
    const body = encodeItem(item, this.#config.maxItemBytes)
    if (!this.#config.schema) return use(body, item, item as T)
    const copy = decodeItem(body)
    const finish = (checked: Checked<T>): R => {
      if (!checked.ok) throw checked.error
      return use(body, copy, checked.value)
    }
    const checked = this.check(copy)
    return checked instanceof Promise ? checked.then(finish) : finish(checked)
  }

  /** What the option `group` makes of an item, if this opener has it. */
  groupOf(item: T): string | undefined {
    const group = this.#config.group?.(item)
    return group === undefined ? undefined : checkGroupName('the result of group', group)
  }

  /** What the option `cost` makes of an item, if this opener has it. */
  costOf(item: T): number | undefined {
    if (!this.#config.cost) return undefined
    const cost = this.#config.cost(item)
    if (Number.isFinite(cost) && cost >= 0) return cost
    const Kind = typeof cost === 'number' ? RangeError : TypeError
    throw new Kind(`cost must return a finite number of 0 or more, got ${describeValue(cost)}`)
  }

  #keyOf(keyedBy: Keying, given: PushKey | undefined, data: unknown, handled: T): string {
    if (keyedBy === 'item') return canonicalJson(data)
    const key =
      typeof given === 'function' ? given(data as never) : (given ?? this.#config.key?.(handled))
    if (typeof key !== 'string' && !Number.isFinite(key)) {
      throw new TypeError(`key must return a string or a number, got ${describeValue(key)}`)
    }
    return canonicalJson(key)
  }
}

function toChecked<T>(result: StandardSchemaV1.Result<T>): Checked<T> {
  if (!result.issues) return ok(result.value)
  const [issue] = result.issues
  const keys = (issue?.path ?? []).map((step) => (typeof step === 'object' ? step.key : step))
  const path = formatPath(keys)
  const message = `${path} does not fit the schema: ${issue?.message}`
  return err(new InvalidItemError(message, { path, cause: result.issues }))
}

/** A stored body for people to read: its item, or its text if it is damaged. */
export function showBody(body: string): unknown {
  try {
    return decodeItem(body)
  } catch {
    return body
  }
}
