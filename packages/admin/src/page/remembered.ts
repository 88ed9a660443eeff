// What an entry of the browser's history remembers, so that Back and a reload return to the same spot.
import { useLayoutEffect, useRef, useState } from 'preact/hooks'

function remember(key: string, value: unknown): void {
  history.replaceState({ ...history.state, [key]: value }, '', location.href)
}

// A browser cannot restore the scroll itself: the rows come only after it has tried.
document.addEventListener('click', ({ target }) => {
  if (target instanceof Element && target.closest('a')) remember('scroll', scrollY)
})

/** As `useState`, but it starts with what this entry of the history had last. */
export function useRemembered<T>(key: string, initial: T): [T, (value: T) => void] {
  const [value, setValue] = useState<T>(() => history.state?.[key] ?? initial)
  const change = (next: T): void => {
    remember(key, next)
    setValue(next)
  }
  return [value, change]
}

/** Once a list is first drawn, scrolls to where the operator left it by a link. */
export function useRememberedScroll(isDrawn: boolean): void {
  const isDone = useRef(false)
  useLayoutEffect(() => {
    if (!isDrawn || isDone.current) return
    isDone.current = true
    if (history.state?.scroll) scrollTo(0, history.state.scroll)
  }, [isDrawn])
}
