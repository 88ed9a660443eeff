import { bytesOf, MAX_BYTES } from '../items.js'
import type { Workload } from '../workload.js'
import { plant } from './plant.js'
import { start } from './start.js'
import { judgeUnique, type UniqueEvent } from './unique.js'

/** A simple and a unique queue, with items of every size and handlers that at times fail. */
export const batches: Workload = {
  start,
  plant,
  conclude(tally) {
    const unique = judgeUnique(tally.observationsOf('batches') as UniqueEvent[], tally.rollbacks)
    tally.count('pushes refused for a twin', unique.refusals)
    tally.count('pushes beside a delayed twin', unique.besideDelayed)
    tally.violate('stored beside its twin', unique.storedBesideTwin)
    tally.violate('refused with no twin', unique.refusedWithNoTwin)

    const stored = tally.ids('stored')
    const bytes = stored.reduce((sum, id) => sum + bytesOf(id), 0)
    tally.count('MiB stored', Math.round(bytes / 2 ** 20))
    tally.count(
      'items of the largest size',
      stored.filter((id) => bytesOf(id) === MAX_BYTES).length,
    )
    tally.violate(
      'stored though too large',
      stored.filter((id) => bytesOf(id) > MAX_BYTES),
    )
  },
}
