import {
  ClosedError,
  defineJob,
  type JobContext,
  type JobQueue,
  openJobQueue,
  type StepContext,
} from '@pool/managed'
import { steadyNow } from '../../processes/clock.js'
import { Random } from '../../random.js'
import { LEASE_TIME, PUSH_TIMEOUT } from '../../timing.js'
import { Consumer } from '../consumer.js'
import type { Item } from '../items.js'
import { Mishap, onError, throughOutages } from '../outages.js'
import type { SessionContext } from '../workload.js'
import { CHARGE, type StepEvent } from './checks.js'
import { Ledger } from './ledger.js'
import { type Part, planOf } from './plans.js'

export const PACKED = 'packed'

/** The longest that a step takes. It is long enough for kills to meet the later steps too. */
const STEP_TIME = 250

const child = defineJob<Part, string>('order-parts')

/** The steps of one run. `act` gets the value that its step is to have. */
interface Run {
  step(name: string, act?: (value: string, step: StepContext) => unknown): Promise<string>
  /** Notes a value of a step of any job. */
  saw(step: string, value: string): void
}

/** One process's orders and their children, and the handlers of both. */
export class Shop {
  readonly consumer: Consumer
  readonly ledger: Ledger | undefined
  readonly queues: Promise<{ orders: JobQueue<Item, void>; parts: JobQueue<Part, string> }>
  readonly #context: Omit<SessionContext, 'pace'>
  readonly #random: Random
  #serial = 0

  constructor(context: Omit<SessionContext, 'pace'>) {
    this.#context = context
    this.#random = new Random(`${context.seed}/steps`)
    this.consumer = new Consumer(`${context.seed}/orders`, context.journal)
    this.ledger = Ledger.of(context.settings, context.database)
    this.queues = this.#open()
  }

  observe(event: StepEvent): void {
    this.#context.journal.observe('steps', event)
  }

  async #open(): Shop['queues'] {
    const { role, settings } = this.#context
    const open = <T, R>(name: string, handler: (input: T, ctx: JobContext) => Promise<R>) =>
      throughOutages(() =>
        openJobQueue<T, Promise<R>>(name, role === 'producer' ? undefined : handler, {
          // A step may meet kill after kill, and must not give up for it.
          maxAttempts: 1000,
          leaseTime: LEASE_TIME,
          pushTimeout: PUSH_TIMEOUT,
          retryDelay: 20,
          onError,
          ...settings,
        }),
      )
    const [orders, parts] = await Promise.all([
      open('orders', (order: Item, ctx) => this.#order(order, ctx)),
      open(child.name, (part: Part, ctx) => this.#part(part, ctx)),
    ])
    return { orders, parts }
  }

  async #order(order: Item, ctx: JobContext): Promise<void> {
    const { sleep, parcels, watcher } = planOf(order.id)
    const run = this.#run(order.id, ctx)
    await run.step('reserve', async () => {
      const handedBack = await this.consumer.handlerFor('orders')([order])
      if (handedBack.length > 0) ctx.retry()
    })
    await ctx.sleep('cool off', sleep)

    const senders: string[] = []
    const [packed] = await Promise.all([
      ctx.map('parcels', child, parcels),
      run.step(CHARGE, (value, step) =>
        this.ledger?.write(`${order.id} ${CHARGE}`, value, step, this.#random),
      ),
      (async () => {
        for (const _ of parcels) senders.push(String((await ctx.receive<string>(PACKED))?.data))
      })(),
    ])
    for (const [at, { name }] of parcels.entries()) run.saw(`${name} pack`, packed[at] as string)
    this.observe({ kind: 'received', order: order.id, senders })

    await run.step('ship')
    // A failover may undo the watcher's cancel, so the order must be able to end without it.
    if (watcher) await Promise.race([ctx.run('watch', child, watcher), ctx.sleep('leave', sleep)])
  }

  async #part({ name, order, role }: Part, ctx: JobContext): Promise<string> {
    const run = this.#run(name, ctx)
    const job = (await this.queues).orders.job(order)
    if (role === 'parcel') return run.step('pack', () => job.send(PACKED, name, { id: name }))
    await run.step('watch', () => planOf(order).isCancelled && job.cancel())
    await ctx.receive('never')
    return ''
  }

  #run(job: string, ctx: JobContext): Run {
    const unique = (): string => `${this.#context.seed}#${this.#serial++}`
    const run = unique()
    const saw: Run['saw'] = (step, value) =>
      this.observe({ kind: 'saw', step, run, value, at: steadyNow() })
    return {
      saw,
      step: async (name, act) => {
        const step = `${job} ${name}`
        const stored = await ctx.step(name, async (context) => {
          this.observe({ kind: 'ran', step, run, at: steadyNow() })
          const value = unique()
          await Promise.resolve(act?.(value, context)).catch((error: unknown) => {
            throw error instanceof ClosedError ? new Mishap() : error
          })
          await this.#random.pause(STEP_TIME)
          if (this.#random.oneIn(50)) throw new Mishap()
          return value
        })
        saw(step, stored)
        return stored
      },
    }
  }
}
