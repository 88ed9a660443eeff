// The times of steps and of expiry are stored by the clock of their queue's delays, so that a step of
// the wall clock moves no wait. People, and other queues, go by another clock.
import type { Value } from '../../drivers/contract/jobs.js'
import { FIRST_DUE } from '../jobs/expiry.js'
import { jobSpace } from '../values.js'
import {
  ARRIVAL,
  type Arrival,
  decodeRecord,
  ENTRY,
  type Entry,
  encodeRecord,
  PARKED,
} from './stored.js'

/** An entry as it reads on a clock that is `ms` ahead. */
export function shiftEntry(entry: Entry, ms: number): Entry {
  const { startedAt, endedAt, until } = entry
  const shift = (time: number | undefined) => (time === undefined ? time : time + ms)
  return { ...entry, startedAt: startedAt + ms, endedAt: shift(endedAt), until: shift(until) }
}

/** Any value of a job queue, as a queue whose clock is `ms` ahead must store it. */
export function shiftValue(value: Value, ms: number): Value {
  if (ms === 0 || !value.space.startsWith(jobSpace(''))) return value
  return { ...value, text: shiftText(value, ms) }
}

function shiftText({ name, text }: Value, ms: number): string {
  if (name === FIRST_DUE) return String(Number(text) + ms)
  if (name.startsWith(ENTRY)) return encodeRecord(shiftEntry(decodeRecord<Entry>(text), ms))
  if (name === PARKED) {
    return JSON.stringify((JSON.parse(text) as Entry[]).map((entry) => shiftEntry(entry, ms)))
  }
  if (!name.startsWith(ARRIVAL)) return text
  const arrival = decodeRecord<Arrival>(text)
  const ofMessage = 'topic' in arrival && { skew: (arrival.skew ?? 0) + ms }
  return encodeRecord({ ...arrival, at: arrival.at + ms, ...ofMessage })
}
