import { STEP } from '../common/records.js'
import type { FleetState, GroupState } from '../contract/controls.js'
import type {
  DeadEntry,
  DriverPage,
  ErrorRecord,
  ListedRecord,
  PageRequest,
  ScanRequest,
} from '../contract/queue.js'
import { nextCursor, readCursor } from './cursors.js'
import { decodeListed, type ShownRecord, unescapeText } from './records.js'
import type { Rounds } from './rounds.js'

/** Reads a queue without changing it. */
export class Inspector {
  readonly #rounds: Rounds
  readonly #hasJobs: boolean

  constructor(rounds: Rounds, hasJobs: boolean) {
    this.#hasJobs = hasJobs
    this.#rounds = rounds
  }

  scan(request: ScanRequest): Promise<DriverPage<ListedRecord>> {
    return this.#page(request.state, request, { group: request.group }, decodeListed)
  }

  groups(
    request: PageRequest & { readonly only?: string | undefined },
  ): Promise<DriverPage<GroupState>> {
    return this.#page('groups', request, { only: request.only }, withoutNulls<GroupState>)
  }

  async fleet(): Promise<FleetState> {
    return withoutNulls(await this.#rounds.call<FleetState>({ call: 'fleet' }))
  }

  async listDead(page: { readonly offset: number; readonly limit: number }): Promise<DeadEntry[]> {
    const entries: DeadEntry[] = []
    let after = 0
    while (entries.length < page.limit) {
      const rows = await this.#rounds.call<[string, number, string, ShownRecord][]>({
        call: 'listDead',
        after,
        offset: entries.length > 0 ? 0 : Math.min(page.offset, Number.MAX_SAFE_INTEGER),
        limit: Math.min(page.limit - entries.length, STEP),
      })
      if (rows.length === 0) break
      for (const [id, failedAt, error, [itemId, body, , , , history]] of rows) {
        after = Number(id)
        entries.push({
          id: this.#hasJobs ? itemId : id,
          itemId,
          body: unescapeText(body),
          error: JSON.parse(error) as ErrorRecord,
          attempts: history?.[0] ?? 0,
          failedAt,
        })
      }
    }
    return entries
  }

  async #page<Row, T>(
    call: 'groups' | ScanRequest['state'],
    { limit, cursor }: PageRequest,
    filter: object,
    decode: (row: Row) => T,
  ): Promise<DriverPage<T>> {
    const request = { call, limit, from: readCursor(call, cursor), ...filter }
    const { entries, next } = await this.#rounds.call<{ entries: Row[]; next: unknown }>(request)
    return {
      entries: entries.map(decode),
      cursor: nextCursor(next),
    }
  }
}

/** What SQL gives as null is undefined here. */
export function withoutNulls<T extends object>(row: T): T {
  return Object.fromEntries(
    Object.entries(row).map(([key, value]) => [key, value ?? undefined]),
  ) as T
}
