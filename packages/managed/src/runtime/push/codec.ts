import { describeValue } from '@pool/core/extend'
import { err, ok, type Result } from '@pool/result'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import { InvalidItemError } from '../../base/errors.js'
import type { NewJob } from '../../drivers/contract/jobs.js'
import type { AddedRecord } from '../../drivers/contract/queue.js'
import { checkGroupName } from '../../settings/limits.js'
import type { Config } from '../../settings/resolve.js'
import { canonicalJson, encodeItem, formatPath } from './item.js'

/** What a schema made of an item. */
export type Checked<T> = Result<T, InvalidItemError>

/** What a push says of all its items. */
export interface PushTerms {
  readonly delay: number
  readonly group: string | undefined
  readonly priority: number | undefined
  readonly meta: string | undefined
}

/** Turns one queue's items into records, and checks them against its schema. */
export class Codec<T> {
  readonly #config: Config<T>
  readonly #unique: boolean

  constructor(config: Config<T>, unique: boolean) {
    this.#config = config
    this.#unique = unique
  }

  get hasSchema(): boolean {
    return this.#config.schema !== undefined
  }

  /** The item is copied before this returns. Only an asynchronous schema makes it a promise. */
  encode(item: unknown, terms: PushTerms, job?: NewJob): AddedRecord | Promise<AddedRecord> {
    return this.#read(item, (body, data, handled) => ({
      body,
      key: this.#keyOf(data, handled),
      delay: terms.delay,
      group: terms.group ?? this.#groupOf(handled),
      priority: terms.priority,
      cost: this.#costOf(handled),
      meta: terms.meta,
      job,
    }))
  }

  /** The key that a push of this item would have. */
  async key(item: unknown): Promise<string | undefined> {
    return this.#read(item, (_body, data, handled) => this.#keyOf(data, handled))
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
    const copy: unknown = JSON.parse(body)
    const finish = (checked: Checked<T>): R => {
      if (!checked.ok) throw checked.error
      return use(body, copy, checked.value)
    }
    const checked = this.check(copy)
    return checked instanceof Promise ? checked.then(finish) : finish(checked)
  }

  #groupOf(item: T): string | undefined {
    const group = this.#config.group?.(item)
    return group === undefined ? undefined : checkGroupName('the result of group', group)
  }

  #costOf(item: T): number | undefined {
    if (!this.#config.cost) return undefined
    const cost = this.#config.cost(item)
    if (Number.isFinite(cost) && cost >= 0) return cost
    const Kind = typeof cost === 'number' ? RangeError : TypeError
    throw new Kind(`cost must return a finite number of 0 or more, got ${describeValue(cost)}`)
  }

  #keyOf(data: unknown, item: T): string | undefined {
    if (!this.#unique) return undefined
    if (!this.#config.key) return canonicalJson(data)
    const key = this.#config.key(item)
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
    return JSON.parse(body)
  } catch {
    return body
  }
}
