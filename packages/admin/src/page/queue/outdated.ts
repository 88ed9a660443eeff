// A list holds still, so that no row slides under a finger. These are the times when it must not.
import { useEffect, useRef } from 'preact/hooks'
import { act } from '../api.js'
import { Cell } from '../cell.js'

/** The count and the list are read apart, so for a moment they may disagree for no reason. */
const GRACE = 2000

/** How many actions of this page have emptied a list. */
export const clearings = new Cell(0)

/** Carries out an action that empties lists, and has them read again, even if its outcome is unknown. */
export function clear<R>(queue: string, action: string, fields?: object): Promise<R> {
  return act<R>(queue, action, fields).finally(() => clearings.value++)
}

/** Calls `reread` once the store's count proves that rows are gone, or that an empty list is not. */
export function useRereadIfOutdated(
  shown: number | undefined,
  count: number | null | undefined,
  reread: () => void,
): void {
  const latest = useRef(reread)
  latest.current = reread
  const isOutdated =
    shown !== undefined &&
    typeof count === 'number' &&
    (count < shown || (shown === 0 && count > 0))
  useEffect(() => {
    if (!isOutdated) return
    const timer = setTimeout(() => latest.current(), GRACE)
    return () => clearTimeout(timer)
  }, [isOutdated])
}
