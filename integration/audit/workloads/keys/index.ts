import { mayBeUndone } from '../../rollbacks.js'
import type { Workload } from '../workload.js'
import { type KeyEvent, missedChanges, ranAtOnce } from './checks.js'
import { plant } from './plant.js'
import { accountOf, QUEUE } from './queue.js'
import { start } from './start.js'

/** A job queue with keys: one sync of an account at a time, and one more after its last change. */
export const keys: Workload = {
  start,
  plant,
  conclude(tally) {
    const events = tally.observationsOf('keys') as KeyEvent[]
    const runs = events
      .filter((event) => event.kind !== 'added')
      .filter(
        ({ kind, start, end }) => kind === 'settled' && !mayBeUndone(tally.rollbacks, start, end),
      )
    tally.count('runs of a key checked for overlap', runs.length)
    tally.violate('a key ran twice at once', ranAtOnce(runs))
    tally.violate('a change was missed', missedChanges(events))

    // The check above has judged these, so they are not lost.
    const replaced = tally
      .ids('stored')
      .filter((id) => id.startsWith(`${QUEUE}/`) && accountOf(id) && !tally.times('handled', id))
    tally.count('inputs replaced by a later add', replaced.length)
    tally.add([['excused', replaced]])
  },
}
