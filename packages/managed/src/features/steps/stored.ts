// The values in which steps are kept. docs/reference/formats.md describes them.
import { digestKey } from '../../drivers/common/format.js'
import { newId } from '../../drivers/common/records.js'
import type { Value, ValueChange } from '../../drivers/contract/jobs.js'
import type { ErrorRecord } from '../../drivers/contract/queue.js'
import { jobSpace } from '../values.js'

/** The most steps of a job, and the most bytes of them all. Its messages may have as many bytes. */
export const LIMITS = { steps: 10_000, bytes: 32 * 1024 * 1024 }

// Names in a job's own space. Those with `@` sort first, so that they come with every claim.

/** The {@link Head}. */
export const HEAD = '@steps'
/** The {@link Mail}. Whoever adds an arrival changes it, and a job parks only if it has not changed. */
export const MAIL = '@mail'
/** How many messages the job has taken. */
export const TAKEN = '@taken'
/** The first of the entries that the job last parked on. */
export const PARKED = '@parked'
/** Put when the job dies, so that its next run knows that it was retried. */
export const DIED = '@died'
/** A step was stored under the present lease, so the failures and crashes before it no longer count. */
export const PROGRESSED = '@progressed'
/** How far the steps had come when a parked run proved not to be idle. */
export const NOT_IDLE = '@not-idle'
/** Changes whenever a child of the job, or a round of its children, is found to be lost, or a late cancel has ended a child. See {@link Children.mended}. */
export const LOST = '@lost'
export const ENTRY = 'step:'
export const ARRIVAL = 'arrival:'

/** A put in this space tells running jobs to look for arrivals. Their own spaces give no hint. */
export const ARRIVALS = 'arrivals'
/** The space of the steps whose children may not all have ended, by their keys. */
export const LAUNCHES = 'launches'

/** Is stored before a job's first step runs. */
export interface Head {
  /** Tells this job from an earlier one of the same id. */
  readonly nonce: string
  /** How often it was restarted. */
  readonly epoch: number
}

export type StepKind = 'step' | 'sleep' | 'receive' | 'run' | 'map'

/** One step. Times are milliseconds since 1970, by the clock of the store's delays. */
export interface Entry {
  /** Its place in the order in which the steps began. */
  readonly index: number
  readonly name: string
  readonly kind: StepKind
  /** That of the {@link Head} when it began. */
  readonly epoch: number
  readonly startedAt: number
  /**
   * It began after the outcomes below this `order`: those that the handler had seen, or all so far
   * if it had seen a failure, or went on past one before this step could run.
   */
  after: number
  state: 'open' | 'done' | 'failed'
  /** Its place in the order in which the outcomes were stored. */
  order?: number | undefined
  endedAt?: number | undefined
  attempts: number
  /** The tries that count toward `maxAttempts`. */
  failures?: number | undefined
  /** A try has begun, and nothing is known of its end. */
  running?: true | undefined
  /** The end of a sleep, the timeout of a receive, or the time of a step's next try. */
  until?: number | undefined
  error?: ErrorRecord | undefined
  /** Its signal ended it. That is no failure to try again. */
  dropped?: true | undefined
  /** The arrivals that a receive has taken: more than one only if it failed and was retried. */
  taken?: number[] | undefined
  /** When the message of a receive was sent, by the wall clock. Absent after a timeout. */
  sentAt?: number | undefined
  /** Present once its children may exist. */
  children?: Children | undefined
  /** Its outcome, encoded. */
  value?: string | undefined
}

/** What a `run` or a `map` knows of its children. */
export interface Children {
  readonly queue: string
  readonly count: number
  readonly tolerant: boolean
  /** How often the step was opened again by a retry. */
  readonly round: number
  /** Those that had failed before this round have been retried. */
  readonly revived?: true | undefined
  /** All of this round have been added, or retried, and are followed. */
  readonly launched: boolean
  /** The job's {@link LOST} when they were launched. If that has changed, they are launched again. */
  readonly mended?: string | undefined
}

/** Where to find a step of {@link LAUNCHES}. */
export interface LaunchPlace {
  readonly id: string
  readonly index: number
}

/** Counts what has come for a job. */
export interface Mail {
  /** The number of the next arrival. */
  readonly next: number
  /** How many of the arrivals were messages. */
  readonly messages: number
  /** The size of those, taken or not. Every run reads them all. */
  readonly bytes?: number | undefined
  /** Changes at a restart, so that no writer goes by what it read before. */
  readonly epoch?: number | undefined
}

/** A message. It stays when it is taken, so that a restart can give it again. */
export interface StoredMessage {
  readonly number: number
  readonly at: number
  /** How far `at` was ahead of the wall clock, if at all. */
  readonly skew?: number | undefined
  readonly topic: string
  readonly value?: string | undefined
}

/** News that the children of a step have decided it. */
export interface Decision {
  readonly number: number
  readonly at: number
  /** The step's key and round. */
  readonly key: string
  readonly round: number
  /** How many lists of ends there are to read. */
  readonly lists: number
  /** The first failure, unless the step is tolerant. */
  readonly error?: ErrorRecord | undefined
  /** The ends are beyond {@link LIMITS}, and not all were kept. */
  readonly tooLarge?: true | undefined
}

export type Arrival = StoredMessage | Decision

export function ownValue<Text extends string | undefined>(
  id: string,
  name: string,
  text: Text,
): ValueChange & { readonly text: Text } {
  return { space: jobSpace(id), name, text }
}

/** Lists a step in {@link LAUNCHES}, or with no `place` takes it off. */
export function launchValue(key: string, place?: LaunchPlace): ValueChange {
  return { space: LAUNCHES, name: key, text: place && JSON.stringify(place) }
}

/** What to put for a job to launch its open steps' children again. */
export function relaunchValues(id: string): Value[] {
  return [ownValue(id, LOST, newId()), arrivalHint()]
}

function arrivalHint(): Value {
  return { space: ARRIVALS, name: 'latest', text: newId() }
}

export function entryName(index: number): string {
  return ENTRY + String(index).padStart(5, '0')
}

export function arrivalName(number: number): string {
  return ARRIVAL + String(number).padStart(10, '0')
}

/** JSON, with the `value` on a line of its own, which spares it a second escaping. */
export function encodeRecord(record: Entry | Arrival): string {
  const { value, ...rest } = record as { value?: string }
  return value === undefined ? JSON.stringify(rest) : `${JSON.stringify(rest)}\n${value}`
}

export function decodeRecord<R extends Entry | Arrival>(text: string): R {
  const end = text.indexOf('\n')
  if (end < 0) return JSON.parse(text)
  return Object.assign(JSON.parse(text.slice(0, end)), { value: text.slice(end + 1) })
}

/** The steps among a job's own values. */
export function decodeEntries(values: readonly Omit<Value, 'space'>[]): Entry[] {
  return values.filter(({ name }) => name.startsWith(ENTRY)).map(({ text }) => decodeRecord(text))
}

export function decodeMail(text: string | undefined): Mail {
  return text === undefined ? { next: 0, messages: 0 } : JSON.parse(text)
}

export function sizeOfMessage({ value = '' }: Pick<StoredMessage, 'value'>): number {
  return Buffer.byteLength(value)
}

/** What to put for a job to find these arrivals, given the text of its {@link Mail}. */
export function arrivalValues(
  id: string,
  mailText: string | undefined,
  arrivals: readonly (Omit<StoredMessage, 'number'> | Omit<Decision, 'number'>)[],
): Value[] {
  const before = decodeMail(mailText)
  const messages = arrivals.filter((arrival) => 'topic' in arrival)
  const mail: Mail = {
    ...before,
    next: before.next + arrivals.length,
    messages: before.messages + messages.length,
    bytes: messages.reduce((sum, message) => sum + sizeOfMessage(message), before.bytes ?? 0),
  }
  return [
    ...arrivals.map((arrival, at) => {
      const number = before.next + at
      return ownValue(id, arrivalName(number), encodeRecord({ number, ...arrival }))
    }),
    ownValue(id, MAIL, JSON.stringify(mail)),
    arrivalHint(),
  ]
}

/** A step's idempotency key. The ids of its children start with it. */
export function keyOf({ nonce }: Head, { epoch, name }: Entry): string {
  return digestKey(`${nonce} ${epoch} ${name}`).slice(0, 32)
}

export function topicOf({ name }: Entry): string {
  return name.slice(0, name.lastIndexOf('#'))
}
