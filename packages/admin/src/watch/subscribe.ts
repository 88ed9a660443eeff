import type { QueueEvents, QueueHandle } from '@pool/managed'

type Listeners = { [E in keyof QueueEvents]?: (event: QueueEvents[E]) => void }

/** Listens to several of a queue's events, and returns the function that stops it all. */
export function subscribe(queue: QueueHandle, listeners: Listeners): () => void {
  const stops = Object.entries(listeners).map(([event, listener]) =>
    queue.on(event as keyof QueueEvents, listener as (event: unknown) => void),
  )
  return () => {
    for (const stop of stops) stop()
  }
}
