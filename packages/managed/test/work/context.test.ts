import { AsyncLocalStorage, createHook } from 'node:async_hooks'
import { expect, test } from 'vitest'
import { onEachStore } from '../support/harness.js'
import { openJobs } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'

onEachStore((place) => {
  test('nothing that the queue does after a request has ended is done in its context', async () => {
    const request = new AsyncLocalStorage<string>()
    const contexts = new Set<Untyped>()
    const note = () => void contexts.add(request.getStore())
    const handler = (_, { attempt, progress }) => {
      note()
      progress(attempt)
      if (attempt === 1) throw new Error('once')
    }
    const options = { ...place(), retryDelay: () => note() ?? 5, leaseTime: 3000, onError: note }
    const queue = await request.run('the request', async () => {
      const opened = await openJobs(handler, options)
      await (await opened.add(0)).result()
      await opened.add(1, { delay: 50 })
      return opened
    })
    queue.on('finish', note)
    const hook = createHook({ init: (_, type) => void (type !== 'PROMISE' && note()) }).enable()
    await queue.flush().finally(() => hook.disable())
    expect([...contexts]).toEqual([undefined])
  })
})
