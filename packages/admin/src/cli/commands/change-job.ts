// The commands that change one job. Each exits with `refused` if the job's state forbids the change.
import { parseExactJson } from '../../exact-json.js'
import type { JobView, QueueView } from '../../shared/wire.js'
import type { Client } from '../client.js'
import { type CommonFlags, withQueue } from '../connect.js'
import { Failure, quote } from '../failure.js'
import { confirmLoss, say, sayJson } from '../terminal.js'

interface SendFlags extends CommonFlags {
  messageId?: string
}

interface RestartFlags extends CommonFlags {
  from?: string
  yes?: boolean
}

interface UpdateFlags extends CommonFlags {
  delay?: number
  at?: string
  priority?: number
}

/** A change, and what to say of it. */
interface Change {
  readonly action: string
  readonly fields?: object
  /** The field of the answer that says whether it was made. */
  readonly told: string
  /** Is asked at a terminal first. */
  readonly question?: string | undefined
  readonly done: string
  /** Why a job in this state could not be changed. */
  readonly rule: string
}

/** Sends a message to a job. That it had the message already is no failure. */
export async function send(
  name: string,
  id: string,
  topic: string,
  json: string | undefined,
  flags: SendFlags,
): Promise<void> {
  const { messageId } = flags
  const fields = { id, topic, data: json === undefined ? undefined : readData(json), messageId }
  return withQueue(name, flags, async (client, queue) => {
    const { sent } = await client.act<{ sent: boolean }>(queue, 'job/send', fields)
    if (flags.json) sayJson({ sent })
    const state = sent ? undefined : await stateOf(client, queue, id)
    if (state === 'done' || state === 'cancelled') {
      throw new Failure('refused', `Nothing was sent: ${jobName(name, id)} is ${state}.`)
    }
    if (flags.json) return
    if (sent) say(`Sent ${quote(topic)} to ${jobName(name, id)}.`)
    else say(`A message with that id was sent to ${jobName(name, id)} before.`)
  })
}

/** Runs a job that has ended again, from a step or from its start. */
export function restart(name: string, id: string, flags: RestartFlags): Promise<void> {
  const { from, yes } = flags
  const where = from === undefined ? 'its start' : `the step ${quote(from)}`
  const lost = from === undefined ? 'All its steps' : 'That step and all later ones'
  return change(name, id, flags, {
    action: 'job/restart',
    fields: { from },
    told: 'restarted',
    question: yes ? undefined : `Restart ${jobName(name, id)} from ${where}? ${lost} run again.`,
    done: `Restarted ${jobName(name, id)} from ${where}.`,
    rule: 'Only a job that has ended can be restarted, and not once a later job has had its key.',
  })
}

/** Changes when a job is due, or its priority. */
export async function update(name: string, id: string, flags: UpdateFlags): Promise<void> {
  const { delay, at, priority } = flags
  if ([delay, at, priority].every((field) => field === undefined)) {
    throw new Failure('usage', 'Say what to change, with --delay, --at or --priority.')
  }
  return change(name, id, flags, {
    action: 'job/update',
    fields: { delay, at, priority },
    told: 'updated',
    done: `Updated ${jobName(name, id)}.`,
    rule: 'Only a job that is waiting or delayed, and has not parked, can be updated.',
  })
}

/** Deletes a job that has ended. */
export function remove(
  name: string,
  id: string,
  flags: CommonFlags & { yes?: boolean },
): Promise<void> {
  return change(name, id, flags, {
    action: 'job/remove',
    told: 'removed',
    question: flags.yes ? undefined : `Remove ${jobName(name, id)}, with its result and history?`,
    done: `Removed ${jobName(name, id)}.`,
    rule: 'Only a job that has ended can be removed. Cancel it first.',
  })
}

function change(name: string, id: string, flags: CommonFlags, terms: Change): Promise<void> {
  const { action, fields, told, question, done, rule } = terms
  return withQueue(name, flags, async (client, queue) => {
    if (question) await confirmLoss(question, 'Nothing was changed.')
    const answer = await client.act<Record<string, boolean>>(queue, action, { id, ...fields })
    if (flags.json) sayJson(answer)
    else if (answer[told]) say(done)
    if (answer[told]) return
    const state = await stateOf(client, queue, id)
    throw new Failure('refused', `Nothing was changed: ${jobName(name, id)} is ${state}.`, rule)
  })
}

async function stateOf(client: Client, queue: QueueView, id: string): Promise<JobView['state']> {
  return (await client.read<JobView>(queue, 'job', { id })).state
}

function jobName(queue: string, id: string): string {
  return `the job ${quote(id)} of ${quote(queue)}`
}

function readData(json: string): unknown {
  try {
    return parseExactJson(json)
  } catch (error) {
    const advice = `Text needs its own quotes, as in '"packed"'.`
    throw new Failure('input', `The data ${(error as SyntaxError).message}.`, advice)
  }
}
