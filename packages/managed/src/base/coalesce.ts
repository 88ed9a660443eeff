import { inBackground } from './background.js'

/**
 * Gives a function that has `step` run in a microtask and in no caller's context, once however often
 * it is called until then.
 */
export function coalesce(step: () => void): () => void {
  let isScheduled = false
  const run = (): void => {
    isScheduled = false
    step()
  }
  const enqueue = (): Promise<void> => Promise.resolve().then(run)
  return () => {
    if (isScheduled) return
    isScheduled = true
    void inBackground(enqueue)
  }
}
