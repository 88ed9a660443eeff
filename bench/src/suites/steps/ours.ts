import assert from 'node:assert/strict'
import type { JobContext, JobDefinition } from '@pool/managed'
import { asProducer, type Place, totalOf } from '../queues/ours.js'
import type { OpenEngine, Steps } from './engine.js'

function stepsOf(ctx: JobContext, child: JobDefinition<number, number>): Steps {
  return {
    step: (name, work) => ctx.step(name, work),
    receive: async () => (await ctx.receive<number>('go'))?.data as number,
    children: (inputs) => ctx.map('children', child, inputs),
  }
}

export function ours(place: Place): OpenEngine {
  return async (program, maxWorkers) => {
    const { defineJob, openJobQueue } = await import('@pool/managed')
    const settings = { ...(await place()), maxWorkers }
    const child = defineJob<number, number>('child')
    await openJobQueue(child, (input) => input, settings)
    await openJobQueue(
      'bench',
      (input: number, ctx) => program(input, stepsOf(ctx, child)),
      settings,
    )
    const producer = await openJobQueue<number, number>('bench', undefined, asProducer(settings))
    const ids = new Map<number, string>()
    return {
      async add(inputs) {
        const jobs = await producer.addMany(inputs)
        for (const [index, { id }] of jobs.entries()) ids.set(inputs[index] as number, id)
      },
      async send(input) {
        assert(await producer.job(ids.get(input) as string).send('go', input))
      },
      waiting: async () => (await producer.stats()).blocked,
      unfinished: async () => totalOf(await producer.stats()),
    }
  }
}
