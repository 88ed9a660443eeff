import { escapeName } from '../../common/format.js'
import type { JobEnd } from '../../contract/jobs.js'
import type { Job, StoredRecord } from '../record.js'
import { sortable } from '../state.js'
import type { Storage } from '../storage.js'
import type { Values } from './values.js'

type Follower = [space: string, tag: string]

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

  followersOf({ id, job }: StoredRecord): Follower[] {
    const followers: Follower[] = []
    for (let number = 0; number < (job?.followers ?? 0); number++) {
      const text = this.#storage.followers.get(`${number}/${id}`) ?? ''
      const [, tag, space] = /^(\S*) (.*)$/s.exec(text) ?? []
      if (tag !== undefined && space !== undefined) followers.push([space, tag])
    }
    return followers
  }

  /** Deletes a job's followers, and gives them. */
  takeFollowers(record: StoredRecord): Follower[] {
    const { id, job } = record
    if (!job?.followers) return []
    const taken = this.followersOf(record)
    const { followers, followed } = this.#storage
    for (let number = 0; number < job.followers; number++) followers.delete(`${number}/${id}`)
    for (const [space, tag] of taken) followed.delete(followedKey(id, space, tag))
    job.followers = undefined
    return taken
  }

  #notifyFollowers(record: Job): void {
    const tags = new Map<string, Set<string>>()
    for (const [space, tag] of this.takeFollowers(record)) {
      tags.set(space, (tags.get(space) ?? new Set<string>()).add(tag))
    }
    for (const [space, own] of tags) this.notify(record, space, own)
  }
}

function followedKey(id: string, space: string, tag: string): string {
  return `${escapeName(id)}/${tag} ${space}`
}
