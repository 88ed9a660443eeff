import type { QueueEvents, QueueHandle } from '@pool/managed'

type Listeners = { [E in keyof QueueEvents]?: (event: QueueEvents[E]) => void }

/** Listens to several of a queue's events, and returns the function that stops it all. */
export function subscribe(queue: QueueHandle, listeners: Listeners): () => void {
  // A manager also takes handles of a user's own making. One with no events still has its counts.
  if (typeof queue.on !== 'function') return () => {}
  const stops = Object.entries(listeners).map(([event, listener]) =>
    queue.on(event as keyof QueueEvents, listener as (event: unknown) => void),
  )
  return () => {
    for (const stop of stops) stop()
  }
}
