// Cancels the children whose parent no longer wants them. A parent's own values may be gone by then,
// so its open steps are listed apart, in `children:ID`, before any child is added.
//
//   the parent ends        it follows itself, so its end comes through the inbox ──▶ check it
//   it is dead             its children go on. It is listed in `parents`, since its removal or its
//                          retry is not followed, and each of those has that list checked
//
// No write can check a parent and cancel its child at once, so a cancel may come after the parent was
// restarted. The parent then takes that end for no outcome, and revives the child: see `child-ends.ts`.
import { CancelledError } from '@pool/core'
import { newId } from '../../drivers/common/records.js'
import type { JobDriver, Value } from '../../drivers/contract/jobs.js'
import { CALL_SIZE, CONCURRENCY, chunksOf, forEachInChunks } from '../batching.js'
import type { EndInbox, FollowedEnd } from '../ends/inbox.js'
import { ownError } from '../jobs/outcome.js'
import { hasEnded } from '../jobs/waiters.js'
import { readValue, readValues, valuePages } from '../values.js'
import { ORPHAN_REASONS } from './ancestry.js'
import { childId, readFanIn } from './child-ends.js'
import { launchValue } from './stored.js'

/** Starts the tag under which a parent follows itself. No tag of a dependant starts so. */
export const PARENT_TAG = '^'
/** The space of the parents to check whenever a dead job may have been removed or retried. */
export const PARENTS = 'parents'

/** The children of one step, as `children:ID` has them under the step's key. */
interface Family {
  readonly queue: string
  readonly count: number
  /** Makes the text differ when a restart or a retry launches them again. */
  readonly round: number
}

export function familyValue(parent: string, key: string, { queue, count, round }: Family): Value {
  return { space: familySpace(parent), name: key, text: JSON.stringify({ queue, count, round }) }
}

/** Has a worker check this parent's children. */
export function parentValue(id: string): Value {
  return { space: PARENTS, name: id, text: newId() }
}

/** Dead jobs of this queue have been removed or retried. Never rejects. */
export async function noteDeadChanged(jobs: JobDriver): Promise<void> {
  try {
    const { entries } = await jobs.values(PARENTS, { limit: 1 })
    if (entries.length === 0) return
    await jobs.write({ put: [{ space: `${PARENTS}:changed`, name: 'at', text: newId() }] })
  } catch {
    // The change itself is stored, and a worker sweeps when it starts and after a lost connection.
  }
}

export class Orphans {
  readonly #queue: string
  readonly #jobs: JobDriver
  readonly #inbox: EndInbox

  constructor(queue: string, jobs: JobDriver, inbox: EndInbox) {
    this.#queue = queue
    this.#jobs = jobs
    this.#inbox = inbox
  }

  /** Asks for the next end of a parent. */
  async follow(id: string): Promise<void> {
    const tag = PARENT_TAG + Buffer.from(id).toString('base64url')
    await (await this.#inbox.source(this.#queue)).follow([{ id, tag }])
  }

  /** For the inbox. */
  receive(ends: readonly FollowedEnd[], signal: AbortSignal): Promise<void> {
    const tags = new Set(ends.flatMap((end) => end.tags))
    const check = async (tag: string): Promise<void> => {
      const id = Buffer.from(tag.slice(PARENT_TAG.length), 'base64url').toString()
      // The put brings about a sweep, which sees a removal or a retry that has overtaken this.
      if (await this.#check(id)) await this.#jobs.write({ put: [parentValue(id)] })
    }
    return forEachInChunks(tags, check, signal)
  }

  /** Checks the listed parents, and leaves only those that are dead with children. */
  async sweep(signal?: AbortSignal): Promise<void> {
    for await (const { entries } of valuePages(this.#jobs, PARENTS, { limit: CONCURRENCY })) {
      if (entries.length === 0) continue
      const ids = entries.map(({ name }) => name)
      const found = await this.#jobs.get(ids, { bodies: false })
      const unlist = async (listed: Value): Promise<void> => {
        if (await this.#check(listed.name)) await this.follow(listed.name)
        await this.#jobs.write({ expect: [listed], put: [{ ...listed, text: undefined }] })
      }
      const isDead = (at: number): boolean => found[at]?.state === 'dead'
      await forEachInChunks(
        entries.filter((_, at) => !isDead(at)),
        unlist,
        signal,
      )
    }
  }

  /** Cancels the children that this job no longer wants. Says whether it has others. */
  async #check(id: string): Promise<boolean> {
    const families = await readValues(this.#jobs, familySpace(id))
    if (families.length === 0) return false
    const [parent] = await this.#jobs.get([id], { bodies: false })
    const state = parent?.state ?? 'removed'
    const isOver = state === 'removed' || state === 'done' || state === 'cancelled'
    let wantsAny = false
    await forEachInChunks(families, async (value) => {
      // With no fan-in a restart has forgotten the step, or the id is another job's by now.
      if (!isOver && (await readFanIn(this.#jobs, id, value.name))) wantsAny = true
      else await this.#cancel(value, ORPHAN_REASONS[isOver ? state : 'forgotten'])
    })
    return wantsAny
  }

  async #cancel(value: Value, reason: string): Promise<void> {
    const { queue, count } = JSON.parse(value.text) as Family
    const source = await this.#inbox.source(queue)
    const error = ownError(new CancelledError(reason))
    const ids = Array.from({ length: count }, (_, index) => childId(value.name, index))
    for (const chunk of chunksOf(ids, CALL_SIZE)) {
      const found = await source.get(chunk)
      const live = chunk.filter((id) => {
        const child = found.get(id)
        return child && !hasEnded(child)
      })
      // A parent that runs again stores its family anew before it looks at any child.
      if (live.length > 0 && (await this.#hasChanged(value))) return
      await forEachInChunks(live, (id) => source.driver.jobs.cancel(id, error))
    }
    const put = [{ ...value, text: undefined }, launchValue(value.name)]
    await this.#jobs.write({ expect: [value], put })
  }

  async #hasChanged({ space, name, text }: Value): Promise<boolean> {
    return (await readValue(this.#jobs, space, name)).text !== text
  }
}

function familySpace(parent: string): string {
  return `children:${parent}`
}
