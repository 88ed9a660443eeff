import { digestKey, escapeName, unescapeName } from '../common/format.js'
import { STEP } from '../common/records.js'
import type {
  ControlledState,
  FleetState,
  GroupState,
  Hold,
  Overrides,
} from '../contract/controls.js'
import type {
  DeadEntry,
  DriverCounts,
  DriverPage,
  ListedRecord,
  PageRequest,
  ScanRequest,
} from '../contract/queue.js'
import type { Codec } from './codec.js'
import { type Cursor, pageOf, readCursor } from './cursor.js'
import { type CallPipeline, finite, type Integer, optional } from './pipeline.js'

/** A time is -1 and a text is empty where there is none. */
type CountsAnswer = [
  waiting: Integer,
  delayed: Integer,
  active: Integer,
  dead: Integer,
  nextDelayed: Integer,
  blocked: Integer,
]
type Standing = [paused: Integer, heldBy: Hold | '', overrides: string]
type GroupAnswer = [
  name: string,
  waiting: Integer,
  delayed: Integer,
  active: Integer,
  ...Standing,
  oldest: Integer,
]
type FleetAnswer = [
  CountsAnswer,
  [...Standing, fleet: string, perGroup: string, debounce: string],
  [lastError: string, ...totals: string[]],
]

/** A group as the script knows it, or false for all. */
export const groupArgument = (group: string | undefined): string | false =>
  group !== undefined && escapeName(group)

/** The calls on one queue that change no record. */
export class Inspector {
  readonly #pipeline: CallPipeline
  readonly #codec: Codec

  constructor(pipeline: CallPipeline, codec: Codec) {
    this.#codec = codec
    this.#pipeline = pipeline
  }

  async has(key: string): Promise<boolean> {
    return Number(await this.#pipeline.call({ name: 'has', args: [digestKey(key)] })) === 1
  }

  async counts(watching: boolean): Promise<DriverCounts> {
    const answer = await this.#pipeline.call<CountsAnswer>({ name: 'counts', args: [watching] })
    const [waiting = 0, delayed = 0, active = 0, dead = 0] = answer.map(Number)
    const counts = { waiting, delayed, active, dead, nextDelayed: optional(answer[4]) }
    return this.#codec.keepsDone ? { ...counts, blocked: Number(answer[5]) } : counts
  }

  async scan({ state, group, limit, cursor }: ScanRequest): Promise<DriverPage<ListedRecord>> {
    const args = [state, groupArgument(group), readCursor(state, cursor), Math.min(limit, STEP)]
    const [texts, next] = await this.#pipeline.call<[string[], Cursor?]>({ name: 'scan', args })
    const entries = texts.map((text) => {
      const { id, body, history, readyAt, group, priority, cost, meta } = this.#codec.decode(
        text,
        0,
      )
      return { id, body, attempts: history.attempts, readyAt, group, priority, cost, meta }
    })
    return pageOf(entries, state, next)
  }

  async listDead({ offset, limit }: { offset: number; limit: number }): Promise<DeadEntry[]> {
    const records: DeadEntry[] = []
    for (let read = 0; read < limit; ) {
      const args = [finite(offset + read), Math.min(limit - read, STEP)]
      const [page, more] = await this.#pipeline.call<[unknown[], Integer]>({
        name: 'listDead',
        args,
      })
      for (const one of page) if (Array.isArray(one)) records.push(this.#codec.dead(one as never))
      read += page.length
      if (Number(more) === 0) break
    }
    return records
  }

  async fleet(): Promise<FleetState> {
    const [counts, described, [lastError, ...totals]] = await this.#pipeline.call<FleetAnswer>({
      name: 'fleet',
    })
    const [paused, heldBy, overrides, fleet, perGroup, debounce] = described
    const options = Object.entries({ fleet, perGroup, debounce }).filter(([, json]) => json)
    const [done = 0, retried = 0, failed = 0, dead = 0, released = 0] = totals.map(Number)
    const [, at, json] = /^(\d+) (.*)$/s.exec(lastError) ?? []
    return {
      ...stateOf(counts, [paused, heldBy, overrides]),
      options: Object.fromEntries(options.map(([name, text]) => [name, JSON.parse(text)])),
      outcomes: { done, retried, failed, dead, released },
      lastError: json === undefined ? undefined : { json, at: Number(at) },
    }
  }

  async groups(
    request: PageRequest & { readonly only?: string | undefined },
  ): Promise<DriverPage<GroupState>> {
    const { only, cursor, limit } = request
    const args = [groupArgument(only), readCursor('groups', cursor), Math.min(limit, STEP)]
    const [page, next] = await this.#pipeline.call<[GroupAnswer[], Cursor?]>({
      name: 'groups',
      args,
    })
    const entries = page.map(
      ([name, waiting, delayed, active, paused, heldBy, overrides, oldest]) => ({
        ...stateOf([waiting, delayed, active], [paused, heldBy, overrides]),
        group: unescapeName(name),
        oldest: optional(oldest),
      }),
    )
    return pageOf(entries, 'groups', next)
  }
}

function stateOf(
  counts: readonly Integer[],
  [paused, heldBy, overrides]: Standing,
): ControlledState {
  const [waiting = 0, delayed = 0, active = 0] = counts.map(Number)
  return {
    overrides: overrides ? (JSON.parse(overrides) as Overrides) : undefined,
    paused: Number(paused) === 1,
    waiting,
    delayed,
    active,
    heldBy: heldBy || undefined,
  }
}
