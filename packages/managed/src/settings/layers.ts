import { rejectUnknownOptions } from '../base/check-options.js'
import { checkFlag } from '../base/check-value.js'
import { checkOptions, checkSectionNames, checkSettings, OPTION_NAMES } from './check.js'
import type { OpenQueueOptions, QueueOptions } from './options.js'
import type { Settings } from './settings.js'

const OPEN_OPTION_NAMES = [...OPTION_NAMES, 'unique', 'settings']

type Sections = NonNullable<Settings['queues']>

/** What is said of one queue: by `[queue]`, by the call, and by `[queue.NAME]`. */
export interface Layers<T> {
  readonly general: QueueOptions
  readonly call: QueueOptions<T, unknown>
  readonly own: QueueOptions
  /** Every `[queue.NAME]`, as it was given. */
  readonly sections: Sections
}

/** The sections that were all checked once. After that an open checks only those that it reads. */
const checked = new WeakSet<Sections>()
/** The names of sections that cannot change, by their lower case. */
const indexes = new WeakMap<Sections, ReadonlyMap<string, string>>()

/** Gives a checked copy of settings, in which a queue's section is found at no cost for the others. */
export function freezeSettings(settings: Settings): Settings {
  const { queue, queues } = checkSettings(settings)
  return { queue, queues: Object.freeze(queues) }
}

/**
 * Gives checked copies of what bears on the queue `name`, or with no name on any queue. `options` may
 * also have `otherNames`, which the caller reads.
 */
export function readLayers<T>(
  name: string | undefined,
  options: OpenQueueOptions<T, unknown>,
  settings: Settings = {},
  otherNames: readonly string[] = [],
): Layers<T> {
  const call = checkOptions(options)
  rejectUnknownOptions('A queue', options, [...OPEN_OPTION_NAMES, ...otherNames])
  if (options.unique !== undefined) checkFlag('unique', options.unique)
  checkSectionNames(settings)
  const { queue = {}, queues: sections = {} } = settings
  if (!checked.has(sections)) checkSettings(settings)
  checked.add(sections)
  const section = name === undefined ? undefined : sectionOf(name, sections)
  const own = section === undefined ? undefined : sections[section]
  return {
    general: checkOptions(queue, 'settings.queue'),
    call,
    own: checkOptions(own ?? {}, `settings.queues.${section}`),
    sections,
  }
}

/** Files are written in any letter case, so `[QUEUE.MAIL]` serves `mail` unless it has its own. */
function sectionOf(name: string, sections: Sections): string | undefined {
  if (Object.hasOwn(sections, name)) return name
  let index = indexes.get(sections)
  if (!index) {
    const names = Object.keys(sections).reverse()
    index = new Map(names.map((each) => [each.toLowerCase(), each]))
    if (Object.isFrozen(sections)) indexes.set(sections, index)
  }
  return index.get(name.toLowerCase())
}
