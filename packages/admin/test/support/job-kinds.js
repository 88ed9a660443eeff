// The job queues that worker.js can serve: each kind's handler and options.
import { once } from 'node:events'

export const JOB_KINDS = {
  /** Gives its input back. */
  echoJob: [(input) => input],
  /** Dies at once, with its input as the message. */
  dyingJob: [(input, ctx) => ctx.fail(new Error(String(input)))],
  /** Never ends, and ignores a cancel. */
  hangingJob: [() => new Promise(() => {})],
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
    { retryDelay: 10, timeout: 2000, leaseTime: 3000 },
  ],
}
