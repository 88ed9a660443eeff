import { escapeName } from '../../common/format.js'
import type { JobEnd } from '../../contract/jobs.js'
import type { Job } from '../record.js'
import { sortable } from '../state.js'
import type { Storage } from '../storage.js'
import type { Values } from './values.js'

/** Tells of a job's end: its followers by a notice that is stored with it, and watchers by news. */
export class Ends {
  /** What the present transaction has to tell. Undefined while no one watches. */
  news: JobEnd[] | undefined
  readonly #storage: Storage
  readonly #values: Values

  constructor(storage: Storage, values: Values) {
    this.#storage = storage
    this.#values = values
  }

  /** Notes a follower of a job that has not ended. */
  follow(record: Job, space: string, tag: string): void {
    const key = followedKey(record.id, space, tag)
    if (this.#storage.followed.get(key) !== undefined) return
    this.#storage.followed.set(key, '')
    const number = record.job.followers ?? 0
    record.job.followers = number + 1
    this.#storage.followers.set(`${number}/${record.id}`, `${tag} ${space}`)
    this.#storage.records.set(record.id, record)
  }

  /** Puts one notice of a job that has ended. */
  notify({ state, error, job }: Job, space: string, tags: ReadonlySet<string>): void {
    const detail = state === 'done' ? (job.result ?? '') : JSON.stringify(error)
    const name = sortable(this.#storage.state.notices++)
    this.#values.put({ space, name, text: `${state}\n${[...tags].join(' ')}\n${detail}` })
  }

  /** The job has just ended, and been saved. */
  ended(record: Job): void {
    const { id, state, error, job } = record
    this.news?.push({ id, state: state as JobEnd['state'], result: job.result, error })
    if (job.followers) this.#notifyFollowers(record)
  }

  removed(id: string): void {
    this.news?.push({ id, state: 'removed', result: undefined, error: undefined })
  }

  #notifyFollowers(record: Job): void {
    const { id, job } = record
    const { followers, followed } = this.#storage
    const tags = new Map<string, Set<string>>()
    for (let number = 0; number < (job.followers ?? 0); number++) {
      const key = `${number}/${id}`
      const [, tag, space] = /^(\S*) (.*)$/s.exec(followers.get(key) ?? '') ?? []
      followers.delete(key)
      if (tag === undefined || space === undefined) continue
      followed.delete(followedKey(id, space, tag))
      tags.set(space, (tags.get(space) ?? new Set<string>()).add(tag))
    }
    job.followers = undefined
    for (const [space, own] of tags) this.notify(record, space, own)
  }
}

export function followedKey(id: string, space: string, tag: string): string {
  return `${escapeName(id)}/${tag} ${space}`
}
