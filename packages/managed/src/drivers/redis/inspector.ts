import { digestKey, unescapeName } from '../common/format.js'
import { DAMAGED, PORTION } from '../common/records.js'
import type { Watchers } from '../common/watchers.js'
import type { ControlledState, Hold } from '../contract/controls.js'
import type { StoredJobState } from '../contract/jobs.js'
import type { DeadEntry, DriverPage, PageRequest, QueueDriver } from '../contract/queue.js'
import { decodeRecord, groupArgument, mapRows, type Rows } from './codec.js'
import { POSITIONS, pageOf, readCursor } from './cursor.js'
import { type CallPipeline, finite, type Integer, optional } from './pipeline.js'

type Counted = [
  waiting: Integer,
  delayed: Integer,
  active: Integer,
  blocked: Integer,
  dead: Integer,
]

/** `pausedUntil` is 0 without a pause, and -1 for one with no end. A text is empty where there is none. */
type Described = [...Counted, pausedUntil: Integer, heldBy: Hold | '', overrides: string]

type PageAnswer = [now: Integer, rows: Rows, cursor?: string]

const NO_OUTCOMES = { done: 0, retried: 0, failed: 0, dead: 0, released: 0, parked: 0 }

/** Reads a page of the records in a state. `decode` is given them and the server's time. */
export async function listState<T>(
  pipeline: CallPipeline,
  request: PageRequest & { readonly state: StoredJobState; readonly group?: string | undefined },
  decode: (rows: Rows, now: number) => T[],
): Promise<DriverPage<T>> {
  const { state, limit, cursor } = request
  const group = groupArgument(request.group)
  const list = group === false ? state : `${state} ${group}`
  const position = state === 'active' ? POSITIONS.inLeases : POSITIONS.inList
  const args = [state, group, readCursor(list, cursor, position), Math.min(limit, PORTION)]
  const [now, rows, next] = await pipeline.call<PageAnswer>({ name: 'list', args })
  return pageOf(decode(rows, Number(now)), list, next)
}

/** The calls on one queue that change no record. */
export function redisInspector(
  pipeline: CallPipeline,
  isJobQueue: boolean,
  watchers: Watchers,
): Pick<QueueDriver, 'has' | 'counts' | 'scan' | 'listDead' | 'fleet' | 'groups'> {
  return {
    async has(key) {
      return Number(await pipeline.call({ name: 'has', args: [digestKey(key)] })) === 1
    },
    async counts() {
      const answer = await pipeline.call<[...Counted, nextDelayed: Integer]>({
        name: 'counts',
        args: [watchers.size > 0],
      })
      const [waiting = 0, delayed = 0, active = 0, blocked, dead = 0] = answer.map(Number)
      const counts = { waiting, delayed, active, dead, nextDelayed: optional(answer[5]) }
      return isJobQueue ? { ...counts, blocked } : counts
    },
    scan(request) {
      return listState(pipeline, request, (rows) =>
        mapRows(rows, (id, { state, group, priority, history }, text) => {
          const { id: inlineId = '', body, cost, meta } = decodeRecord(text)
          const { itemId = id || inlineId, readyAt = 0 } = state
          const { attempts } = history
          return { id: itemId, body, attempts, readyAt, group, priority, cost, meta }
        }),
      )
    },
    async listDead(page) {
      const entries: DeadEntry[] = []
      let cursor: string | false | undefined = false
      while (cursor !== undefined && entries.length < page.limit) {
        const limit = Math.min(page.limit - entries.length, PORTION)
        const args: unknown[] = [groupArgument(page.group), finite(page.offset), cursor, limit]
        const [, rows, next]: PageAnswer = await pipeline.call({ name: 'listDead', args })
        entries.push(...decodeDead(rows))
        cursor = next
      }
      return entries
    },
    async fleet() {
      const [described, controls, totals, lastError, parked] = await pipeline.call<
        [Described, controls: string, totals: string, lastError: string, parked: Integer]
      >({ name: 'fleet' })
      const { overrides: _, ...options } = JSON.parse(controls) as Record<string, string>
      const [, at, json] = /^(\d+) (.*)$/s.exec(lastError) ?? []
      return {
        ...stateOf(described),
        parked: Number(parked),
        options: Object.fromEntries(
          Object.entries(options).map(([name, text]) => [name, JSON.parse(text)]),
        ),
        outcomes: { ...NO_OUTCOMES, ...JSON.parse(totals) },
        lastError: json === undefined ? undefined : { json, at: Number(at) },
      }
    },
    async groups({ only, cursor, limit }) {
      const args = [groupArgument(only), readCursor('groups', cursor), Math.min(limit, PORTION)]
      const [page, next] = await pipeline.call<
        [[name: string, Described, oldest: Integer][], string?]
      >({ name: 'groups', args })
      const entries = page.map(([name, described, oldest]) => ({
        ...stateOf(described),
        group: unescapeName(name),
        blocked: Number(described[3]),
        dead: Number(described[4]),
        oldest: optional(oldest),
      }))
      return pageOf(entries, 'groups', next)
    },
  }
}

function decodeDead(rows: Rows): DeadEntry[] {
  return mapRows(rows, (id, { state, group, history }, text, error) => {
    const { body, damaged } = decodeRecord(text)
    return {
      id,
      itemId: damaged ? undefined : (state.itemId ?? id),
      body,
      group,
      error: error ? JSON.parse(error) : DAMAGED,
      attempts: history.attempts,
      failedAt: state.endedAt ?? 0,
    }
  })
}

function stateOf(described: Described): ControlledState {
  const [waiting, delayed, active, , , pausedUntil, heldBy, overrides] = described
  return {
    overrides: overrides ? JSON.parse(overrides) : undefined,
    paused: Number(pausedUntil) !== 0,
    pausedUntil: optional(pausedUntil) || undefined,
    waiting: Number(waiting),
    delayed: Number(delayed),
    active: Number(active),
    heldBy: heldBy || undefined,
  }
}
