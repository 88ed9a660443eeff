import {
  type Attributes,
  type Context,
  context,
  type Link,
  propagation,
  ROOT_CONTEXT,
  type Span,
  SpanKind,
  SpanStatusCode,
  type Tracer,
  type TracerProvider,
  trace,
} from '@opentelemetry/api'
import { describeError } from '../runtime/policy/error-record.js'
import type { Telemetry, TelemetrySpan, Tracing } from '../settings/telemetry.js'

/** Options of {@link openTelemetry}. */
export interface OpenTelemetryOptions {
  /** Makes the spans. By default the one that is registered globally. */
  tracerProvider?: TracerProvider | undefined
}

/**
 * Gives the option `telemetry` of any kind of queue. A push has a span, whose context is stored with
 * its items by the global propagator. A job's span is a child of that, and a batch's links to each.
 */
export function openTelemetry({ tracerProvider }: OpenTelemetryOptions = {}): Telemetry {
  return tracingOn((tracerProvider ?? trace).getTracer('@pool/managed')) as Tracing & Telemetry
}

function tracingOn(tracer: Tracer): Tracing {
  return {
    startSend({ queue, id }) {
      const attributes = attributesOf('send', queue, id)
      const span = tracer.startSpan(`send ${queue}`, { kind: SpanKind.PRODUCER, attributes })
      const carrier: Record<string, string> = {}
      propagation.inject(trace.setSpan(context.active(), span), carrier)
      return {
        carrier,
        setCount: (count) => void span.setAttribute('messaging.batch.message_count', count),
        end: enderOf(span),
      }
    },

    startProcess({ queue, kind, items }) {
      const origins = items.map(({ carrier }) => propagation.extract(ROOT_CONTEXT, carrier))
      const links = items.flatMap(({ id }, at): Link[] => {
        const pushed = trace.getSpanContext(origins[at] as Context)
        return pushed ? [{ context: pushed, attributes: { 'messaging.message.id': id } }] : []
      })
      const isJob = kind === 'job'
      const attributes = attributesOf('process', queue, isJob ? items[0]?.id : undefined)
      if (!isJob) attributes['messaging.batch.message_count'] = items.length
      const parent = (isJob && origins[0]) || ROOT_CONTEXT
      const options = { kind: SpanKind.CONSUMER, attributes, links }
      const span = tracer.startSpan(`process ${queue}`, options, parent)
      return {
        run: (handler) => context.with(trace.setSpan(parent, span), handler),
        end: enderOf(span),
      }
    },

    startStep({ queue, id, name, kind, attempt, startedAt }) {
      const attributes = {
        'messaging.destination.name': queue,
        'messaging.message.id': id,
        'pool.step.name': name,
        'pool.step.kind': kind,
        'pool.step.attempt': attempt,
      }
      const startTime = startedAt === undefined ? undefined : new Date(startedAt)
      const span = tracer.startSpan(`${kind} ${name}`, { attributes, startTime })
      return {
        run: (fn) => context.with(trace.setSpan(context.active(), span), fn),
        end: enderOf(span),
      }
    },
  }
}

function attributesOf(operation: string, queue: string, id: string | undefined): Attributes {
  return {
    'messaging.system': 'pool',
    'messaging.operation.name': operation,
    'messaging.operation.type': operation,
    'messaging.destination.name': queue,
    ...(id !== undefined && { 'messaging.message.id': id }),
  }
}

function enderOf(span: Span): TelemetrySpan['end'] {
  return (failure) => {
    if (failure) {
      const { name, message, stack } = describeError(failure.error)
      span.recordException({ name, message, stack })
      span.setAttribute('error.type', name)
      span.setStatus({ code: SpanStatusCode.ERROR, message })
    }
    span.end()
  }
}
