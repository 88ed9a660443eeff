import { Groups } from './groups.js'
import { Ends } from './jobs/ends.js'
import { Values } from './jobs/values.js'
import { Keys } from './keys.js'
import { Lanes } from './lanes.js'
import { Leases } from './leases.js'
import { Lists } from './lists.js'
import { Receipts } from './receipts.js'
import { Records } from './records.js'
import { Scheduler } from './scheduler.js'
import type { QueueState } from './state.js'
import type { Storage } from './storage.js'

/** The parts that keep one queue's storage in order. They last as long as that `Storage` does. */
export class Rules {
  /** The time of the present transaction. */
  now = 0
  readonly storage: Storage
  readonly state: QueueState
  readonly records: Records
  readonly groups: Groups
  readonly leases: Leases
  readonly lanes: Lanes
  readonly lists: Lists
  readonly keys: Keys
  readonly scheduler: Scheduler
  readonly receipts: Receipts
  readonly values: Values
  readonly ends: Ends

  constructor(storage: Storage) {
    this.storage = storage
    this.state = storage.state
    this.records = new Records(storage)
    this.groups = new Groups(storage)
    this.leases = new Leases(storage, this.records, this.groups)
    this.lanes = new Lanes(storage, this.records)
    this.lists = new Lists(storage, this.groups)
    this.keys = new Keys(storage)
    this.scheduler = new Scheduler(this)
    this.receipts = new Receipts(storage)
    this.values = new Values(storage.values, this.records)
    this.ends = new Ends(storage, this.values)
  }
}
