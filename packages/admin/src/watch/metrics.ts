import type { QueueHandle } from '@pool/managed'
import { isJobQueue } from '../job-queue.js'
import { spellName } from '../shared/wording.js'
import { ageOf } from './fleet-view.js'
import type { Reading } from './probe.js'
import { Counter, Gauge, Histogram, Registry } from './prom-client.js'
import { subscribe } from './subscribe.js'

const STATES = ['waiting', 'delayed', 'active', 'dead'] as const
const OUTCOMES = ['done', 'retried', 'failed', 'dead', 'released', 'parked'] as const
/** Seconds, from a hand-over in memory to a backlog of hours. */
const BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 60, 300, 1800, 7200]

export const METRICS_CONTENT_TYPE = Registry.PROMETHEUS_CONTENT_TYPE

/** The Prometheus metrics of some queues, in a registry of their own. */
export class Metrics {
  readonly #registry = new Registry()
  readonly #gauges = {
    items: new Gauge(this.#define('items', 'Items in the store, by state.', 'state')),
    parked: new Gauge(
      this.#define('parked_jobs', 'Delayed or blocked jobs that wait between steps.'),
    ),
    up: new Gauge(this.#define('store_up', 'Whether the store answers.', 'store')),
    paused: new Gauge(this.#define('paused', "Whether this process's workers are held.")),
    workers: new Gauge(this.#define('workers', 'Workers in this process.')),
    busy: new Gauge(this.#define('busy_workers', 'Workers that are in the handler.')),
    max: new Gauge(this.#define('max_workers', 'The most workers in this process.')),
    fleetPaused: new Gauge(this.#define('fleet_paused', 'Whether it is paused for every process.')),
    processes: new Gauge(this.#define('processes', 'Live processes with a handler.')),
    oldest: new Gauge(this.#define('oldest_waiting_seconds', 'Age of the oldest waiting item.')),
  }
  readonly #pushes = new Counter(
    this.#define('pushed_items_total', 'Items that this process pushed, by result.', 'result'),
  )
  readonly #outcomes = new Counter(
    this.#define('handled_items_total', 'Deliveries that ended here, by outcome.', 'outcome'),
  )
  readonly #errors = new Counter(
    this.#define('errors_total', 'Failures of the handler or the store.'),
  )
  readonly #waiting = new Histogram({
    ...this.#define('wait_seconds', 'Time from when an item was ready until a worker took it.'),
    buckets: BUCKETS,
  })
  readonly #handling = new Histogram({
    ...this.#define('handle_seconds', 'Time that a batch spent in the handler.'),
    buckets: BUCKETS,
  })

  /** Counts a queue's events. The function that it returns stops that, and drops the series. */
  track(handle: QueueHandle): () => void {
    const queue = spellName(handle.name)
    const added = { queue, result: 'added' }
    const duplicate = { queue, result: 'duplicate' }
    const outcomes = OUTCOMES.filter((outcome) => outcome !== 'parked' || isJobQueue(handle)).map(
      (outcome) => ({ queue, outcome }),
    )
    const labels = { queue }
    const counters = [
      ...[added, duplicate].map((series) => ({ counter: this.#pushes, series })),
      ...outcomes.map((series) => ({ counter: this.#outcomes, series })),
      { counter: this.#errors, series: labels },
    ]
    // A series that first appears at 1 shows no increase, so the first failure would alert no one.
    for (const { counter, series } of counters) counter.inc(series, 0)
    this.#waiting.zero(labels)
    this.#handling.zero(labels)

    const unsubscribe = subscribe(handle, {
      push: (push) => {
        this.#pushes.inc(added, push.added)
        this.#pushes.inc(duplicate, push.duplicates)
      },
      start: ({ deliveries }) => {
        for (const { waited } of deliveries) this.#waiting.observe(labels, waited / 1000)
      },
      finish: ({ deliveries, duration }) => {
        if (duration !== undefined) this.#handling.observe(labels, duration / 1000)
        for (const series of outcomes) {
          let count = 0
          for (const { outcome } of deliveries) if (outcome === series.outcome) count++
          if (count > 0) this.#outcomes.inc(series, count)
        }
      },
      error: () => this.#errors.inc(labels),
    })
    return () => {
      unsubscribe()
      for (const { counter, series } of counters) counter.remove(series)
      this.#waiting.remove(labels)
      this.#handling.remove(labels)
    }
  }

  /** The text of a scrape. A store that is down has no depth, rather than a stale one or zero. */
  render(readings: readonly (Reading & { handle: QueueHandle })[]): Promise<string> {
    const gauges = this.#gauges
    for (const gauge of Object.values(gauges)) gauge.reset()
    for (const { handle, stats, fleet } of readings) {
      const queue = spellName(handle.name)
      if (stats) for (const state of STATES) gauges.items.set({ queue, state }, stats[state])
      if (stats?.blocked !== undefined) gauges.items.set({ queue, state: 'blocked' }, stats.blocked)
      gauges.up.set({ queue, store: handle.type }, stats ? 1 : 0)
      gauges.paused.set({ queue }, handle.paused ? 1 : 0)
      gauges.workers.set({ queue }, handle.workers)
      gauges.busy.set({ queue }, handle.activeWorkers)
      gauges.max.set({ queue }, handle.maxWorkers)
      if (!fleet) continue
      if (isJobQueue(handle)) gauges.parked.set({ queue }, fleet.parked)
      gauges.fleetPaused.set({ queue }, fleet.paused ? 1 : 0)
      gauges.processes.set({ queue }, fleet.processes.length)
      gauges.oldest.set({ queue }, fleet.waitingSince ? ageOf(fleet.waitingSince) / 1000 : 0)
    }
    return this.#registry.metrics()
  }

  #define(name: string, help: string, ...labels: string[]) {
    const labelNames = ['queue', ...labels]
    return { name: `pool_queue_${name}`, help, labelNames, registers: [this.#registry] }
  }
}
