// The end of a wait: its outcome, and what it uses up.
import { InvalidItemError } from '../../base/errors.js'
import { describeError } from '../../runtime/policy/error-record.js'
import { decodeItem, formatPath } from '../../runtime/push/item.js'
import { encodeAs } from '../jobs/outcome.js'
import { forgetChildren, outcomeOfChildren } from './children.js'
import type { StepHolder } from './holder.js'
import type { Outcome } from './outcomes.js'
import type { ReceiveRequest, Request } from './requests.js'
import { type Arrival, arrivalName, type Entry, type StoredMessage } from './stored.js'

/** With no `cause` its time has run out. Undefined if the outcome is too large to have been kept. */
export function outcomeOfWait(
  holder: StepHolder,
  entry: Entry,
  request: Request,
  cause: Arrival | undefined,
): Outcome | Promise<Outcome> | undefined {
  if (!cause) return { value: undefined }
  if ('topic' in cause) {
    return outcomeOfMessage(cause, request as ReceiveRequest, holder.parts.config.maxItemBytes)
  }
  return cause.tooLarge ? undefined : outcomeOfChildren(holder, entry, cause)
}

/** Uses up the arrival that has ended a wait, in the same write as its outcome. */
export function consume(holder: StepHolder, entry: Entry, cause: Arrival): void {
  if ('topic' in cause) return void holder.mailbox.take(entry, cause)
  holder.log.put(arrivalName(cause.number), undefined)
  if (entry.state === 'done') forgetChildren(holder, entry, cause)
}

/** A wait outlasts runs, so its span is made when it ends. */
export function traceWait({ id, parts, lease }: StepHolder, entry: Entry): void {
  const { name, kind, error, dropped } = entry
  const startedAt = entry.startedAt - lease.skew
  const span = parts.config.telemetry?.startStep({ queue: parts.queue, id, name, kind, startedAt })
  span?.end(error && !dropped ? { error } : undefined)
}

/** The outcome of a receive that takes this message. What a schema makes of it is stored. Never rejects. */
async function outcomeOfMessage(
  { topic, value, at, skew = 0 }: StoredMessage,
  { schema }: ReceiveRequest,
  maxBytes: number,
): Promise<Outcome> {
  const sentAt = at - skew
  if (!schema) return { value, sentAt }
  const what = `The message on ${JSON.stringify(topic)}`
  try {
    const checked = await schema['~standard'].validate(value && decodeItem(value))
    if (!checked.issues) {
      const data = checked.value
      return { value: data === undefined ? data : encodeAs('data', data, maxBytes, what), sentAt }
    }
    const [issue] = checked.issues
    const keys = (issue?.path ?? []).map((key) => (typeof key === 'object' ? key.key : key))
    const path = formatPath(keys).replace(/^item/, 'data')
    throw new InvalidItemError(`${what} does not fit the schema: ${path}: ${issue?.message}`, {
      path,
    })
  } catch (error) {
    return { error: describeError(error) }
  }
}
