// What a driver gives `Rounds` so that its calls reach a server. `Q` is a request in its own terms.
import type { RoundTrip } from './round-trip.js'

/** How much a call carries. */
export interface Weight {
  readonly records: number
  readonly bytes: number
}

/** One call of a driver. */
export interface Call<Q> {
  /** It is not read until the call is sent. */
  readonly request: Q
  /** It may grow until the call is sent. Absent: none. */
  readonly weight?: Weight | undefined
  /**
   * The server keeps the answer under this name, in the same write as the call's effect, and gives
   * it to a repeat. It does so for `RECEIPT_LIFE`, or until a round says to forget it.
   */
  readonly receipt?: string | undefined
  /** The token under which the driver's own caller may repeat it. Several calls may share one. */
  readonly token?: string | undefined
  /** It must outlast a crash or a failover once it is answered, as an add or a guarded write must. */
  readonly durable?: boolean | undefined
}

/** The calls that share a round trip. The server runs them in order. */
export interface Round<Q> {
  readonly calls: readonly Call<Q>[]
  /** Its deadline, and how it must travel. */
  readonly trip: RoundTrip
  /** About how many bytes of records the reply may hold. */
  readonly maxBytes: number
  /** Receipts that the server may delete. */
  readonly forget: readonly string[]
  /** In a test, the time to act on. Deadlines and receipts still go by the server's clock. */
  readonly now: number | undefined
}

/** In place of an answer: the call did nothing, and goes first in the next round. */
export const AGAIN: unique symbol = Symbol('again')

/** In place of an answer: the call failed alone. */
export class Refusal {
  readonly error: unknown

  constructor(error: unknown) {
    this.error = error
  }
}

/** What came of a round. */
export interface RoundReply {
  /** For each call its answer, {@link AGAIN} or a {@link Refusal}. */
  readonly answers: readonly unknown[]
  /** The server's time in milliseconds, if it said. */
  readonly time?: number | undefined
  /** About how many bytes travelled, both ways together. */
  readonly bytes?: number | undefined
}

/** Carries the rounds of one queue. */
export interface Transport<Q> {
  /** A round stops growing at either, so that it does not hold up the server. */
  readonly maxCalls: number
  readonly maxRecords: number
  /**
   * Settles within the trip's timeout. If it rejects, so do the round's calls and those that waited
   * behind them. Urgent rounds may be in flight beside an ordinary one, and beside each other.
   */
  send(round: Round<Q>): Promise<RoundReply>
}
