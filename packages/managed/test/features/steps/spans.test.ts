import { SpanStatusCode, trace } from '@opentelemetry/api'
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-node'
import { expect, test } from 'vitest'
import { defineJob } from '../../../src/index.js'
import { openTelemetry } from '../../../src/otel.js'
import { oneStore } from './support.js'

test('each try, wait and child has one span in the trace of its job, and a replay adds none', async () => {
  const exporter = new InMemorySpanExporter()
  new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register()
  const open = oneStore()
  const options = { telemetry: openTelemetry() }
  await open('parts', () => {}, options)
  const handler = async (_, ctx) => {
    await ctx.step('pay', ({ attempt }) => {
      if (attempt === 1) throw new Error('once')
      trace.getTracer('test').startSpan('query').end()
    })
    await ctx.sleep('nap', 5)
    await ctx.run('child', defineJob('parts'), 1)
  }
  await (await (await open('jobs', handler, options)).add(1)).result()
  const spans = exporter.getFinishedSpans()
  const nameOf = (id) => spans.find((span) => span.spanContext().spanId === id)?.name
  const own = spans.filter(({ name }) => !name.endsWith(' jobs'))
  expect(
    own.map(({ name, parentSpanContext, status }) => [
      name,
      nameOf(parentSpanContext?.spanId),
      status.code,
    ]),
  ).toEqual([
    ['step pay', 'process jobs', SpanStatusCode.ERROR],
    ['query', 'step pay', SpanStatusCode.UNSET],
    ['step pay', 'process jobs', SpanStatusCode.UNSET],
    ['sleep nap', 'process jobs', SpanStatusCode.UNSET],
    ['send parts', 'process jobs', SpanStatusCode.UNSET],
    ['process parts', 'send parts', SpanStatusCode.UNSET],
    ['run child', 'process jobs', SpanStatusCode.UNSET],
  ])
  expect(new Set(spans.map((span) => span.spanContext().traceId)).size).toBe(1)
  expect(own[2]?.attributes).toMatchObject({ 'pool.step.name': 'pay', 'pool.step.attempt': 2 })
})
