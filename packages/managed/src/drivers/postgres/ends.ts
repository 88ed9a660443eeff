import type { EndWatch, JobEnd } from '../contract/jobs.js'
import type { ErrorRecord } from '../contract/queue.js'

/** The server logs ends for a minute after it was last asked for them. */
const ASK_INTERVAL = 20_000

/** As `read_news` in sql/ends.sql gives it. */
export interface News {
  readonly after: number
  readonly version: number
  /** Absent if the log no longer tells. */
  readonly lists?: readonly (readonly [
    id: string,
    state: JobEnd['state'],
    detail: string | null,
  ][])[]
}

type EndListener = (ends: readonly JobEnd[] | undefined) => void

/**
 * Tells one handle's watchers of the jobs that end. News comes with replies and notifications, and
 * each names the version that it follows. What does not follow the last is read from the server's log.
 */
export class EndFeed {
  readonly #read: (after: number | undefined) => Promise<News>
  readonly #listeners = new Set<EndListener>()
  /** The version up to which all has been told. Undefined until the server knows of the watch. */
  #told: number | undefined
  /** The latest version that was heard of. */
  #latest = 0
  #reading: Promise<void> | undefined
  #hasFailed = false
  #timer: NodeJS.Timeout | undefined

  constructor(read: (after: number | undefined) => Promise<News>) {
    this.#read = read
  }

  get isWatched(): boolean {
    return this.#listeners.size > 0
  }

  watch(listener: EndListener): EndWatch {
    this.#listeners.add(listener)
    this.#timer ??= setInterval(() => void this.#ask(), ASK_INTERVAL).unref()
    return {
      ready: this.#told === undefined ? this.#ask() : Promise.resolve(),
      stop: () => {
        this.#listeners.delete(listener)
        if (this.isWatched) return
        clearInterval(this.#timer)
        this.#timer = undefined
        this.#told = undefined
      },
    }
  }

  /** Says whether any of it was new. */
  hear(version: number, news: News | null | undefined): boolean {
    const isNew = version > this.#latest
    if (isNew) this.#latest = version
    if (!this.isWatched) return isNew
    if (news && news.after === this.#told) this.#take(news)
    if (this.#told === undefined || this.#latest > this.#told) void this.#ask()
    return isNew
  }

  /** The versions begin anew, since the queue or the server is another. */
  restart(): void {
    this.#told = undefined
    this.#latest = 0
    this.#hasFailed = this.isWatched
  }

  /** Any job may have ended. */
  doubt(): void {
    this.#tell(undefined)
  }

  #ask(): Promise<void> {
    const isFirst = this.#told === undefined
    const heardBefore = this.#latest
    this.#reading ??= this.#read(this.#told).then(
      (news) => {
        this.#reading = undefined
        if (!this.isWatched) return
        if (isFirst && this.#told === undefined) {
          this.#told = news.after
          if (this.#hasFailed) this.doubt()
        }
        // After a restart that overtook this read, the doubt is left to the next.
        if (this.#told !== undefined) this.#hasFailed = false
        // A crash can undo an end that a poll has shown. To ask until it comes would be a busy loop.
        if (news.version === news.after && this.#latest === heardBefore) this.#latest = news.version
        this.hear(news.version, news)
      },
      () => {
        // The watchers' own calls report an outage. The next poll that gets through asks again.
        this.#reading = undefined
        this.#hasFailed = true
        this.doubt()
      },
    )
    return this.#reading
  }

  #take({ version, lists }: News): void {
    this.#told = version
    if (lists?.length !== 0) this.#tell(lists?.flat().map(decodeEnd))
  }

  #tell(ends: readonly JobEnd[] | undefined): void {
    queueMicrotask(() => {
      for (const listener of this.#listeners) listener(ends)
    })
  }
}

function decodeEnd([id, state, detail]: readonly [string, JobEnd['state'], string | null]): JobEnd {
  if (state === 'done' || detail === null)
    return { id, state, result: detail ?? undefined, error: undefined }
  return { id, state, result: undefined, error: JSON.parse(detail) as ErrorRecord }
}
