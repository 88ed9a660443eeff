import { InvalidItemError } from '../../base/errors.js'
import { describeError } from '../../runtime/policy/error-record.js'
import { decodeItem, formatPath } from '../../runtime/push/item.js'
import { encodeAs } from '../jobs/outcome.js'
import type { Outcome } from './outcomes.js'
import type { ReceiveRequest } from './requests.js'
import type { StoredMessage } from './stored.js'

/** The outcome of a receive that takes this message. What a schema makes of it is stored. Never rejects. */
export async function outcomeOfMessage(
  { topic, value, at: sentAt }: StoredMessage,
  { schema }: ReceiveRequest,
  maxBytes: number,
): Promise<Outcome> {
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
