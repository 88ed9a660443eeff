// The job queues that worker.js can serve: each kind's handler and options.
import { once } from 'node:events'
import { setTimeout as delay } from 'node:timers/promises'
import { defineJob } from '@pool/managed'

const label = defineJob('labels')

export const JOB_KINDS = {
  /** Gives its input back. */
  echoJob: [(input) => input],
  /** Dies at once, with its input as the message. */
  dyingJob: [(input, ctx) => ctx.fail(new Error(String(input)))],
  /** Never ends, and ignores a cancel. */
  hangingJob: [() => new Promise(() => {})],
  /** Fails, and is tried again in ten minutes. */
  refusedJob: [() => Promise.reject(new Error('mailbox is full')), { retryDelay: 600_000 }],
  /** Takes 45 s, one at a time. */
  slowJob: [() => delay(45_000), { maxWorkers: 1 }],
  /** One an hour, by the rate of this process or by that of the fleet. */
  ratedJob: [() => {}, { rate: { limit: 1, interval: 3_600_000 } }],
  fleetRatedJob: [() => {}, { fleet: { rate: { limit: 1, interval: 3_600_000 } } }],
  /** Does as its input says, one at a time. It crashes only once, and then hangs. */
  obedientJob: [
    async (input, ctx) => {
      if (input === 'die') ctx.fail(new Error('an old error'))
      if (input === 'crash' && ctx.attempt === 1) process.kill(process.pid, 'SIGKILL')
      if (input === 'hang' || input === 'crash') await new Promise(() => {})
    },
    { maxWorkers: 1, leaseTime: 10_000 },
  ],
  /** Ends once its process is sent SIGUSR2, and ignores a cancel. */
  gatedJob: [
    async (_, ctx) => {
      const gate = once(process, 'SIGUSR2')
      ctx.log('waiting at the gate')
      await gate
      ctx.log('through the gate')
    },
  ],
  /** Throws, times out, and kills its process, and then succeeds. */
  threeWaysJob: [
    async (_, ctx) => {
      if (ctx.attempt === 1) throw new TypeError('fetch failed', { cause: new Error('no route') })
      if (ctx.attempt === 2) await once(ctx.signal, 'abort').then(() => ctx.signal.throwIfAborted())
      if (ctx.attempt === 3) process.kill(process.pid, 'SIGKILL')
      return 'sent'
    },
    { retryDelay: 10, timeout: 2000, leaseTime: 5000 },
  ],
  /** Has a step of each kind. It needs a worker on the queue `labels`, and a message on `packed`. */
  orderJob: [
    async (order, ctx) => {
      ctx.log(order.note ?? 'began', { receipt: Buffer.from('hi') })
      await ctx.step(order.note ?? 'charge', () => ({ at: new Date(0), cents: 1200n }))
      await ctx
        .step('notify', () => Promise.reject(new Error('no signal')), { maxAttempts: 1 })
        .catch(() => {})
      await ctx.sleep('settle', 1)
      await ctx.map('print', label, ['first', 'second'])
      const { data } = await ctx.receive('packed', { timeout: 72 * 3_600_000 })
      return ctx.step('ship', () => data)
    },
  ],
  /** Takes as many steps as its input says, and one more once its process is sent SIGUSR2. */
  longJob: [
    async (count, ctx) => {
      const gate = once(process, 'SIGUSR2')
      await Promise.all(
        Array.from({ length: count }, (_, row) => ctx.step(`row ${row}`, () => row)),
      )
      await ctx.step('gate', () => gate.then(() => 'opened'))
    },
  ],
}
