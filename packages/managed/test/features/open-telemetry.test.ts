import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { SpanKind, SpanStatusCode } from '@opentelemetry/api'
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-node'
import { expect, test } from 'vitest'
import type { JobHandler } from '../../src/index.js'
import { openTelemetry } from '../../src/otel.js'
import { failureOf, never, onEachStore, open, until } from '../support/harness.js'
import { JOB_STORES, openJobs } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'

const program = fileURLToPath(new URL('../fixtures/programs/traced.js', import.meta.url))

/** Gives the spans of a process, and last whether it loaded OpenTelemetry. */
async function run(role: string, options: object): Promise<Untyped[]> {
  const args = [program, role, JSON.stringify(options)]
  const { stdout } = await promisify(execFile)(process.execPath, args)
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
}

onEachStore(
  (place) => {
    test("in another process, a job's span is a child of its add, and a batch's links to its pushes", async () => {
      const options = place()
      const spans = [...(await run('producer', options)), ...(await run('consumer', options))]
      const named = (name: string): Untyped[] => spans.filter((span) => span.name === name)
      const [[request], [add], [query]] = ['request', 'send jobs', 'query'].map(named)
      const attributes = {
        'messaging.system': 'pool',
        'messaging.destination.name': 'jobs',
        'messaging.message.id': 'a',
      }
      expect(add).toMatchObject({ kind: SpanKind.PRODUCER, parent: request.spanId, attributes })
      const attempt = {
        kind: SpanKind.CONSUMER,
        traceId: request.traceId,
        parent: add.spanId,
        linked: [add.spanId],
        attributes,
      }
      expect(named('process jobs')).toMatchObject([
        { ...attempt, status: { code: SpanStatusCode.ERROR, message: 'once' } },
        { ...attempt, status: { code: SpanStatusCode.UNSET }, spanId: query.parent },
      ])
      const [batch] = named('process batches')
      expect([
        batch.parent,
        batch.linked,
        batch.attributes['messaging.batch.message_count'],
      ]).toEqual([undefined, named('send batches').map(({ spanId }) => spanId), 2])
      expect(spans.at(-1)).toBe(true)
    })
  },
  JOB_STORES.filter((type) => type !== 'memory'),
)

test('without the option, nothing of OpenTelemetry is loaded', async () => {
  expect(await run('untraced', { type: 'memory' })).toEqual([false])
})

test('every span ends, and only a failure is an error', async () => {
  const exporter = new InMemorySpanExporter()
  const spanProcessors = [new SimpleSpanProcessor(exporter)]
  const telemetry = openTelemetry({ tracerProvider: new NodeTracerProvider({ spanProcessors }) })
  const handler: JobHandler<null> = (_, ctx) =>
    ctx.attempt === 1 ? ctx.retry() : ctx.fail(new RangeError('no'))
  await failureOf((await (await openJobs(handler, { telemetry })).add(null)).result())
  const stuck = await open(never, { telemetry })
  await failureOf(stuck.push(/a/))
  await stuck.push(1)
  await until(() => expect(stuck.activeWorkers).toBe(1))
  await stuck.shutdown({ timeout: 0 })
  const spans = exporter.getFinishedSpans()
  expect(spans.map(({ name, attributes }) => `${name} ${attributes['error.type']}`).sort()).toEqual(
    [
      'process jobs RangeError',
      'process jobs undefined',
      'process q undefined',
      'send jobs undefined',
      'send q InvalidItemError',
      'send q undefined',
    ],
  )
})

test('only the span of a call that sends many has a count, which is of those added', async () => {
  const exporter = new InMemorySpanExporter()
  const spanProcessors = [new SimpleSpanProcessor(exporter)]
  const telemetry = openTelemetry({ tracerProvider: new NodeTracerProvider({ spanProcessors }) })
  const batches = await open(undefined, { telemetry, unique: true })
  await batches.push(1)
  await batches.pushMany([1, 2, 3])
  const jobs = await openJobs(undefined, { telemetry })
  await jobs.add(1)
  await jobs.addMany([2])
  expect(
    exporter
      .getFinishedSpans()
      .map(({ attributes }) => attributes['messaging.batch.message_count']),
  ).toEqual([undefined, 2, undefined, 1])
})
