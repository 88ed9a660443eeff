// The space KEYS names each key's latest job, its holder. The driver refuses a plain add while the
// holder has not ended, and the rest is kept true by guarded writes:
//
//   no holder, or one that has ended    an add stores a job, which becomes the holder
//   a holder that has not begun         an add replaces its input
//   a holder that has begun             an add stores a follower, which becomes the holder, and is
//                                       blocked until the former holder, its leader, has ended
//
// So a holder must never end before its leader. Only a cancel could bring that about, and it hands
// the key back first.
import { KEYS, type Value } from '../../drivers/contract/jobs.js'
import { jobSpace } from '../values.js'

/** Ends the id of a follower, so that a cancel of any other job need not ask whether it is one. */
const FOLLOWER = '-next'

/** The value by which the job `id` holds `key`. */
export function holderValue(key: string, id: string): Value {
  return { space: KEYS, name: key, text: id }
}

/** Where a leader names the latest follower that has handed the key back to it. */
export function cancelledFollowerOf(leader: string): Omit<Value, 'text'> {
  return { space: jobSpace(leader), name: 'cancelled-follower' }
}

/** The id under which a new job is stored as a follower. */
export function followerId(id: string): string {
  return id + FOLLOWER
}

/** False only for a job that is no follower. */
export function mayBeFollower(id: string): boolean {
  return id.endsWith(FOLLOWER)
}
