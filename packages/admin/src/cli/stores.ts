import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { map } from '@pool/core'
import {
  type ListedQueue,
  listQueues,
  loadSettings,
  openJobQueue,
  openQueue,
  type QueueHandle,
  QueueManager,
  type QueueSettings,
  type Settings,
} from '@pool/managed'
import { Failure } from './failure.js'
import { warn } from './terminal.js'

/** Each opening takes a few round trips, which add up over 1,000 queues. */
const MAX_OPENS = 32
const DEFAULT_DATA_DIR = '.pool/queues'

/**
 * What the command leaves to the application. It changes no stored option, and with `keep` or
 * `maxKept` even a process without a handler would remove ended jobs.
 */
const APPLICATION_OPTIONS = ['fleet', 'perGroup', 'debounce', 'keep', 'maxKept'] as const

/** The options that say which stores to open. */
export interface StoreFlags {
  data?: string
  url?: string
  prefix?: string
  config?: string
  capacity?: number
}

/** The stores that the flags name, and those of their queues that have been opened so far. */
export class Stores {
  readonly manager: QueueManager
  readonly #settings: Settings
  readonly #options: QueueSettings
  /** The first section of each name, by that name in lower case. */
  readonly #sections: ReadonlyMap<string, string>

  /** A flag wins over the file's `[queue]` and loses to its `[queue.NAME]`, as an option in code does. */
  static async from({ data, url, prefix, config, capacity }: StoreFlags): Promise<Stores> {
    const file = config === undefined ? {} : await loadSettings(config, { onWarning: warn })
    // In place, so that an error in what is left can still name its line.
    for (const section of [file.queue, ...Object.values(file.queues ?? {})]) {
      for (const option of APPLICATION_OPTIONS) delete section?.[option]
    }
    Object.freeze(file.queues)
    const options: QueueSettings = {
      ...(data !== undefined && { type: 'level', dataDir: data }),
      ...(url !== undefined && { type: typeOfUrl(url), url }),
      ...(prefix !== undefined && { prefix }),
      ...(capacity !== undefined && { capacity }),
    }
    return new Stores(file, options)
  }

  private constructor(settings: Settings, options: QueueSettings) {
    this.#options = options
    this.#settings = settings
    const sections = Object.keys(settings.queues ?? {}).reverse()
    this.#sections = new Map(sections.map((section) => [section.toLowerCase(), section]))
    this.manager = new QueueManager({ onError() {} })
  }

  /** The queues of the one store that holds `name`, so that trouble in another does not matter. */
  async beside(name?: string): Promise<ListedQueue[]> {
    return listQueues({ settings: { queue: this.#storeOf(name) } })
  }

  /** The one store that holds these queues, or with none named, all queues. */
  onlyStoreOf(names: readonly string[]): QueueSettings {
    const all = names.length > 0 ? names : [undefined, ...Object.keys(this.#settings.queues ?? {})]
    const places = all.map((name) => JSON.stringify({ ...this.#storeOf(name), pushTimeout: 0 }))
    if (new Set(places).size === 1) return this.#storeOf(all[0])
    const advice = 'Name the queues of one store at a time.'
    throw new Failure('usage', 'The settings keep these queues in several stores.', advice)
  }

  /**
   * Refuses a store that cannot hold what the user is after, such as a mistyped directory. List it
   * first: a directory that may not be entered would look absent here.
   */
  checkReachable(name: string | undefined, { mayBeNew }: { mayBeNew: boolean }): void {
    const { type = 'level', dataDir = DEFAULT_DATA_DIR, url } = this.#settingsOf(name)
    if (type === 'memory' || type === 'immediate') {
      const message = `The store is of type ${type}, which exists only inside the application.`
      throw new Failure('usage', message, 'Reach it with --admin URL.')
    }
    if (type !== 'level' || mayBeNew || existsSync(dataDir)) return
    const advice =
      url !== undefined && this.#options.dataDir === undefined
        ? 'The CONN_STR of the settings is used only with TYPE = redis or postgres.'
        : 'Say where the queues are with --data, --url, --config or --admin.'
    throw new Failure('notFound', `There is no directory ${resolve(dataDir)}.`, advice)
  }

  /** Opens a queue with no handler, as the kind that it is. */
  async open(queue: Omit<ListedQueue, 'type'>): Promise<void> {
    this.manager.add(await this.#open(queue))
  }

  /** Opens every queue that it can, and gives the distinct failures of the stores that it cannot. */
  async openAll(): Promise<Failure[]> {
    const named = Object.keys(this.#settings.queues ?? {})
    const failures = new Map<string, Failure>()
    const record = (error: unknown): [] => {
      const failure = Failure.from(error)
      failures.set(failure.message, failure)
      return []
    }
    const keyOf = (name?: string): string => JSON.stringify(this.#storeOf(name))
    // Sections that share a store share one listing of it.
    const stores = new Map([undefined, ...named].map((section) => [keyOf(section), section]))
    const listings = [...stores].map(async ([key, section]) => {
      const queues = await this.beside(section).catch(record)
      return queues.filter(({ name }) => keyOf(name) === key)
    })
    const found = (await Promise.all(listings)).flat().sort((a, b) => (a.name < b.name ? -1 : 1))
    const open = new Set(Array.from(this.manager.queues.values(), ({ name }) => name))
    const fresh = found.filter(({ name }) => !open.has(name))
    const opened = await map(fresh, (queue) => this.#open(queue).catch(record), {
      limit: MAX_OPENS,
    })
    // Added in order, so that their ids do not depend on which store answered first.
    for (const queue of opened.flat()) this.manager.add(queue)
    if (found.length + failures.size === 0) this.checkReachable(undefined, { mayBeNew: false })
    return [...failures.values()]
  }

  /** Refuses a `--prefix` that does nothing for the queue `name`, or for any if there is none. */
  checkPrefixApplies(name?: string): void {
    const names = name === undefined ? [name, ...Object.keys(this.#settings.queues ?? {})] : [name]
    if (this.#options.prefix === undefined || names.some((each) => this.#isOnServer(each))) return
    throw new Failure(
      'usage',
      '--prefix cannot apply, since only Redis and PostgreSQL have one.',
      'Add --url, or choose a directory with --data.',
    )
  }

  /** The schemas that the queues on PostgreSQL use, or else the one that they would. */
  schemas(): (string | undefined)[] {
    const all = [undefined, ...Object.keys(this.#settings.queues ?? {})].map((name) =>
      this.#settingsOf(name),
    )
    const used = all.filter(({ type }) => type === 'postgres')
    return used.length > 0 ? [...new Set(used.map(({ prefix }) => prefix))] : [all[0]?.prefix]
  }

  #open({ name, unique, jobs }: Omit<ListedQueue, 'type'>): Promise<QueueHandle> {
    const options = {
      ...this.#options,
      ...(!this.#isOnServer(name) && { prefix: undefined }),
      settings: this.#settings,
      // A store's failure reaches the command that met it, or shows on the page.
      onError() {},
    }
    if (jobs) return openJobQueue(name, undefined, options)
    return openQueue(name, undefined, { ...options, unique: unique || undefined })
  }

  /** Only what the store of `name` reads: the rest may serve other queues, and would be refused here. */
  #storeOf(name: string | undefined): QueueSettings {
    const { type = 'level', dataDir, url, prefix, pushTimeout } = this.#settingsOf(name)
    return this.#isOnServer(name) ? { type, url, prefix, pushTimeout } : { type, dataDir }
  }

  #isOnServer(name: string | undefined): boolean {
    const { type } = this.#settingsOf(name)
    return type === 'redis' || type === 'postgres'
  }

  #settingsOf(name: string | undefined): QueueSettings {
    const { queue, queues } = this.#settings
    const section = name === undefined ? undefined : this.#sectionOf(name)
    return { ...queue, ...this.#options, ...(section !== undefined && queues?.[section]) }
  }

  /** As for the application, a section in another letter case serves a queue that has no other. */
  #sectionOf(name: string): string | undefined {
    if (Object.hasOwn(this.#settings.queues ?? {}, name)) return name
    return this.#sections.get(name.toLowerCase())
  }
}

export function typeOfUrl(url: string): 'postgres' | 'redis' {
  // A misspelling of it, too, is better told what PostgreSQL's URLs look like than what Redis's do.
  return /^\s*(jdbc:)?(postgre\w*|pg|psql)(\+\w+)?:\/\//i.test(url) ? 'postgres' : 'redis'
}
