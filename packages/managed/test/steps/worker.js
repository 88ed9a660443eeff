// A worker on the built package, which tells its parent of each step that it runs.
import { defineJob, openJobQueue } from '../../dist/index.js'

const part = defineJob('parts')
const tell = (told) => new Promise((resolve) => process.send({ told }, resolve))
let release
const released = new Promise((resolve) => {
  release = resolve
})

/** `holds`: the step that does not end until the command `release`. */
function handlers(holds) {
  const step = (ctx, name, options) => {
    const work = async () => {
      await tell(name)
      if (name === holds) await released
      return process.pid
    }
    return ctx.step(name, work, options)
  }
  return {
    async jobs({ maxAttempts }, ctx) {
      const pids = [await step(ctx, 'reserve')]
      try {
        pids.push(await step(ctx, 'charge', { maxAttempts }))
      } catch {
        return [...pids, 'unknown', await step(ctx, 'inquire')]
      }
      const labels = await ctx.map('labels', part, [1, 2])
      return [...pids, ...labels, await step(ctx, 'ship')]
    },
    parts: (n, ctx) => step(ctx, `label ${n}`),
  }
}

let queues = []
const commands = {
  async open(options, holds) {
    const opening = Object.entries(handlers(holds)).map(([name, handler]) =>
      openJobQueue(name, handler, { ...options, onError() {} }),
    )
    queues = await Promise.all(opening)
  },
  /** Resolves once its handlers have ended. */
  async release() {
    release()
    await Promise.all(queues.map((queue) => queue.shutdown()))
  },
}

process.on('disconnect', () => process.exit())
process.on('message', async ({ id, command, args }) => {
  process.send({ id, value: await commands[command](...args) })
})
