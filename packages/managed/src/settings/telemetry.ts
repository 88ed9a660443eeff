/** The fields of a trace's context, such as `traceparent`. They travel with an item. */
export type TraceCarrier = Readonly<Record<string, string | undefined>>

declare const TELEMETRY: unique symbol

/** The option `telemetry`. It is opaque: only `openTelemetry` of `@pool/managed/otel` makes one. */
export interface Telemetry {
  /** Keeps other objects from passing for one. It exists only in the type. */
  readonly [TELEMETRY]: true
}

/** What a {@link Telemetry} is inside. It is private, so that it can follow the conventions as they change. */
export interface Tracing {
  /** Begins the span of one call that pushes or adds, in the caller's context. */
  startSend(send: {
    /** The queue's name. */
    readonly queue: string
    /** The job's id, if the call adds one job. */
    readonly id: string | undefined
  }): TelemetrySpan & {
    /** What to store with each item. */
    readonly carrier: TraceCarrier
    /** Says how many items a `pushMany` or `addMany` has added, before its span ends. */
    setCount(count: number): void
  }
  /** Begins the span of one call of a handler. */
  startProcess(call: {
    /** The queue's name. */
    readonly queue: string
    /** Whether it is one job, or a batch of any size. */
    readonly kind: 'job' | 'batch'
    /** The ids of its items, and what was stored with each. */
    readonly items: readonly { readonly id: string; readonly carrier: TraceCarrier }[]
  }): TelemetrySpan & {
    /** Calls `handler` with the span as the active one. */
    run<R>(handler: () => R): R
  }
  /** Begins the span of one try of a step, or of a wait, in the handler's context. */
  startStep(step: {
    /** The queue's name, and the job's id. */
    readonly queue: string
    readonly id: string
    readonly name: string
    readonly kind: string
    /** Which try it is. A wait has none. */
    readonly attempt?: number
    /** When a wait began, in milliseconds since 1970. */
    readonly startedAt?: number
  }): TelemetrySpan & {
    /** Calls `fn` with the span as the active one. */
    run<R>(fn: () => R): R
  }
}

/** A span that has begun. */
export interface TelemetrySpan {
  /** Ends it, with what went wrong if anything did. */
  end(failure?: { readonly error: unknown }): void
}
