import { useEffect, useState } from 'preact/hooks'
import { type Failed, read, setToken } from './api.js'
import { Cell } from './cell.js'

const SECOND = 1000
/** For a page's main figures. */
export const LIVE = { every: SECOND }
/** For what takes the store more work. */
export const SLOWLY = { every: 5 * SECOND }
/** A tab in the background goes on slowly, so that its title still warns. */
const HIDDEN_INTERVAL = 15_000
/** A read that was slow is followed by a rest so many times as long, to spare the store. */
const REST = { factor: 3, max: 5000 }

/** Whether the dashboard answers. */
export type Link =
  | { state: 'connecting' | 'live' }
  | { state: 'offline'; message: string; since: Date | undefined }
  | { state: 'signed-out'; wasRefused: boolean }

/** As of the latest read. */
export const link = new Cell<Link>({ state: 'connecting' })

/** What is being polled, as functions that read it again. */
const polled = new Set<() => Promise<void>>()
let answeredAt: Date | undefined

/** Reads all that is being polled, so that the effect of an action shows. */
export async function refreshAll(): Promise<void> {
  await Promise.all(Array.from(polled, (refresh) => refresh()))
}
document.addEventListener('visibilitychange', () => document.hidden || refreshAll())

/** What a path gave. After a failure, `data` is what it gave before. */
export interface Resource<R> {
  data?: R | undefined
  error?: Failed
}

/** When a path is read again. */
export interface Rereading {
  /** So long after each answer. Without it, a path is read again only until that succeeds. */
  every?: number | undefined
  /** Whenever this changes. What was read before is dropped. */
  version?: number | string
  /** Whenever this changes. What was read before stays until the answer comes. */
  cue?: string
}

/** What a path gives. */
export function useResource<R>(
  path: string,
  { every, version = 0, cue }: Rereading = {},
): Resource<R> {
  const key = `${version} ${path}`
  const [state, setState] = useState<Resource<R> & { key?: string }>({})
  useEffect(() => {
    let timer: number | undefined
    let latest = 0
    const refresh = async (): Promise<void> => {
      clearTimeout(timer)
      const turn = ++latest
      const startedAt = performance.now()
      const answer: Resource<R> = await read<R>(path).then(
        (data) => ({ data }),
        (error: Failed) => ({ error }),
      )
      // A later read has taken over, and this answer may be from before an action.
      if (turn !== latest) return
      noteLink(answer.error)
      setState((old) => ({ key, data: old.key === key ? old.data : undefined, ...answer }))
      if (!every && !answer.error) return
      const rest = Math.min(REST.factor * (performance.now() - startedAt), REST.max)
      const wait = Math.max(every ?? SECOND, rest)
      timer = setTimeout(refresh, document.hidden ? HIDDEN_INTERVAL : wait)
    }
    if (every) polled.add(refresh)
    void refresh()
    return () => {
      latest++
      clearTimeout(timer)
      polled.delete(refresh)
    }
  }, [key, path, every, cue])
  return state.key === key ? state : {}
}

function noteLink(error: Failed | undefined): void {
  const { state } = link.value
  if (state === 'signed-out') return
  if (error?.status === 401) link.value = { state: 'signed-out', wasRefused: setToken('') }
  else if (error?.status === 0)
    link.value = { state: 'offline', message: error.message, since: answeredAt }
  else {
    answeredAt = new Date()
    if (state !== 'live') link.value = { state: 'live' }
  }
}
