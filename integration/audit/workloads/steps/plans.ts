// What an order does follows from its id, so every run of it, and every check, knows.
import { Random } from '../../random.js'

/** The input of a child. */
export interface Part {
  /** `ORDER#NUMBER` for a parcel, and `ORDER#watcher` for the child that waits for ever. */
  readonly name: string
  readonly order: string
  readonly role: 'parcel' | 'watcher'
}

export interface Plan {
  readonly sleep: number
  readonly parcels: readonly Part[]
  /** A child that its order leaves behind, by ending or because that child cancels it. */
  readonly watcher: Part | undefined
  readonly isCancelled: boolean
}

export function planOf(order: string): Plan {
  const random = new Random(order)
  const part = (name: string | number, role: Part['role']): Part => ({
    name: `${order}#${name}`,
    order,
    role,
  })
  // A plant needs two parcels, and an order that is not cancelled.
  const isPlanted = order.includes('/planted/')
  const isWatched = !isPlanted && random.oneIn(3)
  const parcels = isPlanted ? 2 : 1 + random.below(3)
  return {
    sleep: random.below(1500),
    parcels: Array.from({ length: parcels }, (_, at) => part(at, 'parcel')),
    watcher: isWatched ? part('watcher', 'watcher') : undefined,
    isCancelled: isWatched && random.oneIn(2),
  }
}
