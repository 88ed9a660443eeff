/** What the processes note of jobs. Times are by the steady clock. */
export type Observation =
  /** A handler is about to return this result, which no other run of any job has. */
  | { readonly kind: 'returned'; readonly id: string; readonly result: string; readonly at: number }
  /** A summary's handler has been called. */
  | { readonly kind: 'started'; readonly id: string; readonly at: number }
  /** Someone was told how a job ended: its result, `cancelled`, or `dead: NAME` with its error's. */
  | { readonly kind: 'ended'; readonly id: string; readonly outcome: string }
  /** Someone is about to cancel it. */
  | { readonly kind: 'cancelling'; readonly id: string; readonly at: number }
  /** A job of the schedule has run. */
  | { readonly kind: 'occurred'; readonly id: string; readonly scheduledFor: number }

export const CANCELLED = 'cancelled'
export const DEPENDENCY_FAILED = 'dead: DependencyError'

/** The outcome that an error of `result()` stands for. */
export function outcomeOf({ name }: { readonly name: string }): string {
  return name === 'CancelledError' ? CANCELLED : `dead: ${name}`
}
